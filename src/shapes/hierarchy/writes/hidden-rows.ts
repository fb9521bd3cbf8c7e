import { StemmaError } from '../../../core/errors/stemma-error';
import type { Operation } from '../../../core/operation/operation';
import { join, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { countLinksFunction, nearestPosition, nearestPositionFunction } from '../guards/hidden-row-guards';
import { hasParentAmong, rootScope, visibleLinks, type Shape } from '../shape';
import { isInGroup, type SiblingGroup } from './sibling-group';

// What a write must know of the links that the caller cannot see.

/** SQL for the position of the nearest sibling on one side of `from`, hidden or not. Without `from`, the last one's. */
export function neighborPosition(shape: Shape, view: View, group: SiblingGroup, side: '<' | '>', from?: Sql): Sql {
  if (!view.hasPolicies(shape.link)) return sql`(${nearestPosition(shape, isInGroup(shape, group), side, from)})`;
  const { id } = shape.node;
  const start = from ?? sql`'infinity'::numeric`;
  const scope = rootScope(shape).map((column, index) => column.value(group.scope[index]));
  const parameters = [id.value(group.parent), id.value(group.moving), start, sql`${side === '>'}::boolean`, ...scope];
  return sql`${nearestPositionFunction(shape)}(${join(parameters)})`;
}

/** Whether a record that the caller cannot see hangs right below one of these. A soft-deleted one does not count. */
export async function hasHiddenChildren(operation: Operation, shape: Shape, ids: string[]): Promise<boolean> {
  const { node, link, parent } = shape;
  const view = await operation.view();
  if (!view.hides(node) && !view.hides(link)) return false;
  const parentIds = sql`${node.id.values(ids)}::${node.id.sqlType}[]`;
  const all = view.hasPolicies(link)
    ? sql`${countLinksFunction(shape)}(${parentIds})`
    : sql`(select count(*) from ${link.sql} l where ${hasParentAmong(shape, parentIds)})`;
  const visible = sql`(select count(*) from ${visibleLinks(shape, view)} l where l.${parent.sql} = any(${parentIds}))`;
  const [{ more }] = await operation.rows(sql`select ${all} > ${visible} as more`);
  return more === 't';
}

/** Every way of deleting a record changes or cuts loose its children, which the caller may not do to hidden ones. */
export async function refuseHiddenChildren(operation: Operation, shape: Shape, ids: string[]): Promise<void> {
  if (!(await hasHiddenChildren(operation, shape, ids))) return;
  throw new StemmaError('HAS_CHILDREN', 'Records that you cannot see are linked below what would be deleted.');
}
