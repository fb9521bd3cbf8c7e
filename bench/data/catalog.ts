import type { DataSet } from './data-set.ts';

export interface Catalog extends DataSet {
  records: number;
  /** The tree's keys are `n0` for its root and up; the parent of `n` is `(n - 1) / 10`. */
  treeSize: number;
  /** The category `wide` has this many children, `w1` and up, and as many items. */
  width: number;
}

/** Eight tenths a tree with ten children a category; one tenth the children, and one the items, of one category. */
export function catalogOf(records: number): Catalog {
  const width = Math.round(records / 10);
  const treeSize = records - 2 * width;
  const wideId = treeSize + 1;
  return {
    name: `catalog_${records}`,
    records,
    treeSize,
    width,
    fill: (database) =>
      database.sql(`
        set work_mem = '256MB';
        with planned (id, key, parent_id) as (
          select n + 1, 'n' || n, case when n > 0 then (n - 1) / 10 + 1 end from generate_series(0, ${treeSize - 1}) n
          union all values (${wideId}, 'wide', null::int), (${wideId + 1}, 'left', null), (${wideId + 2}, 'right', null)
          union all select ${wideId + 2} + n, 'w' || n, ${wideId} from generate_series(1, ${width}) n
        ), made as (
          insert into stemma_category (id, key, name) select id, key, 'Category ' || key from planned
        )
        insert into stemma_category_link (parent_id, child_id, position) select parent_id, id, id from planned;
        select setval(pg_get_serial_sequence('stemma_category', 'id'), max(id)) from stemma_category;
        with made as (
          insert into stemma_item (name) select 'Item ' || n from generate_series(1, ${width}) n returning id
        )
        insert into stemma_item_category (item_id, category_id) select id, ${wideId} from made`),
  };
}

/** How many descendants the tree's category `n` has. */
export function descendantCount({ treeSize }: Catalog, n: number): number {
  let total = 0;
  for (
    let [first, last] = [10 * n + 1, 10 * n + 10];
    first < treeSize;
    [first, last] = [10 * first + 1, 10 * last + 10]
  ) {
    total += Math.min(last, treeSize - 1) - first + 1;
  }
  return total;
}
