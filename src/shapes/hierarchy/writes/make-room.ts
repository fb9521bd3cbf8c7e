import type { Operation } from '../../../core/operation/operation';
import { allOf, raw, sql, type Sql } from '../../../core/sql/sql';
import { changeRows, updateRows } from '../../shared/change-rows';
import type { Shape } from '../shape';
import { neighborPosition } from './hidden-rows';
import { showsInGroup, type Anchor, type SiblingGroup } from './sibling-group';

/**
 * Frees `count` integer positions in a row, beside the anchor or else last, and returns the first. They tie with no
 * visible sibling, so the order holds however the application breaks ties. Needs the lock.
 */
export async function makeRoom(
  operation: Operation,
  shape: Shape,
  group: SiblingGroup,
  anchor: Anchor | undefined,
  count = 1,
): Promise<bigint> {
  const { link, child, node } = shape;
  const position = shape.position!;
  const view = await operation.view();
  const isSibling = showsInGroup(shape, view, group);
  let at: bigint;
  if (anchor?.position != null) at = BigInt(anchor.position);
  else {
    // Siblings without a position come last, so they need one before anything can stand among or after them.
    const [{ last }] = await operation.rows(sql`select ${neighborPosition(shape, view, group, '<')} as last`);
    at = last === null ? 0n : BigInt(last) + 1n;
    const unnumbered = allOf(isSibling, sql`${position.of('l')} is null`);
    const numbered = position.property.nullable
      ? await updateRows(operation, link, [sql`${position.sql} = ${position.value(at)}`], unnumbered)
      : 0;
    if (!anchor) return numbered > 0 ? at + 1n : at;
  }
  const stands = (operator: string): Sql => sql`${isSibling}
    and (${position.of('l')}, ${child.of('l')}) ${raw(operator)} (${position.value(at)}, ${node.id.value(anchor.id)})`;
  let first = at + 1n;
  if (anchor.side === 'before') {
    const [{ previous }] = await operation.rows(
      sql`select max(${position.of('l')}) as previous from ${link.sql} l where ${stands('<')}`,
    );
    // Applications count from 0 or from 1, and may refuse anything lower.
    first = previous !== null ? BigInt(previous) + 1n : at > 1n ? at - 1n : at;
  }
  await pushBack(operation, shape, stands(anchor.side === 'before' ? '>=' : '>'), first + BigInt(count) - 1n);
  return first;
}

/** Raises these links' positions above `taken`, as far as the first gap that is wide enough. Ties stay ties. */
async function pushBack(operation: Operation, shape: Shape, follows: Sql, taken: bigint): Promise<void> {
  const { link } = shape;
  const position = shape.position!;
  const renumbered = (where: Sql): Sql => sql`
    select l.*, ${position.value(taken)} + dense_rank() over (order by ${position.of('l')}) as stemma_needed
    from ${link.sql} l where ${where}`;
  const [{ last }] = await operation.rows(sql`
    select max(${position.of('l')}) as last from (${renumbered(follows)}) l where ${position.of('l')} < l.stemma_needed`);
  if (last === null) return;
  await changeRows(operation, {
    table: link,
    action: 'update',
    where: sql`${follows} and ${position.of('l')} <= ${position.value(last)}`,
    statement: (where) => sql`
      update ${link.sql} target set ${position.sql} = follower.stemma_needed
      from (${renumbered(where)}) follower where ${link.sameRow('target', 'follower')}`,
  });
}
