import { escapeIdentifier, type Client } from 'pg';

/** Empties the tables and lets `fill` fill them. Constraints stay on, but not triggers, which would write a second history. */
export async function replaceRows(client: Client, tables: string[], fill: () => Promise<unknown>): Promise<void> {
  const names = tables.map(escapeIdentifier);
  const setTriggers = (state: string): Promise<unknown> =>
    client.query(names.map((table) => `alter table ${table} ${state} trigger user`).join(';'));
  await setTriggers('disable');
  await client.query(asOneStatement(names.map((table) => `delete from ${table}`)));
  await fill();
  await setTriggers('enable');
}

/** Foreign keys are checked when a statement ends, so within one the order of the tables does not matter. */
export function asOneStatement(writes: string[]): string {
  return `with ${writes.map((write, index) => `write_${index} as (${write})`).join(',\n')} select`;
}

/** Unlike setval, this is undone if the transaction fails. */
export async function restartSequence(client: Client, name: string, next: string): Promise<void> {
  await client.query(`alter sequence ${escapeIdentifier(name)} restart with ${next}`);
}
