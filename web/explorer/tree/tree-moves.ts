import { isOrderedDragTarget, type DragTarget, type ItemInstance } from '@headless-tree/core';
import type { Position } from '../generated/operations';
import type { RecordRow, Row } from './tree-rows';
import type { TreeRecord } from './tree-source';

export interface Move {
  record: TreeRecord;
  /** The parent to leave; `null` for a root, and left out where it is not known. */
  fromId?: string | null;
  /** The new parent; `null` for the top level, and left out if only the place changes. */
  to?: TreeRecord | null;
  place?: 'first' | 'last' | { side: 'before' | 'after'; neighbour: TreeRecord };
}

/** Makes the move. With `failure`, a refusal is shown as a message under that heading, and gives false. */
export type RunMove = (move: Move, failure?: string) => Promise<boolean>;

export interface MoveArguments {
  from?: { id: string };
  to?: { id: string } | null;
  position?: Position;
}

export function argumentsOf({ fromId, to, place }: Move): MoveArguments {
  const positions = { first: { index: 0 }, last: {} };
  return {
    from: fromId ? { id: fromId } : undefined,
    to: to && { id: to.id },
    position: typeof place === 'string' ? positions[place] : place && { [place.side]: { id: place.neighbour.id } },
  };
}

export function describeMove({ record, to, place }: Move): string {
  const parent = to === undefined ? '' : to ? ` to “${to.name}”` : ' to the top level';
  const beside = typeof place === 'object' ? `${parent && ','} ${place.side} “${place.neighbour.name}”` : '';
  return `Moved “${record.name}”${parent}${beside}`;
}

export function recordRowOf(item: ItemInstance<Row> | undefined): RecordRow | undefined {
  const row = item?.getItemData();
  return row?.kind === 'record' ? row : undefined;
}

/** Places are named by a neighbour, as the tree may hold only a part of the siblings. */
export function moveForDrop(row: RecordRow, target: DragTarget<Row>, top: TreeRecord | null): Move | undefined {
  const parent = recordRowOf(target.item)?.record ?? top;
  const stays = (parent?.id ?? null) === row.parentId;
  const move: Move = { record: row.record, fromId: row.parentId, to: stays ? undefined : parent };
  if (!isOrderedDragTarget(target)) return stays ? undefined : move;

  const siblings = target.item.getChildren();
  const above = recordRowOf(siblings[target.childIndex - 1])?.record;
  const below = recordRowOf(siblings[target.childIndex])?.record;
  if (above?.id === row.record.id || below?.id === row.record.id) return stays ? undefined : move;
  return {
    ...move,
    place: below ? { side: 'before', neighbour: below } : above && { side: 'after', neighbour: above },
  };
}
