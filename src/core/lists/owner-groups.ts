import type { Row } from '../../database/statement';
import { hidden, raw, sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';
import type { List } from './list';

// A page's SQL runs once for each owner. Every row starts with the numbers of the owners that it belongs to.

/** The owners' primary keys. Where they are not known yet: SQL for the text of their array, or a query for the only one. */
export type OwnerIds = string[] | { array: Sql } | { sole: Sql };

/** In a page's SQL, the size of its owner's group, where `forEachOwner` was told how to count that. */
export const GROUP_SIZE = sql`owner.group_size`;

/** Whether the page runs for one owner only, or for none. */
export function isSingle(list: List, ids: OwnerIds): boolean {
  return !list.ownerType || (Array.isArray(ids) ? ids.length === 1 : 'sole' in ids);
}

/** Runs `page` for each owner, and its `groupSize` for one owner of each group. `mostRows` caps the whole batch. */
export function forEachOwner(
  list: List,
  { sql: page, groupSize }: { sql: Sql; groupSize?: Sql },
  ids: OwnerIds,
  mostRows: number,
  view: View,
): Sql {
  const type = list.ownerType;
  if (!type) return sql`select 1 as number, page.* from (${page}) page`;
  const forOne = (id: Sql): Sql => sql`
    select 1 as number, page.*
    from (select id::${raw(type)} from (${id}) sole offset 0) owner
    cross join lateral (${page}) page`;
  if ('sole' in ids) return forOne(ids.sole);
  if (Array.isArray(ids) && ids.length === 1) return forOne(sql`select ${ids[0]}::${raw(type)} as id`);
  const array = Array.isArray(ids) ? hidden(ids, `${type}[]`) : sql`(select ${ids.array}::${raw(type)}[])`;
  let owners = sql`unnest(${array}) with ordinality owner(id, number)`;
  if (list.representatives) owners = sql`(${list.representatives(owners, view)}) owner(id, number)`;
  else if (groupSize) owners = withGroupSizes(owners, list.groupOf!(view), groupSize);
  return sql`
    select owner.number, page.*
    from ${owners}
    cross join lateral (${page}) page
    limit ${hidden(mostRows, 'bigint')}`;
}

function withGroupSizes(owners: Sql, groupOf: Sql, groupSize: Sql): Sql {
  return sql`(
    select member.*, size as group_size from (
      select ids, numbers, (select (${groupSize}) from (select ids[1] as id) owner) as size from (
        select array_agg(id) as ids, array_agg(number) as numbers
        from (select owner.*, ${groupOf} as shared from ${owners} offset 0) owner
        group by shared, case when shared is null then number end
      ) grouped offset 0
    ) sized cross join lateral unnest(ids, numbers) member(id, number) offset 0) owner`;
}

/** The rows of one page, and the indexes of the owners that share it. */
export interface OwnerGroup {
  owners: number[];
  rows: Row[];
}

/** A page's rows come together. Owners without rows are in no group. */
export function groupByOwner(rows: Row[]): OwnerGroup[] {
  const groups: OwnerGroup[] = [];
  let group: OwnerGroup | undefined;
  for (const row of rows) {
    if (group?.rows[0][0] === row[0]) group.rows.push(row);
    else groups.push((group = { owners: row[0]!.split(',').map((number) => Number(number) - 1), rows: [row] }));
  }
  return groups;
}
