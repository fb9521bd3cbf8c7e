import type { Row } from '../../database/statement';
import type { Parameters } from '../sql';
import type { View } from '../view';
import type { List } from './list';

// A page's SQL runs once for each owner. Every row starts with the numbers of the owners that it belongs to.

/** Runs `page` for each of `ids`. `mostRows` caps the whole batch. */
export function forEachOwner(
  list: List,
  page: string,
  ids: string[],
  mostRows: number,
  parameters: Parameters,
  view: View,
): string {
  if (!list.ownerType) return `select 1, page.* from (${page}) page`;
  if (ids.length === 1) {
    return `select 1, page.* from (select ${parameters.add(ids[0], list.ownerType)} as id offset 0) owner cross join lateral (${page}) page`;
  }
  const given = `unnest(${parameters.hidden(ids, `${list.ownerType}[]`)}) with ordinality owner(id, n)`;
  const owners = list.representatives ? `(${list.representatives(given, view)}) owner(id, n)` : given;
  return `select owner.n, page.* from ${owners} cross join lateral (${page}) page limit ${parameters.hidden(mostRows, 'bigint')}`;
}

/** The rows of one page, and the indexes of the owners that share it. */
export interface OwnerGroup {
  owners: number[];
  rows: Row[];
}

/** Owners without rows are in no group. */
export function groupByOwner(rows: Row[]): OwnerGroup[] {
  const groups = new Map<string | null, OwnerGroup>();
  for (const row of rows) {
    const group = groups.get(row[0]);
    if (group) group.rows.push(row);
    else groups.set(row[0], { owners: row[0]!.split(',').map((number) => Number(number) - 1), rows: [row] });
  }
  return [...groups.values()];
}
