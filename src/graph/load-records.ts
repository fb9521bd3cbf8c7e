import type { Operation } from './operation';
import { selectWholeRecord } from './selection';
import { Parameters } from './sql';
import type { Table } from './table';

/**
 * Loads whole records by primary key, in the order given, leaving out those that are gone or hidden. A mutation loads
 * its payload this way before it commits, so that no later delete can take a record out of it.
 */
export async function loadRecords<T>(operation: Operation, table: Table, ids: string[]): Promise<T[]> {
  if (ids.length === 0) return [];
  const { columns, managed } = selectWholeRecord(table);
  const parameters = new Parameters();
  const from = (await operation.view()).from(table);
  const keys = table.keyArrays(ids);
  const arrays = table.primary.map(({ type }, part) => parameters.hidden(keys[part], `${type}[]`));
  const sameKey = table.primary.map(({ sql }, part) => `r.${sql} = wanted.v${part}`).join(' and ');
  const text =
    `select r.* from unnest(${arrays.join(', ')}) wanted(${arrays.map((_, part) => `v${part}`).join(', ')}) ` +
    `cross join lateral (select ${columns.map(({ sql }) => `r.${sql}`).join(', ')} from ${from} r where ${sameKey} offset 0) r`;
  const result = await operation.run(parameters.statement(text, ids.length));
  const records = result.rows.map(operation.identities.reader(table, columns, result.columns, 0, operation.reusableEm));
  return (managed ? await operation.track(table, records, true) : records) as T[];
}

/** Like `loadRecords`, for named ids of which some may be null. */
export async function loadNamedRecords<T, Name extends string>(
  operation: Operation,
  table: Table,
  ids: Record<Name, string | null | undefined>,
): Promise<Record<Name, T | null>> {
  const wanted = [...new Set(Object.values<string | null | undefined>(ids).flatMap((id) => id ?? []))];
  const records = new Map(
    (await loadRecords<object>(operation, table, wanted)).map((record) => [table.idOf(record), record]),
  );
  return Object.fromEntries(
    Object.entries(ids).map(([name, id]) => [name, records.get(id as string) ?? null]),
  ) as never;
}
