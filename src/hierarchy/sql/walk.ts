import { allOf } from '../../graph/sql';
import type { View } from '../../graph/view';
import { parentOrder, visibleLinks, type Shape } from '../shape';

/** A query for the records one step from `id`, as the column `id`. */
export type Step = (id: string) => string;

export function stepDown(shape: Shape, view: View, where?: string): Step {
  const { parent, child } = shape;
  return (id) =>
    `select l.${child.sql} as id from ${visibleLinks(shape, view)} l where ${allOf(`l.${parent.sql} = ${id}`, where)}`;
}

export function stepUp(shape: Shape, view: View): Step {
  const { parent, child } = shape;
  return (id) =>
    `select l.${parent.sql} as id from ${visibleLinks(shape, view)} l where l.${child.sql} = ${id} and l.${parent.sql} is not null`;
}

export function stepToPrimary(shape: Shape, view: View): Step {
  return (id) => `${stepUp(shape, view)(id)} order by l.${parentOrder(shape).sql} limit 1`;
}

/** OFFSET 0 keeps the step an index probe for each record, whatever the planner believes of the table. */
function probe(step: Step): string {
  return `cross join lateral (${step('w.id')} offset 0) s`;
}

/** The CTE `name(id)`: the records of the query `start` and all that steps reach. UNION visits each once. */
export function reach(name: string, type: string, start: string, step: Step): string {
  return `${name}(id) as (select id::${type} from (${start}) start(id) union select s.id::${type} from ${name} w ${probe(step)})`;
}

/**
 * The CTE `name(id, depth)`: like `reach` from one record, nearest first, each at its shortest distance.
 *
 * A plain counter would make rows differ, and UNION would then visit a record once for each distance and never leave a
 * loop. So the depth is an interval of n days minus 24n hours: all such intervals are equal, yet each keeps its n.
 * PostgreSQL runs a recursive query level by level, so the row that stays is the nearest.
 */
export function walk(name: string, type: string, start: string, step: Step, maxDepth?: string): string {
  return (
    `${name}(id, depth) as (select ${start}::${type}, interval '0' union ` +
    `select s.id::${type}, w.depth + interval '1 day -24 hours' from ${name} w ${probe(step)}` +
    `${maxDepth ? ` where ${distance('w')} < ${maxDepth}` : ''})`
  );
}

/** The distance of a row of `walk`, as an integer. */
export function distance(alias: string): string {
  return `date_part('day', ${alias}.depth)::int`;
}
