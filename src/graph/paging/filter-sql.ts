import type { Column } from '../column';
import { StemmaError } from '../errors';
import { allOf, type Parameters } from '../sql';
import type { Table } from '../table';
import type { Filter } from '../types/inputs';
import type { View } from '../view';

/** The sort key of a name. It is cut short so that any name fits into an index. */
export function nameKey(column: string): string {
  return `left(lower(${column}), 200)`;
}

export function trait(table: Table, name: 'key' | 'name' | 'attributes'): Column {
  const column = table.traits[name];
  if (!column) throw new StemmaError('BAD_USER_INPUT', `${table.type.name} records have no ${name}.`);
  return column;
}

/** The filter as a condition on `r`. */
export function filterSql(table: Table, { name, attributes }: Filter, parameters: Parameters): string | undefined {
  if (!name && !attributes) return undefined;
  const pattern = `%${name?.replace(/[\\%_]/g, '\\$&')}%`;
  return allOf(
    !!name && `r.${trait(table, 'name').sql} ilike ${parameters.planned(pattern, 'text')}`,
    !!attributes && `r.${trait(table, 'attributes').sql} @> ${parameters.planned(attributes, 'jsonb')}`,
  );
}

/** Up to this many matches of a name, a search starts from the matches. With more, any list soon meets some. */
export const FEW_MATCHES = 1000;

/** A condition that the CTE `found` holds all the matches. */
export const FOUND_ALL = `(select count(*) <= ${FEW_MATCHES} from found)`;

/** Whether the trigram index can narrow this search. */
export function isIndexedSearch(filter: Filter | undefined): boolean {
  return (filter?.name?.length ?? 0) >= 3;
}

/** The CTE `found`: the first matches in the whole table. It is read only if something asks for it. */
export function foundSql(table: Table, view: View, matches: string): string {
  return `found as materialized (select r.${table.id.sql} as id from ${view.from(table)} r where ${matches} limit ${FEW_MATCHES + 1})`;
}

/**
 * A condition that the record `id` matches. It asks `found` where `useFound` holds, and otherwise the record. Unlike a
 * join, it keeps the order of the rows that it tests.
 */
export function passesSql(table: Table, view: View, matches: string, id: string, useFound?: string): string {
  const direct = `(select true from ${view.from(table)} r where r.${table.id.sql} = ${id} and ${matches})`;
  return useFound ? `case when ${useFound} then ${id} in (select id from found) else ${direct} end` : direct;
}
