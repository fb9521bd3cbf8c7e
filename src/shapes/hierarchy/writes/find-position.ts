import { StemmaError } from '../../../core/errors/stemma-error';
import { resolveRefs } from '../../../core/loaders/resolve-refs';
import { MAX_DECIMALS } from '../../../core/metadata/column';
import type { Operation } from '../../../core/operation/operation';
import type { Position } from '../../../core/schema/input-types';
import { hidden, join, NULL, sql, type Sql } from '../../../core/sql/sql';
import { childOrderOf, hasChild, rootsHaveRows, type Shape } from '../shape';
import { between, digitsOf } from './decimals';
import { neighborPosition } from './hidden-rows';
import { makeRoom } from './make-room';
import { showsInGroup, type Anchor, type SiblingGroup } from './sibling-group';

/** With decimals, `neighbor` is the position on the far side of the place, if any sibling is there. */
type Found = Anchor & { neighbor: string | null };

/**
 * The value of the position column for a place among siblings. With decimals no other sibling is ever renumbered,
 * because open cursors hold their positions. Integers may have no room, and then some are. Needs the lock.
 */
export async function findPosition(
  operation: Operation,
  shape: Shape,
  group: SiblingGroup,
  position: Position | null | undefined,
): Promise<string | undefined> {
  const given = Object.values(position ?? {}).filter((value) => value != null).length;
  if (given > 1)
    throw new StemmaError('BAD_USER_INPUT', 'A position takes one of `before`, `after` and `index` at most.');
  if (!shape.position || (group.parent === null && !rootsHaveRows(shape))) {
    if (given > 0)
      throw new StemmaError('BAD_USER_INPUT', 'These siblings have no order, so a position cannot be given.');
    return undefined;
  }
  const anchor = await findAnchor(operation, shape, group, position ?? {});
  if (shape.integerPosition) return String(await makeRoom(operation, shape, group, anchor));
  const value = await decimalBeside(operation, shape, group, anchor);
  if (digitsOf(value) <= MAX_DECIMALS) return value;
  throw new StemmaError(
    'LIMIT_EXCEEDED',
    'So many records were put into this one gap that it has no room left. Choose another position.',
  );
}

async function decimalBeside(operation: Operation, shape: Shape, group: SiblingGroup, anchor?: Found): Promise<string> {
  if (anchor) {
    const { position, neighbor, side } = anchor;
    return side === 'before' ? between(neighbor, position) : between(position, neighbor);
  }
  const view = await operation.view();
  const [{ last }] = await operation.rows(sql`select ${neighborPosition(shape, view, group, '<')} as last`);
  return between(last, null);
}

/** The sibling beside the place that a client asks for. There is none if the place is last. */
async function findAnchor(
  operation: Operation,
  shape: Shape,
  group: SiblingGroup,
  { before, after, index }: Position,
): Promise<Found | undefined> {
  const view = await operation.view();
  const siblings = sql`
    select ${shape.child.of('l')} as id, ${shape.position!.of('l')} as position
    from ${shape.link.sql} l where ${showsInGroup(shape, view, group)}`;
  const read = async (anchor: Sql, side: Anchor['side']): Promise<Found | undefined> => {
    const neighbor = shape.integerPosition
      ? NULL
      : neighborPosition(shape, view, group, side === 'before' ? '<' : '>', sql`anchor.position`);
    const [row] = await operation.rows<Found>(sql`select anchor.*, ${neighbor} as neighbor from (${anchor}) anchor`);
    return row && { ...row, side };
  };

  const sibling = before ?? after;
  if (sibling) {
    const [id] = await resolveRefs(operation, shape.node, [sibling]);
    const side = before ? 'before' : 'after';
    const anchor = await read(sql`${siblings} and ${hasChild(shape, id)} offset 0`, side);
    if (anchor) return anchor;
    const reason = id === group.moving ? 'the record itself' : 'a record that is not among the siblings';
    throw new StemmaError('BAD_USER_INPUT', `The position's \`${side}\` names ${reason}.`);
  }
  if (index == null) return undefined;
  if (index < 0) throw new StemmaError('BAD_USER_INPUT', "The position's `index` cannot be negative.");
  const order = join(childOrderOf(shape, 'l'));
  return read(sql`${siblings} order by ${order} offset ${hidden(index, 'bigint')} limit 1`, 'before');
}
