import { selectWholeRecord } from '../lists/selection';
import type { Table } from '../metadata/table';
import type { Operation } from '../operation/operation';
import { join, sql } from '../sql/sql';

/**
 * Loads whole records by primary key, in the order given, leaving out those that are gone or hidden. A mutation loads
 * its payload this way before it commits, so that no later delete can take a record out of it.
 */
export async function loadRecords<T>(operation: Operation, table: Table, ids: string[]): Promise<T[]> {
  if (ids.length === 0) return [];
  const { columns, managed } = selectWholeRecord(table);
  const view = await operation.view();
  const statement = sql`
    select r.* from ${table.idRows(ids, 'wanted')}
    cross join lateral (
      select ${join(columns.map((column) => column.of('r')))} from ${view.from(table)} r
      where ${table.sameRow('r', 'wanted')} offset 0
    ) r`;
  const result = await operation.run(statement.statement(ids.length));
  const records = result.rows.map(operation.identities.reader(table, columns, result.columns, 0));
  return (managed ? await operation.identities.load(table, records, true) : records) as T[];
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
