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
import { moveForDrop, recordRowOf, type Move, type RunMove } from './tree-moves';
import { indent, labelOf, rowHeight, TreeRow } from './tree-row';
import { rowIdOf, type RecordRow, type Row } from './tree-rows';
import type { TreeRecord, TreeSource } from './tree-source';
import { useReveal, type Reveal } from './use-reveal';
import { useScrollAnchor } from './use-scroll-anchor';
import { useTreeRows } from './use-tree-rows';

export interface RecordTreeProps {
  source: TreeSource;
  /** The record whose children are the top rows; `null` for the roots. */
  top: TreeRecord | null;
  selectedId: string | undefined;
  reveal: Reveal | undefined;
  searchText: string;
  onSelect: (id: string) => void;
  onMove: RunMove;
  /** Gets the keys that the tree has no use for, where the user may write, and says whether it took one. */
  onKey?: (key: string, record: TreeRecord) => boolean;
}

const steps: Record<string, 1 | -1> = { ArrowUp: -1, ArrowDown: 1 };

// The library would silently ignore a drop into the row's own subtree. The server's refusal says why: it names the loop.
const serverFindsLoops: FeatureImplementation<Row> = { itemInstance: { isDescendentOf: () => false } };

export function RecordTree(props: RecordTreeProps): ReactNode {
  const { source, top, selectedId, reveal, searchText, onSelect, onMove, onKey } = props;
  const topId = top?.id ?? null;
  const canWrite = useCanWrite();
  const scroller = useRef<HTMLDivElement>(null);
  const [expanded, setExpanded] = useState<string[]>([]);
  const loaded = useTreeRows(source, topId, expanded);
  const focusedIndex = useRef(0);
  const clickedId = useRef<string>(undefined);

  function activate(item: ItemInstance<Row>): void {
    const row = item.getItemData();
    if (row.kind === 'record') {
      if (row.record.id !== selectedId) clickedId.current = row.record.id;
      if (!item.isExpanded()) item.expand();
      onSelect(row.record.id);
    } else if (row.kind === 'first') row.branch?.showFirst();
    else if (row.kind === 'earlier') void row.branch?.showEarlier();
    else if (row.kind === 'error') row.branch?.restart();
  }

  const save = (move: Move): Promise<boolean> => onMove(move, `“${move.record.name}” was not moved`);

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
    isItemFolder: (item) => (recordRowOf(item)?.childCount ?? 0) > 0,
    onPrimaryAction: activate,
    scrollToItem: (item) => virtualizer.scrollToIndex(item.getItemMeta().index),
    indent,
    canDrag: ([item]) => canWrite && source.canMove && recordRowOf(item) !== undefined,
    canReorder: source.canReorder,
    canDrop: (_items, { item }) => item.getItemMeta().level < 0 || recordRowOf(item) !== undefined,
    // Firefox and Safari start no drag without data.
    createForeignDragObject: ([item]) => ({ format: 'text/plain', data: item.getItemName(), effectAllowed: 'move' }),
    onDrop([item], target) {
      const row = recordRowOf(item);
      const move = row && moveForDrop(row, target, top);
      if (!move) return;
      void save(move).then((isMoved) => {
        if (!isMoved) return;
        // Selecting reveals the place under the primary parent, which may not be the one that it was dropped on.
        setExpanded((rowIds) => [...new Set([...rowIds, target.item.getId()])]);
        onSelect(move.record.id);
      });
    },
  });
  useMemo(() => {
    tree.getState().expandedItems = expanded;
    tree.scheduleRebuildTree();
  }, [tree, expanded, loaded]);

  const items = tree.getItems();
  // The row that has the focus, or is being dragged, stays in the page when it is scrolled out of sight.
  const focused = tree.getFocusedItem();
  const kept = recordRowOf(focused) ? [focused.getItemMeta().index] : [];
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
    // Arrow keys start from the current row, so it must stay the one that shows the focus.
    if (!scroller.current?.contains(document.activeElement)) item.setFocused();
    if (index <= startIndex || index >= endIndex) virtualizer.scrollToIndex(index, { align: 'center' });
  });

  function shift(item: ItemInstance<Row>, { record, parentId }: RecordRow, step: 1 | -1): void {
    const side = step === 1 ? 'after' : 'before';
    void loaded.branches
      .get(parentId)
      ?.shift(record.id, step, (neighbour) => save({ record, fromId: parentId, place: { side, neighbour } }));
    requestAnimationFrame(() => virtualizer.scrollToIndex(item.getItemMeta().index));
  }

  function handleKey(event: KeyboardEvent, item: ItemInstance<Row>): void {
    const row = canWrite ? recordRowOf(item) : undefined;
    const step = event.altKey && source.canReorder ? steps[event.key] : undefined;
    if (event.key === 'Enter' || event.key === ' ') activate(item);
    else if (row && step) shift(item, row, step);
    else if (!row || !onKey?.(event.key, row.record)) return;
    event.preventDefault();
  }

  const visible = virtualizer.getVirtualItems();
  // When the focused row is deleted, the one that takes its place is next.
  const focusedSlot = visible.find(({ index }) => items[index].isFocused());
  focusedIndex.current = focusedSlot?.index ?? Math.min(focusedIndex.current, items.length - 1);
  const tabStop =
    visible.find(({ index }) => index === focusedIndex.current) ??
    visible.find(({ index }) => index === virtualizer.range?.startIndex);
  return (
    <div className="tree" ref={scroller}>
      <div
        {...tree.getContainerProps(source.label)}
        style={{ position: 'relative', height: virtualizer.getTotalSize() }}
      >
        {visible.map((slot) => {
          const item = items[slot.index];
          const isSelected = selectedId !== undefined && recordRowOf(item)?.record.id === selectedId;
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
