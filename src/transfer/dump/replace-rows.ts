import { escapeIdentifier, type Client } from 'pg';

/** Empties the tables and lets `fill` fill them. Constraints stay on, but not triggers, which would write a second history. */
export async function replaceRows(client: Client, tables: string[], fill: () => Promise<unknown>): Promise<void> {
  const names = tables.map(escapeIdentifier);
  const setTriggers = (state: string): Promise<unknown> =>
    client.query(names.map((table) => `alter table ${table} ${state} trigger user`).join(';'));
  // Switching them all on again would make ordinary triggers of those that fire for replicated writes.
  const { rows: forReplicas } = await client.query<{ statement: string }>(
    `select format('alter table %s enable %s trigger %I', tgrelid::regclass,
       case tgenabled when 'A' then 'always' else 'replica' end, tgname) as statement
     from pg_trigger where tgrelid = any($1::text[]::regclass[]) and tgenabled in ('A', 'R')`,
    [names],
  );
  await setTriggers('disable');
  await client.query(asOneStatement(names.map((table) => `delete from ${table}`)));
  await fill();
  await setTriggers('enable');
  for (const { statement } of forReplicas) await client.query(statement);
}

/** Foreign keys are checked when a statement ends, so within one the order of the tables does not matter. */
export function asOneStatement(writes: string[]): string {
  return `with ${writes.map((write, index) => `write_${index} as (${write})`).join(',\n')} select`;
}

/** Unlike setval, this is undone if the transaction fails. */
export async function restartSequence(client: Client, name: string, next: string): Promise<void> {
  await client.query(`alter sequence ${escapeIdentifier(name)} restart with ${next}`);
}
