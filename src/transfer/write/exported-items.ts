import type { Client } from 'pg';
import type { CategoryTree, CategoryOccurrence } from './exported-categories';
import type { Picture } from './write-picture';
import { FileIds, fetchRows, NTH_SQL, withAttributes, type StoredRecord } from './stored-records';
import { isTidy, type ExportTable, type ExportRow } from './export-table';

interface ExportedItem extends StoredRecord {
  previousId: string | null;
  categoryIds: string[];
}

export interface ExportedItems {
  byId: Map<string, ExportedItem>;
  tree: CategoryTree;
}

/** Fetches every item, or only those in the subtree if the export is cut to one. */
export async function fetchItems(client: Client, tree: CategoryTree): Promise<ExportedItems> {
  const rows = await fetchRows<ExportedItem>(
    client,
    `select id, key, name, previous_id as "previousId", coalesce(ids, '{}') as "categoryIds", ${NTH_SQL}
     from stemma_item
     left join (
       select item_id, array_agg(category_id order by id) as ids from stemma_item_category group by item_id
     ) filed on item_id = id
     order by id`,
  );
  const kept = rows.filter(
    ({ categoryIds }) => tree.rootId === undefined || categoryIds.some((id) => tree.byId.has(id)),
  );
  return { byId: new Map(kept.map((item) => [item.id, item])), tree };
}

export function itemTable(client: Client, { byId, tree }: ExportedItems): ExportTable {
  const ids = new FileIds(byId.values());
  const keys = new Set(tree.occurrences.map(({ key }) => key));

  /** A category's key, or else its path: as text where that is unmistakable, and as a list of names where not. */
  function referenceTo(category: CategoryOccurrence): string | string[] {
    if (category.key !== null) return category.key;
    const names: string[] = [];
    for (
      let occurrence: CategoryOccurrence | undefined = category;
      occurrence;
      occurrence = tree.byId.get(occurrence.parentId ?? '')
    )
      names.unshift(occurrence.name);
    return names.every((name) => isTidy(name) && !name.includes('>')) && !keys.has(names.join(' > '))
      ? names.join(' > ')
      : names;
  }

  async function* rows(): AsyncGenerator<ExportRow> {
    for await (const [item, attributes] of withAttributes(client, 'stemma_item', byId.values(), ({ id }) => id)) {
      const categories = item.categoryIds.flatMap((id) => tree.byId.get(id) ?? []).map(referenceTo);
      const previous = byId.get(item.previousId ?? '');
      const cut = categories.length < item.categoryIds.length || (item.previousId !== null && !previous);
      yield {
        cells: [ids.of(item), item.name, categories, previous ? ids.of(previous) : null],
        attributes,
        extras: { ...ids.extras(item), cut: cut || undefined },
      };
    }
  }
  return { columns: ['id', 'name', 'category_ids', 'previous_id'], rows };
}

export function itemPicture({ byId, tree }: ExportedItems): Picture {
  const items = [...byId.values()];
  const used = new Set(items.flatMap(({ categoryIds }) => categoryIds));
  const categories = [...tree.byId.values()].filter(({ id }) => used.has(id));
  return {
    nodes: [
      ...categories.map(({ id, name }) => ({ id: `c${id}`, label: name })),
      ...items.map(({ id, name }) => ({ id: `i${id}`, label: name })),
    ],
    edges: items.flatMap(({ id, previousId, categoryIds }) => [
      ...categoryIds
        .filter((category) => tree.byId.has(category))
        .map((category) => ({ from: `c${category}`, to: `i${id}`, dashed: true })),
      ...(byId.has(previousId ?? '') ? [{ from: `i${previousId}`, to: `i${id}`, label: 'next' }] : []),
    ]),
  };
}
