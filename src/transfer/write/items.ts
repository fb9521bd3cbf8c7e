import type { Client } from 'pg';
import type { CategoryTree, Place } from './categories';
import type { Picture } from './picture';
import { FileIds, loadRows, NTH_SQL, withAttributes, type StoredRecord } from './records';
import { isTidy, type Sheet, type SheetRow } from './sheet';

interface Item extends StoredRecord {
  previousId: string | null;
  categoryIds: string[];
}

export interface Items {
  byId: Map<string, Item>;
  tree: CategoryTree;
}

/** Where the tree was cut to a subtree, only the items in it. */
export async function loadItems(client: Client, tree: CategoryTree): Promise<Items> {
  const rows = await loadRows<Item>(
    client,
    `select id, key, name, previous_id as "previousId", coalesce(ids, '{}') as "categoryIds", ${NTH_SQL}
     from stemma_item
     left join (select item_id, array_agg(category_id order by id) as ids from stemma_item_category group by item_id) filed on item_id = id
     order by id`,
  );
  const kept = rows.filter(
    ({ categoryIds }) => tree.rootId === undefined || categoryIds.some((id) => tree.byId.has(id)),
  );
  return { byId: new Map(kept.map((item) => [item.id, item])), tree };
}

export function itemSheet(client: Client, { byId, tree }: Items): Sheet {
  const ids = new FileIds(byId.values());
  const keys = new Set(tree.places.map(({ key }) => key));

  /** A category's key, or else its path: as text where that is unmistakable, and as a list of names where not. */
  function referenceTo(category: Place): string | string[] {
    if (category.key !== null) return category.key;
    const names: string[] = [];
    for (let place: Place | undefined = category; place; place = tree.byId.get(place.parentId ?? ''))
      names.unshift(place.name);
    return names.every((name) => isTidy(name) && !name.includes('>')) && !keys.has(names.join(' > '))
      ? names.join(' > ')
      : names;
  }

  async function* rows(): AsyncGenerator<SheetRow> {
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

export function itemPicture({ byId, tree }: Items): Picture {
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
