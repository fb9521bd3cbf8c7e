import { isOrderedDragTarget, type DragTarget, type ItemInstance } from '@headless-tree/core';
import type { MoveCategoryInput, Position } from '../generated/operations';
import type { CategoryRow, Row } from './tree-rows';

export function categoryOf(item: ItemInstance<Row> | undefined): CategoryRow | undefined {
  const row = item?.getItemData();
  return row?.kind === 'category' ? row : undefined;
}

function move(row: CategoryRow, toId: string | null, position?: Position): MoveCategoryInput {
  return {
    category: { id: row.id },
    from: row.parentId ? { id: row.parentId } : undefined,
    to: toId === row.parentId ? undefined : toId === null ? null : { id: toId },
    position,
  };
}

/** Places are named by a neighbour, as the tree may hold only a part of the siblings. */
export function moveForDrop(
  row: CategoryRow,
  target: DragTarget<Row>,
  topId: string | null,
): MoveCategoryInput | undefined {
  const toId = categoryOf(target.item)?.id ?? topId;
  if (!isOrderedDragTarget(target)) return toId === row.parentId ? undefined : move(row, toId);

  const siblings = target.item.getChildren();
  const above = categoryOf(siblings[target.childIndex - 1]);
  const below = categoryOf(siblings[target.childIndex]);
  if (above?.id === row.id || below?.id === row.id) return toId === row.parentId ? undefined : move(row, toId);
  return move(row, toId, below ? { before: { id: below.id } } : above && { after: { id: above.id } });
}

export function moveByOne(item: ItemInstance<Row>, step: 1 | -1): MoveCategoryInput | undefined {
  const row = categoryOf(item);
  const neighbour = categoryOf(item.getParent()?.getChildren()[item.getIndexInParent() + step]);
  if (!row || !neighbour) return undefined;
  return move(row, row.parentId, { [step === 1 ? 'after' : 'before']: { id: neighbour.id } });
}
