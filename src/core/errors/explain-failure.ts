import { sqlFailure, type SqlFailure } from '../../database/failures';
import type { Catalog } from '../metadata/catalog';
import type { Table } from '../metadata/table';
import type { RowReader } from '../sql/row-reader';
import { sql } from '../sql/sql';
import type { View } from '../sql/view';
import { toStemmaError } from './sort-failure';
import { quoted, StemmaError } from './stemma-error';

/** What a guard trigger puts into its error's detail. Under row-level security, the lists are empty. */
interface GuardDetail {
  type: string;
  ids: string[];
  names: string[];
  limit?: number;
}

const NAMES_IN_MESSAGE = 12;

/** For each error that names no records because filters may hide some, what the guard knew. */
const withheld = new WeakMap<object, { table: Table; detail: GuardDetail }>();

/**
 * The error that a client should see for a failed statement, or the failure itself if it is unexpected. The guards see
 * every row and column, so it repeats only what the caller may see too.
 */
export function explainFailure(error: unknown, catalog: Catalog, hasFilters: boolean): unknown {
  const failure = sqlFailure(error);
  if (!failure || !isGuardFailure(failure))
    return toStemmaError(error, (column) => isPublic(catalog, failure!, column)) ?? error;
  if (failure.constraint === 'stemma_sees_all_rows')
    return new StemmaError('FORBIDDEN', failure.message.replace(/^.*(?=Row-level)/s, ''));
  const detail = JSON.parse(failure.detail!) as GuardDetail;
  const table = catalog.named(detail.type);
  // The first release's guards give a name or key even if it is guarded.
  const namesArePublic = table?.label === (table?.traits.name ?? table?.traits.key);
  if (table && !hasFilters) return guardError(table, detail, detail.ids, namesArePublic ? detail.names : detail.ids);
  const unnamed = guardError(table, detail, [], []);
  if (table) withheld.set(unnamed, { table, detail });
  return unnamed;
}

export function isGuardFailure({ constraint }: SqlFailure): boolean {
  return ['stemma_no_loop', 'stemma_max_parents', 'stemma_sees_all_rows'].includes(constraint ?? '');
}

/** After the rollback, when statements can run again: the same error, naming the records that the caller may see. */
export async function nameVisibleRecords(
  error: unknown,
  operation: RowReader & { view(): View | Promise<View> },
): Promise<unknown> {
  const known = withheld.get(Object(error) as object);
  if (!known) return error;
  const { table, detail } = known;
  try {
    const rows = await operation.rows<{ id: string; name: string | null }>(sql`
      select r.${table.id.sql} as id, ${(table.label ?? table.id).of('r')} as name
      from unnest(${table.id.values(detail.ids)}) with ordinality member(id, number)
      join ${(await operation.view()).from(table)} r on r.${table.id.sql} = member.id order by member.number`);
    return guardError(
      table,
      detail,
      rows.map(({ id }) => id),
      rows.map(({ id, name }) => name ?? id),
    );
  } catch {
    // The names are a courtesy, and the refusal stands without them.
    return error;
  }
}

function guardError(table: Table | undefined, detail: GuardDetail, ids: string[], names: string[]): StemmaError {
  if (detail.limit !== undefined) {
    const record = names.length > 0 ? quoted(names[0]) : 'The record';
    return new StemmaError('TOO_MANY_PARENTS', `${record} cannot have more than ${detail.limit} such parents.`);
  }
  const shown = names.slice(0, NAMES_IN_MESSAGE).map(quoted);
  if (names.length > shown.length) shown.push(`${names.length - shown.length} more`);
  const isWhole = ids.length > 0 && ids.length === detail.ids.length;
  const loop = isWhole
    ? `: ${[...shown, shown[0]].join(' > ')}`
    : ids.length > 0
      ? ` that includes ${shown.join(', ')}`
      : '';
  return new StemmaError('CYCLE', `This would close a loop${loop}.`, {
    cycle: ids.map((id) => table!.publicId(id)),
    cycleNames: names,
  });
}

function isPublic(catalog: Catalog, failure: SqlFailure, fieldName: string): boolean {
  const table = catalog.all().find(({ meta }) => meta.tableName === failure.table);
  const column = [...(table?.columns.values() ?? [])].find((candidate) => candidate.fieldName === fieldName);
  return !!column && !column.isReference && table!.isPublic(column);
}
