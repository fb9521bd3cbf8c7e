import type { Table } from '../metadata/table';
import { sql, type Sql } from '../sql/sql';
import { chosenColumn, numberIn, questionsOf, valueAt, type SortInput } from './questions';

/** The arguments of one `stats` field. */
export type StatsArgs = Pick<SortInput, 'field' | 'attribute'>;

export interface StatsValues {
  count: number;
  sum: number;
  min: number | null;
  max: number | null;
  average: number | null;
}

/** Where a connection keeps its totals, by `statsName`. */
export const STATS = Symbol('stats');

/** Tells one `stats` field of a connection from another. */
export function statsName({ field, attribute }: StatsArgs): string {
  return JSON.stringify([field ?? null, attribute == null ? null : [attribute].flat()]);
}

/** The number that `r` adds to a total, or null. */
export function statsValue(table: Table, { field, attribute }: StatsArgs): Sql {
  const column = chosenColumn(questionsOf(table).stats!, { field, attribute }, '`stats`');
  if (attribute != null) return numberIn(valueAt(column, [attribute].flat()));
  // NaN and the infinities are no numbers that a total could hold.
  return sql`(case when abs(r.${column.sql}::numeric) < 'infinity' then r.${column.sql}::numeric end)`;
}

/** An aggregate over `value`, for `readStats`. It adds exactly, and only the result is rounded to a float. */
export function totalsOf(value: Sql): Sql {
  return sql`json_build_array(count(${value}), coalesce(sum(${value}), 0), min(${value}), max(${value}), avg(${value}))`;
}

export function readStats(json: string): StatsValues {
  const [count, sum, min, max, average] = JSON.parse(json) as [number, number, ...(number | null)[]];
  return { count, sum, min, max, average };
}
