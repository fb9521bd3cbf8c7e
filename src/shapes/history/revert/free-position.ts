import { allOf, join, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { nearestPosition, nearestPositionFunction } from '../../hierarchy/guards/hidden-row-guards';
import { hasScope } from '../../hierarchy/scope';
import { rootScope, type Shape } from '../../hierarchy/shape';
import { valueIn } from '../history-source';
import { WAS, type TableUndo } from './table-undo';

/**
 * The position for a link that goes back to its old place. A later sibling may have been given the same number, which
 * is no conflict: the restored link then goes right before it.
 */
export function freePosition(undo: TableUndo, shape: Shape, view: View, oldPosition: Sql): Sql {
  const { link, parent, child, node } = shape;
  // Integers may tie, so the old one is always free.
  if (shape.integerPosition) return oldPosition;
  const position = shape.position!;
  const scope = rootScope(shape).map((column) => sql`${valueIn(WAS, column)}::${column.sqlType}`);
  const isRoot = allOf(sql`is null`, hasScope(rootScope(shape), 'l', scope));
  const idOf = (column: typeof parent): Sql => sql`${valueIn(WAS, column)}::${node.id.sqlType}`;
  // One index serves a parent and another the roots, so each has a query of its own.
  const amongSiblings = (query: (isSibling: Sql) => Sql): Sql => {
    const under = (parentIs: Sql): Sql => query(sql`l.${parent.sql} ${parentIs} and l.${child.sql} <> ${idOf(child)}`);
    return sql`case when ${idOf(parent)} is null then ${under(isRoot)} else ${under(sql`= ${idOf(parent)}`)} end`;
  };
  const nearestBelow = (limit: Sql): Sql =>
    view.hasPolicies(link)
      ? sql`${nearestPositionFunction(shape)}(${join([idOf(parent), idOf(child), limit, sql`false`, ...scope])})`
      : amongSiblings((isSibling) => sql`(${nearestPosition(shape, isSibling, '<', limit)})`);
  const isLeaving = amongSiblings(
    (isSibling) => sql`exists (
      select from ${link.sql} l
      where ${isSibling} and l.${position.sql} = wanted.position and ${undo.gave('l', [parent, position])} offset 0)`,
  );
  return sql`(
    select case when ${nearestBelow(sql`wanted.position + wanted.step`)} >= wanted.position and not ${isLeaving}
      then wanted.position - least(wanted.step, (wanted.position - ${nearestBelow(sql`wanted.position`)}) * 0.5)
      else wanted.position end
    from (select ${oldPosition} as position, ('1e-' || scale(${oldPosition}) + 6)::numeric as step offset 0) wanted)`;
}
