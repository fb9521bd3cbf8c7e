import type { Client } from 'pg';
import type { Extras } from '../record-source';
import type { Picture } from './write-picture';
import { FileIds, findRoot, fetchRows, withAttributes, type StoredRecord } from './stored-records';
import type { ExportTable, ExportRow } from './export-table';

/** A category under one of its parents. A category with three parents occurs three times. */
export interface CategoryOccurrence extends StoredRecord {
  parentId: string | null;
  /** This parent's place among the category's exported parents, from 1. */
  rank: number;
  parentCount: number;
}

export interface CategoryTree {
  /** Depth first in sibling order. A category's children follow its occurrence under its primary parent. */
  occurrences: CategoryOccurrence[];
  /** Each category's occurrence under its primary parent. */
  byId: Map<string, CategoryOccurrence>;
  /** The id of the category that the export was cut to. */
  rootId?: string;
}

export async function fetchCategoryTree(client: Client, rootKey: string | undefined): Promise<CategoryTree> {
  const rootId = rootKey === undefined ? undefined : await findRoot(client, 'stemma_category', 'category', rootKey);
  const links =
    rootId === undefined
      ? 'select parent_id, child_id, position, rank from stemma_category_link'
      : `with recursive subtree (id) as (
           select $1::bigint
           union
           select link.child_id from subtree join stemma_category_link link on link.parent_id = subtree.id
         )
         select parent_id, child_id, position, rank from stemma_category_link
         where parent_id in (select id from subtree)
         union all
         select null, $1, 0, 0`;
  const all = await fetchRows<CategoryOccurrence>(
    client,
    `select id, key, name, parent_id as "parentId", (row_number() over (parents order by rank))::int as rank,
       (count(*) over parents)::int as "parentCount"
     from (${links}) link
     join stemma_category on id = child_id
     window parents as (partition by child_id)
     order by position desc`,
    rootId === undefined ? [] : [rootId],
  );

  const childrenOf = new Map<string | null, CategoryOccurrence[]>();
  for (const occurrence of all)
    if (!childrenOf.get(occurrence.parentId)?.push(occurrence)) childrenOf.set(occurrence.parentId, [occurrence]);
  const tree: CategoryTree = { occurrences: [], byId: new Map(), rootId };
  const pending = childrenOf.get(null) ?? [];
  for (let occurrence = pending.pop(); occurrence; occurrence = pending.pop()) {
    tree.occurrences.push(occurrence);
    if (occurrence.rank > 1) continue;
    tree.byId.set(occurrence.id, occurrence);
    for (const child of childrenOf.get(occurrence.id) ?? []) pending.push(child);
  }
  if (tree.occurrences.length < all.length)
    throw new Error('Some categories cannot be reached from a root. Run stemma check.');
  return tree;
}

export function occurrenceExtras(occurrence: CategoryOccurrence, tree: CategoryTree, ids: FileIds): Extras {
  return {
    ...ids.extras(occurrence),
    rank: occurrence.parentCount > 1 ? occurrence.rank : undefined,
    cut: occurrence.id === tree.rootId || undefined,
  };
}

/** A category gets a row for each parent, because two parents may hold the same children in opposite orders. */
export function categoryTable(client: Client, tree: CategoryTree): ExportTable {
  const ids = new FileIds(tree.occurrences);
  async function* rows(): AsyncGenerator<ExportRow> {
    for await (const [occurrence, attributes] of withAttributes(
      client,
      'stemma_category',
      tree.occurrences,
      ({ id }) => id,
    )) {
      const parent = occurrence.parentId === null ? null : ids.of(tree.byId.get(occurrence.parentId)!);
      yield {
        cells: [ids.of(occurrence), occurrence.name, parent],
        attributes: occurrence.rank === 1 ? attributes : {},
        extras: occurrenceExtras(occurrence, tree, ids),
      };
    }
  }
  return { columns: ['id', 'name', 'parent_id'], rows };
}

export function categoryPicture({ occurrences, byId }: CategoryTree): Picture {
  return {
    nodes: [...byId.values()].map(({ id, name }) => ({ id: `c${id}`, label: name })),
    edges: occurrences
      .filter(({ parentId }) => parentId !== null)
      .map(({ id, parentId, rank }) => ({ from: `c${parentId}`, to: `c${id}`, dashed: rank > 1 })),
  };
}
