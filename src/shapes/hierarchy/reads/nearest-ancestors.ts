import type { Operation } from '../../../core/operation/operation';
import { raw, sql, type Sql } from '../../../core/sql/sql';
import { DISTANCE, walk } from '../../../core/sql/walk';
import type { Shape } from '../shape';
import { stepUp } from './steps';

/** How far two records are from the common ancestors that join them by the fewest links. */
export interface NearestAncestors {
  ids: string[];
  up: number;
  down: number;
  /** Whether the two lines part in a pair of siblings who share only one of their parents. */
  half: boolean;
}

/**
 * Each of the two walks visits an ancestor once, at its shortest distance, so lines that meet again and loops cost
 * nothing more. Of equally short ways the most direct wins, and then the oldest ancestor's, which gives the same
 * ancestors whichever record is asked about.
 */
export async function nearestAncestors(
  operation: Operation,
  shape: Shape,
  of: string,
  to: string,
): Promise<NearestAncestors | null> {
  const { id } = shape.node;
  const up = stepUp(shape, await operation.view());
  const childrenOfNearest = (line: string, distance: Sql): Sql => sql`
    select array(select parent.id from (${up(sql`w.id`)}) parent order by 1) as parents
    from ${raw(line)} w where ${DISTANCE} = ${distance} - 1 offset 0`;
  const rows = await operation.rows<Record<string, string>>(sql`
    with recursive
    ${walk('one_line', id.sqlType, id.value(of), up)},
    ${walk('other_line', id.sqlType, id.value(to), up)},
    common as (
      select id, min(up) as up, min(down) as down from (
        select w.id, ${DISTANCE} as up, null::int as down from one_line w
        union all
        select w.id, null, ${DISTANCE} from other_line w
      ) lines group by id having count(*) = 2),
    nearest as materialized (
      select up, down, least(up, down) > 0 and not exists (
        select from (${childrenOfNearest('one_line', sql`best.up`)}) one
        cross join (${childrenOfNearest('other_line', sql`best.down`)}) other
        where one.parents && other.parents and (
          one.parents = other.parents
          or (select count(*) from unnest(one.parents) parent(id) where parent.id = any(other.parents)) > 1)
      ) as half
      from (select up, down from common order by up + down, least(up, down), id limit 1) best)
    select id, up, down, half from nearest join common using (up, down) order by id`);
  if (rows.length === 0) return null;
  const [first] = rows;
  return { ids: rows.map((row) => row.id), up: Number(first.up), down: Number(first.down), half: first.half === 't' };
}
