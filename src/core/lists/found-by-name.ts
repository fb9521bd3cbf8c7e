import type { Table } from '../metadata/table';
import { passesSql } from '../questions/where';
import { literal, sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';

/** Up to this many matches of a name, a search starts from the matches. With more, any list soon meets some. */
export const FEW_MATCHES = literal(1000);

/** A condition that the CTE `found` holds all the matches. */
export const FOUND_ALL = sql`(select count(*) <= ${FEW_MATCHES} from found)`;

/** The CTE `found`: the first matches in the whole table, from the name index. It is read only if something asks for it. */
export function foundSql(table: Table, view: View, matches: Sql): Sql {
  return sql`found as materialized (
    select r.${table.id.sql} as id from ${view.from(table)} r where ${matches} limit ${FEW_MATCHES} + 1)`;
}

/** A condition that the record `id` matches. It asks `found` where `useFound` holds, and otherwise the record. */
export function matchesSql(table: Table, view: View, matches: Sql, id: Sql, useFound?: Sql): Sql {
  const direct = passesSql(table, view, matches, id);
  return useFound ? sql`case when ${useFound} then ${id} in (select id from found) else ${direct} end` : direct;
}
