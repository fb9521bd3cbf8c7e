import type { Row } from '../../database/statement';
import { hidden, raw, sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';
import type { List } from './list';

// A page's SQL runs once for each owner. Every row starts with the numbers of the owners that it belongs to.

/** The owners' primary keys; or, where an earlier statement finds them, SQL for the text of their array. */
export type OwnerIds = string[] | Sql;

/** Runs `page` for each owner. `mostRows` caps the whole batch. */
export function forEachOwner(list: List, page: Sql, ids: OwnerIds, mostRows: number, view: View): Sql {
  const type = list.ownerType;
  if (!type) return sql`select 1 as number, page.* from (${page}) page`;
  if (Array.isArray(ids) && ids.length === 1) {
    return sql`
      select 1 as number, page.*
      from (select ${ids[0]}::${raw(type)} as id offset 0) owner
      cross join lateral (${page}) page`;
  }
  const array = Array.isArray(ids) ? hidden(ids, `${type}[]`) : sql`(select ${ids}::${raw(type)}[])`;
  const given = sql`unnest(${array}) with ordinality owner(id, number)`;
  return sql`
    select owner.number, page.*
    from ${list.representatives ? sql`(${list.representatives(given, view)}) owner(id, number)` : given}
    cross join lateral (${page}) page
    limit ${hidden(mostRows, 'bigint')}`;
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
