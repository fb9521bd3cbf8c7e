import type { Result } from '../../database/statement';
import { selectWholeRecord } from '../lists/selection';
import type { Table } from '../metadata/table';
import type { Operation } from '../operation/operation';
import { join, sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';

/**
 * Loads whole records by primary key, in the order given, leaving out those that are gone or hidden. A mutation loads
 * its payload this way before it commits, so that no later delete can take a record out of it.
 */
export async function loadRecords<T>(operation: Operation, table: Table, ids: string[]): Promise<T[]> {
  if (ids.length === 0) return [];
  const query = recordsSql(table, await operation.view(), table.idRows(ids, 'wanted'));
  return readRecords(operation, table, await operation.run(query.statement(ids.length)));
}

/** A query for the whole records whose primary keys the FROM item `wanted` gives. */
export function recordsSql(table: Table, view: View, wanted: Sql): Sql {
  const { columns } = selectWholeRecord(table);
  return sql`
    select r.* from ${wanted}
    cross join lateral (
      select ${join(columns.map((column) => column.of('r')))} from ${view.from(table)} r
      where ${table.sameRow('r', 'wanted')} offset 0
    ) r`;
}

/** The instances for the result of `recordsSql`. */
export async function readRecords<T>(operation: Operation, table: Table, result: Result): Promise<T[]> {
  const { columns, managed } = selectWholeRecord(table);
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
  return namedRecords(table, await loadRecords<T>(operation, table, wanted), ids);
}

/** For each named id, its record among these, or null. */
export function namedRecords<T, Name extends string>(
  table: Table,
  records: T[],
  ids: Record<Name, string | null | undefined>,
): Record<Name, T | null> {
  const byId = new Map(records.map((record) => [table.idOf(record as object), record]));
  return Object.fromEntries(Object.entries(ids).map(([name, id]) => [name, byId.get(id as string) ?? null])) as never;
}
