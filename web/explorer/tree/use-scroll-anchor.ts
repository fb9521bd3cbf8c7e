import type { ItemInstance } from '@headless-tree/core';
import type { Virtualizer } from '@tanstack/react-virtual';
import { useLayoutEffect, useRef } from 'react';
import { recordRowOf } from './tree-moves';
import { rowHeight } from './tree-row';
import type { Row } from './tree-rows';
import type { LoadedRows } from './use-tree-rows';

/** When a branch adds or drops rows at its start, scrolls by as much, so that the rows in sight stay where they are. */
export function useScrollAnchor(
  items: ItemInstance<Row>[],
  { branches }: LoadedRows,
  virtualizer: Virtualizer<HTMLDivElement, Element>,
): void {
  const last = useRef({ items, starts: new Map<string | null, string | undefined>() });
  // Read while rendering, as the browser cuts the offset short once the list has shrunk.
  const offset = virtualizer.scrollElement?.scrollTop ?? 0;

  useLayoutEffect(() => {
    const before = last.current;
    const starts = new Map([...branches].map(([id, branch]) => [id, branch.page?.after]));
    last.current = { items, starts };
    const hasShifted = (id: string | null): boolean =>
      before.starts.has(id) && before.starts.get(id) !== starts.get(id);

    const top = Math.floor(offset / rowHeight);
    for (const [index, item] of before.items.slice(top, top + 10).entries()) {
      const row = recordRowOf(item);
      if (!row || !hasShifted(row.parentId)) continue;
      virtualizer.scrollElement?.scrollTo({ top: offset + (item.getItemMeta().index - top - index) * rowHeight });
      return;
    }
  }, [items]);
}
