import { allOf, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import type { Step } from '../../../core/sql/walk';
import { parentOrder, visibleLinks, type Shape } from '../shape';
import { linksAt } from './links-at';

/** From a record to its children, along the links `l` that meet `where`. */
export function stepDown(shape: Shape, view: View, where?: Sql): Step {
  const { parent, child } = shape;
  return (id) =>
    sql`select l.${child.sql} as id from ${linksAt(shape, view, parent, id)} l where ${allOf(sql`l.${parent.sql} = ${id}`, where)}`;
}

/** From an array of records to their children. Unset where an index on the parent column might not serve that. */
export function levelDown(shape: Shape, view: View): ((ids: Sql) => Sql) | undefined {
  const { parent, child, unguarded, references, only } = shape;
  if (unguarded || references || only || view.past || view.hasRules) return undefined;
  return (ids) =>
    sql`select l.${child.sql} as id from ${visibleLinks(shape, view)} l where l.${parent.sql} = any(${ids})`;
}

export function stepUp(shape: Shape, view: View): Step {
  const { parent, child } = shape;
  return (id) =>
    sql`select l.${parent.sql} as id from ${linksAt(shape, view, child, id)} l where l.${child.sql} = ${id} and l.${parent.sql} is not null`;
}

export function stepToPrimary(shape: Shape, view: View): Step {
  return (id) => sql`${stepUp(shape, view)(id)} order by l.${parentOrder(shape).sql} limit 1`;
}
