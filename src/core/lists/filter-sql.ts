import type { Table } from '../metadata/table';
import type { Filter } from '../schema/input-types';
import { allOf, literal, planned, sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';

/** The sort key of a name. It is cut short so that any name fits into an index. */
export function nameKey(name: Sql): Sql {
  return sql`left(lower(${name}), 200)`;
}

/** The filter as a condition on `r`. */
export function filterSql(table: Table, { name, attributes }: Filter): Sql | undefined {
  if (!name && !attributes) return undefined;
  const pattern = `%${name?.replace(/[\\%_]/g, '\\$&')}%`;
  return allOf(
    !!name && sql`r.${table.trait('name').sql} ilike ${planned(pattern, 'text')}`,
    !!attributes && sql`r.${table.trait('attributes').sql} @> ${planned(attributes, 'jsonb')}`,
  );
}

/** Up to this many matches of a name, a search starts from the matches. With more, any list soon meets some. */
export const FEW_MATCHES = literal(1000);

/** A condition that the CTE `found` holds all the matches. */
export const FOUND_ALL = sql`(select count(*) <= ${FEW_MATCHES} from found)`;

/** Whether the trigram index can narrow this search. */
export function isIndexedSearch(filter: Filter | undefined): boolean {
  return (filter?.name?.length ?? 0) >= 3;
}

/** The CTE `found`: the first matches in the whole table. It is read only if something asks for it. */
export function foundSql(table: Table, view: View, matches: Sql): Sql {
  return sql`found as materialized (
    select r.${table.id.sql} as id from ${view.from(table)} r where ${matches} limit ${FEW_MATCHES} + 1)`;
}

/**
 * A condition that the record `id` matches. It asks `found` where `useFound` holds, and otherwise the record. Unlike a
 * join, it keeps the order of the rows that it tests.
 */
export function passesSql(table: Table, view: View, matches: Sql, id: Sql, useFound?: Sql): Sql {
  const direct = sql`(select true from ${view.from(table)} r where r.${table.id.sql} = ${id} and ${matches})`;
  return useFound ? sql`case when ${useFound} then ${id} in (select id from found) else ${direct} end` : direct;
}
