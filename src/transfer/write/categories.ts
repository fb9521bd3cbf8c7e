import type { Client } from 'pg';
import type { Extras } from '../source';
import type { Picture } from './picture';
import { FileIds, findRoot, loadRows, subtreeSql, withAttributes, type StoredRecord } from './records';
import type { Sheet, SheetRow } from './sheet';

/** A category under one of its parents. */
export interface Place extends StoredRecord {
  parentId: string | null;
  /** This parent's place among the category's exported parents, from 1. */
  rank: number;
  parentCount: number;
}

export interface CategoryTree {
  /** Depth first in sibling order. A category's children follow its primary place. */
  places: Place[];
  /** Each category's primary place. */
  byId: Map<string, Place>;
  /** The id of the category that the export was cut to. */
  rootId?: string;
}

export async function loadCategoryTree(client: Client, rootKey: string | undefined): Promise<CategoryTree> {
  const rootId = rootKey === undefined ? undefined : await findRoot(client, 'stemma_category', 'category', rootKey);
  const links =
    rootId === undefined
      ? 'select parent_id, child_id, position, rank from stemma_category_link'
      : `with recursive ${subtreeSql('subtree', 'stemma_category_link', 'parent_id', 'child_id')}
         select parent_id, child_id, position, rank from stemma_category_link where parent_id in (select id from subtree)
         union all select null, $1, 0, 0`;
  const all = await loadRows<Place>(
    client,
    `select id, key, name, parent_id as "parentId", (row_number() over (parents order by rank))::int as rank,
       (count(*) over parents)::int as "parentCount"
     from (${links}) link join stemma_category on id = child_id
     window parents as (partition by child_id) order by position desc`,
    rootId === undefined ? [] : [rootId],
  );

  const childrenOf = new Map<string | null, Place[]>();
  for (const place of all) if (!childrenOf.get(place.parentId)?.push(place)) childrenOf.set(place.parentId, [place]);
  const tree: CategoryTree = { places: [], byId: new Map(), rootId };
  const pending = childrenOf.get(null) ?? [];
  for (let place = pending.pop(); place; place = pending.pop()) {
    tree.places.push(place);
    if (place.rank > 1) continue;
    tree.byId.set(place.id, place);
    for (const child of childrenOf.get(place.id) ?? []) pending.push(child);
  }
  if (tree.places.length < all.length)
    throw new Error('Some categories cannot be reached from a root. Run stemma check.');
  return tree;
}

export function placeExtras(place: Place, tree: CategoryTree, ids: FileIds): Extras {
  return {
    ...ids.extras(place),
    rank: place.parentCount > 1 ? place.rank : undefined,
    cut: place.id === tree.rootId || undefined,
  };
}

/** A row for each parent, since no one order of categories need fit every parent's children. */
export function categorySheet(client: Client, tree: CategoryTree): Sheet {
  const ids = new FileIds(tree.places);
  async function* rows(): AsyncGenerator<SheetRow> {
    for await (const [place, attributes] of withAttributes(client, 'stemma_category', tree.places, ({ id }) => id)) {
      const parent = place.parentId === null ? null : ids.of(tree.byId.get(place.parentId)!);
      yield {
        cells: [ids.of(place), place.name, parent],
        attributes: place.rank === 1 ? attributes : {},
        extras: placeExtras(place, tree, ids),
      };
    }
  }
  return { columns: ['id', 'name', 'parent_id'], rows };
}

export function categoryPicture({ places, byId }: CategoryTree): Picture {
  return {
    nodes: [...byId.values()].map(({ id, name }) => ({ id: `c${id}`, label: name })),
    edges: places
      .filter(({ parentId }) => parentId !== null)
      .map(({ id, parentId, rank }) => ({ from: `c${parentId}`, to: `c${id}`, dashed: rank > 1 })),
  };
}
