import type { Row } from '../../database/statement';
import type { Parameters } from '../sql';
import type { View } from '../view';
import type { List } from './list';

// A page's SQL runs once for each owner. Every row starts with the numbers of the owners that it belongs to.

/** The owners' primary keys, or the number under which an earlier statement of the same round trip left them. */
export type OwnerIds = string[] | { handedOn: number };

/** Runs `page` for each owner. `mostRows` caps the whole batch. */
export function forEachOwner(
  list: List,
  page: string,
  ids: OwnerIds,
  mostRows: number,
  parameters: Parameters,
  view: View,
): string {
  const type = list.ownerType;
  if (!type) return `select 1, page.* from (${page}) page`;
  if (Array.isArray(ids) && ids.length === 1) {
    return `select 1, page.* from (select ${parameters.add(ids[0], type)} as id offset 0) owner cross join lateral (${page}) page`;
  }
  const array = Array.isArray(ids)
    ? parameters.hidden(ids, `${type}[]`)
    : `(select current_setting('stemma.ids_${ids.handedOn}')::${type}[])`;
  const given = `unnest(${array}) with ordinality owner(id, n)`;
  const owners = list.representatives ? `(${list.representatives(given, view)}) owner(id, n)` : given;
  return `select owner.n, page.* from ${owners} cross join lateral (${page}) page limit ${parameters.hidden(mostRows, 'bigint')}`;
}

/** Also leaves the primary key of each row, in order, in a setting that lasts until the transaction ends. */
export function handingOn(batch: string, number: number): string {
  const handOn = `select set_config('stemma.ids_${number}', coalesce(array_agg(c0)::text, '{}'), true) from batch`;
  return `with batch as materialized (${batch}) select * from batch where (${handOn}) is not null`;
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
