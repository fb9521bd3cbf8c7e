import {
  buildProxiedInstance,
  dragAndDropFeature,
  hotkeysCoreFeature,
  selectionFeature,
  syncDataLoaderFeature,
  type FeatureImplementation,
  type ItemInstance,
} from '@headless-tree/core';
import { useTree } from '@headless-tree/react';
import { defaultRangeExtractor, useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useMemo, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { useCanWrite } from '../app/access';
import type { MoveCategoryInput } from '../generated/operations';
import type { CategoryTask } from './category-dialogs';
import { categoryOf, moveByOne, moveForDrop } from './tree-moves';
import { indent, labelOf, rowHeight, TreeRow } from './tree-row';
import { rowIdOf, type Row } from './tree-rows';
import { useReveal, type Reveal } from './use-reveal';
import { useScrollAnchor } from './use-scroll-anchor';
import { useTreeRows } from './use-tree-rows';

interface Props {
  /** The category whose children are the top rows; `null` for the roots. */
  topId: string | null;
  selectedId: string | undefined;
  reveal: Reveal | undefined;
  searchText: string;
  onSelect: (id: string) => void;
  onMove: (input: MoveCategoryInput) => Promise<void>;
  onTask: (task: CategoryTask) => void;
}

// The library would silently ignore a drop into the row's own subtree. The server's refusal says why: it names the loop.
const serverFindsLoops: FeatureImplementation<Row> = { itemInstance: { isDescendentOf: () => false } };

export function CategoryTree({ topId, selectedId, reveal, searchText, onSelect, onMove, onTask }: Props): ReactNode {
  const canWrite = useCanWrite();
  const scroller = useRef<HTMLDivElement>(null);
  const [expanded, setExpanded] = useState<string[]>([]);
  const loaded = useTreeRows(topId, expanded);
  const clickedId = useRef<string>(undefined);

  function activate(item: ItemInstance<Row>): void {
    const row = item.getItemData();
    if (row.kind === 'category') {
      if (row.id !== selectedId) clickedId.current = row.id;
      if (!item.isExpanded()) item.expand();
      onSelect(row.id);
    } else if (row.kind === 'first') row.branch?.showFirst();
    else if (row.kind === 'earlier') void row.branch?.showEarlier();
    else if (row.kind === 'error') row.branch?.restart();
  }

  const tree = useTree<Row>({
    instanceBuilder: buildProxiedInstance,
    features: [syncDataLoaderFeature, selectionFeature, hotkeysCoreFeature, dragAndDropFeature, serverFindsLoops],
    rootItemId: rowIdOf(topId, []),
    dataLoader: {
      getItem: (rowId) => loaded.rows.get(rowId) ?? { kind: 'loading', branch: undefined },
      getChildren: (rowId) => loaded.children.get(rowId) ?? [],
    },
    // Left alone, the library would also keep a selection of several rows, and drag them together.
    state: { selectedItems: [] },
    setSelectedItems: () => {},
    setExpandedItems: (update) => setExpanded(update),
    getItemName: (item) => labelOf(item.getItemData()),
    isItemFolder: (item) => (categoryOf(item)?.childCount ?? 0) > 0,
    onPrimaryAction: activate,
    scrollToItem: (item) => virtualizer.scrollToIndex(item.getItemMeta().index),
    indent,
    canDrag: ([item]) => canWrite && categoryOf(item) !== undefined,
    canDrop: (_items, { item }) => item.getItemMeta().level < 0 || categoryOf(item) !== undefined,
    // Firefox and Safari start no drag without data.
    createForeignDragObject: ([item]) => ({ format: 'text/plain', data: item.getItemName(), effectAllowed: 'move' }),
    onDrop([item], target) {
      const row = categoryOf(item);
      const input = row && moveForDrop(row, target, topId);
      if (input) void onMove(input);
    },
  });
  useMemo(() => {
    tree.getState().expandedItems = expanded;
    tree.scheduleRebuildTree();
  }, [tree, expanded, loaded]);

  const items = tree.getItems();
  // The row that has the focus, or is being dragged, stays in the page when it is scrolled out of sight.
  const focused = tree.getFocusedItem();
  const kept = categoryOf(focused) ? [focused.getItemMeta().index] : [];
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 12,
    rangeExtractor: (range) => [...new Set([...kept, ...defaultRangeExtractor(range)])].sort((a, b) => a - b),
  });
  useScrollAnchor(items, loaded, virtualizer);

  // A row that was clicked is in sight already, perhaps under a parent that is not on its primary path.
  const toReveal = useMemo(() => {
    const wasClicked = reveal !== undefined && reveal.path.at(-1)?.id === clickedId.current;
    if (reveal) clickedId.current = undefined;
    return wasClicked ? undefined : reveal;
  }, [reveal]);
  useEffect(() => {
    const ids = toReveal?.path.map(({ id }) => id) ?? [];
    const ancestors = ids.slice(0, -1).map((_id, index) => rowIdOf(topId, ids.slice(0, index + 1)));
    if (ancestors.length > 0) setExpanded((rowIds) => [...new Set([...rowIds, ...ancestors])]);
  }, [toReveal, topId]);
  useReveal(toReveal, loaded, (rowId) => {
    const item = tree.getItemInstance(rowId);
    const { index } = item.getItemMeta();
    const { startIndex = 0, endIndex = 0 } = virtualizer.range ?? {};
    item.setFocused();
    if (index <= startIndex || index >= endIndex) virtualizer.scrollToIndex(index, { align: 'center' });
  });

  function handleKey(event: KeyboardEvent, item: ItemInstance<Row>): void {
    const category = canWrite ? categoryOf(item) : undefined;
    if (event.key === 'Enter' || event.key === ' ') activate(item);
    else if (category && event.key === 'F2') onTask({ kind: 'rename', category });
    else if (category && event.key === 'Delete') onTask({ kind: 'delete', category });
    else if (category && event.altKey && (event.key === 'ArrowUp' || event.key === 'ArrowDown')) {
      const input = moveByOne(item, event.key === 'ArrowUp' ? -1 : 1);
      if (input) void onMove(input);
    } else return;
    event.preventDefault();
  }

  const visible = virtualizer.getVirtualItems();
  const tabStop =
    visible.find(({ index }) => items[index].isFocused()) ??
    visible.find(({ index }) => index === virtualizer.range?.startIndex);
  return (
    <div className="tree" ref={scroller}>
      <div
        {...tree.getContainerProps('Category tree')}
        style={{ position: 'relative', height: virtualizer.getTotalSize() }}
      >
        {visible.map((slot) => {
          const item = items[slot.index];
          const isSelected = selectedId !== undefined && categoryOf(item)?.id === selectedId;
          return (
            <TreeRow
              key={item.getId()}
              item={item}
              top={slot.start}
              isSelected={isSelected}
              isTabStop={slot === tabStop}
              searchText={searchText}
              onKeyDown={handleKey}
            />
          );
        })}
        <div className="drag-line" style={tree.getDragLineStyle(-1, 16)} />
      </div>
    </div>
  );
}
