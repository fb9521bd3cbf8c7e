import { StemmaError } from '../../../core/errors/stemma-error';
import type { Operation } from '../../../core/operation/operation';
import { allOf, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { countLinksFunction, nearestPosition, nearestPositionFunction } from '../guards/hidden-row-guards';
import { hasChild, hasParent, visibleLinks, type Shape } from '../shape';

// What a write must know of the links that the caller cannot see.

/** SQL for the position of the nearest sibling on one side of `from`, hidden or not. Without `from`, the last one's. */
export function neighborPosition(
  shape: Shape,
  view: View,
  among: { parent: string | null; moving?: string },
  side: '<' | '>',
  from?: Sql,
): Sql {
  const { parent, moving } = among;
  if (view.hasPolicies(shape.link)) {
    const { id } = shape.node;
    const start = from ?? sql`'infinity'::numeric`;
    return sql`${nearestPositionFunction(shape)}(${id.value(parent)}, ${id.value(moving)}, ${start}, ${side === '>'}::boolean)`;
  }
  const where = allOf(hasParent(shape, parent), moving !== undefined && sql`not ${hasChild(shape, moving)}`);
  return sql`(${nearestPosition(shape, where, side, from)})`;
}

/** Whether a record that the caller cannot see hangs right below one of these. */
export async function hasHiddenChildren(operation: Operation, shape: Shape, ids: string[]): Promise<boolean> {
  const { node, link, parent } = shape;
  const view = await operation.view();
  if (!view.hides(node) && !view.hides(link)) return false;
  const parentIds = sql`${node.id.values(ids)}::${node.id.sqlType}[]`;
  const count = (links: Sql): Sql => sql`(select count(*) from ${links} l where l.${parent.sql} = any(${parentIds}))`;
  const all = view.hasPolicies(link) ? sql`${countLinksFunction(shape)}(${parentIds})` : count(link.sql);
  const [{ more }] = await operation.rows(sql`select ${all} > ${count(visibleLinks(shape, view))} as more`);
  return more === 't';
}

/** Every way of deleting a record changes or cuts loose its children, which the caller may not do to hidden ones. */
export async function refuseHiddenChildren(operation: Operation, shape: Shape, ids: string[]): Promise<void> {
  if (!(await hasHiddenChildren(operation, shape, ids))) return;
  throw new StemmaError('HAS_CHILDREN', 'Records that you cannot see are linked below what would be deleted.');
}
