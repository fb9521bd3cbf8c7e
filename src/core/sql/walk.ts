import { StemmaError } from '../../core/errors/stemma-error';
import { optional, raw, sql, type Sql } from '../../core/sql/sql';

/** A query for the records one step from `id`, as the column `id`. */
export type Step = (id: Sql) => Sql;

const CURRENT = sql`w.id`;
const ONE_STEP = sql`interval '1 day -24 hours'`;

/** The CTE `name(id)`: the records of the query `start` and all that steps reach. UNION visits each once. */
export function reach(name: string, type: Sql, start: Sql, step: Step): Sql {
  // OFFSET 0 keeps the step an index probe for each record, whatever the planner believes of the table.
  return sql`${raw(name)}(id) as (
    select id::${type} from (${start}) start(id)
    union
    select step.id::${type} from ${raw(name)} w cross join lateral (${step(CURRENT)} offset 0) step)`;
}

/**
 * The CTE `name(id, depth)`: like `reach` from one record, nearest first, each at its shortest distance.
 *
 * A plain counter would make rows differ, and UNION would then visit a record once for each distance and never leave a
 * loop. So the depth is an interval of n days minus 24n hours: all such intervals are equal, yet each keeps its n.
 * PostgreSQL runs a recursive query level by level, so the row that stays is the nearest.
 */
export function walk(name: string, type: Sql, start: Sql, step: Step, maxDepth?: Sql): Sql {
  const steps = sql`
    select step.id::${type}, w.depth + ${ONE_STEP}
    from ${raw(name)} w cross join lateral (${step(CURRENT)} offset 0) step`;
  return walkFrom(name, type, start, steps, maxDepth);
}

/**
 * The same CTE, for a walk that is read to its end. `step` is given an array with a whole level, and one index scan for
 * that array is cheaper than one for each record. PostgreSQL lets only a CTE aggregate the level.
 */
export function walkByLevel(name: string, type: Sql, start: Sql, step: (ids: Sql) => Sql, maxDepth?: Sql): Sql {
  const steps = sql`
    select step.id::${type}, w.next_depth
    from (
      with level as (select * from ${raw(name)})
      select array_agg(id) as ids, min(depth) as depth, min(depth) + ${ONE_STEP} as next_depth from level
    ) w cross join lateral (${step(sql`w.ids`)} offset 0) step`;
  return walkFrom(name, type, start, steps, maxDepth);
}

function walkFrom(name: string, type: Sql, start: Sql, steps: Sql, maxDepth?: Sql): Sql {
  return sql`${raw(name)}(id, depth) as (
    select ${start}::${type}, interval '0'
    union ${steps}
    ${optional(maxDepth && sql`where ${DISTANCE} < ${maxDepth}`)})`;
}

/** The distance of the row `w` of a walk, as an integer. */
export const DISTANCE = sql`date_part('day', w.depth)::int`;

export function checkMaxDepth(maxDepth: number | null | undefined): void {
  if (maxDepth != null && maxDepth < 0) throw new StemmaError('BAD_USER_INPUT', '`maxDepth` cannot be negative.');
}
