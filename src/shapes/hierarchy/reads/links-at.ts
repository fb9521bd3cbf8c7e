import type { Column } from '../../../core/metadata/column';
import { allOf, join, literal, raw, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { childOrderOf, linkHolds, parentOrder, visibleLinks, type Shape } from '../shape';

/** Whether finding the links by this end would read the whole table each time. */
export function lacksIndex({ unguarded }: Shape, end: Column): boolean {
  return unguarded?.unindexed.includes(end) ?? false;
}

/** Like `linkRowsAt`, with one row for each pair of records. Only the guards keep a link table from having more. */
export function linksAt(shape: Shape, view: View, end: Column, id: Sql): Sql {
  const rows = linkRowsAt(shape, view, end, id);
  if (!shape.unguarded || shape.inline) return rows;
  const pair = sql`${shape.parent.of('l')}, ${shape.child.of('l')}`;
  return sql`(
    select distinct on (${pair}) * from ${rows} l where ${end.of('l')} = ${id}
    order by ${pair}, ${join([...childOrderOf(shape, 'l'), parentOrder(shape).of('l')])})`;
}

/**
 * Visible links for a FROM clause, among them all that have the record `id` at this end.
 *
 * Without an index on that end, each step of a walk would read the whole table, and a walk over all of it would take
 * quadratic time. So the table is read once into a JSON object, from each end to its links. That subquery refers to
 * nothing outside itself, so PostgreSQL runs it once for the statement, however many steps look into it.
 */
export function linkRowsAt(shape: Shape, view: View, end: Column, id: Sql): Sql {
  if (!lacksIndex(shape, end)) return visibleLinks(shape, view);
  const { node, parent, child, position, rank, age, edge, only } = shape;
  const columns = [...new Set([parent, child, position, rank, age, ...edge])].filter((column) => !!column);
  const others = columns.filter((column) => column !== end);
  const byEnd = sql`
    select jsonb_object_agg(id, lists) from (
      select ${end.of('l')}::text as id, array[${join(others.map((column) => sql`array_agg(${column.of('l')}::text)::text`))}] as lists
      from ${visibleLinks({ ...shape, only: undefined, unguarded: undefined }, view)} l
      where ${parent.of('l')} is not null and ${child.of('l')} is not null group by ${end.of('l')}
    ) ends`;
  const names = others.map((_, index) => raw(`value_${index}`));
  const typeOf = (column: Column): Sql => (column === parent ? node.id : column).sqlType;
  return sql`(
    select * from (
      select ${id} as ${end.sql},
        ${join(others.map((column, index) => sql`${names[index]}::${typeOf(column)} as ${column.sql}`))}
      from (select (${byEnd}) -> (${id})::text as lists offset 0) found_end,
        unnest(${join(others.map((_, index) => sql`(found_end.lists ->> ${literal(index)})::text[]`))}) link(${join(names)})
    ) l where ${allOf(only, linkHolds(shape))})`;
}
