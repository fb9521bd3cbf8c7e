import { selectWholeRecord } from '../../../core/lists/selection';
import { namedRecords, readRecords, recordsSql } from '../../../core/loaders/load-records';
import { parseRef } from '../../../core/loaders/resolve-refs';
import type { Operation } from '../../../core/operation/operation';
import { writeAtOnce } from '../../../core/operation/write-at-once';
import type { Ref } from '../../../core/schema/input-types';
import { allOf, join, NULL, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import type { Result, Statement } from '../../../database/statement';
import { nearestPosition, nearestPositionFunction } from '../guards/hidden-row-guards';
import { lockName, parentOrder, rootsHaveRows, visibleLinks, type Shape } from '../shape';
import type { Ends, MoveInput } from './change-parents';
import { queueForLock } from './lock';

/** Where the update leaves the ids of its ends for the statement that reads them. */
const ENDS_SETTING = sql`'stemma.moved'`;

/**
 * The usual move, to the end of a parent's children, in one round trip with its lock and its payload. Any other move is
 * left to `stepByStep`. So is one whose record is missing, protected or linked in another way than expected, since that
 * can say what is wrong.
 */
export function moveAtOnce<T extends Record<keyof Ends, unknown>>(
  operation: Operation,
  shape: Shape,
  input: MoveInput,
  stepByStep: () => Promise<T>,
): Promise<T> {
  if (!isUsual(shape, input)) return stepByStep();
  const { node } = shape;
  const prepare = async (): Promise<Statement[]> => {
    const view = await operation.view();
    const update = relinkSql(shape, view, input, await view.allows(shape.link, 'update', 'l'));
    const ends = sql`unnest(nullif(current_setting(${ENDS_SETTING}, true), '')::${node.id.sqlType}[]) wanted(${node.id.sql})`;
    const lock = await queueForLock(operation, shape, lockName(shape));
    return [lock, update, recordsSql(node, view, ends)].map((piece) => piece.statement());
  };
  const read = async ([, moved, payload]: Result[]): Promise<T> => {
    const [[record, oldParent, newParent]] = moved.rows;
    return namedRecords(node, await readRecords(operation, node, payload), { record, oldParent, newParent }) as T;
  };
  return writeAtOnce(operation, { prepare, wrote: ([, moved]) => moved.rows.length > 0, read }, stepByStep);
}

/** The others need code to run between their statements: a hook, an entity's loading, or the search for a lock or a place. */
function isUsual(shape: Shape, { to, position }: MoveInput): boolean {
  const { scope, references, integerPosition, unguarded, afterChange, node } = shape;
  const goesLast = Object.values(position ?? {}).every((value) => value == null);
  const isPlain = scope.length === 0 && !references && !integerPosition && !unguarded;
  return to != null && goesLast && isPlain && !afterChange && !selectWholeRecord(node).managed;
}

/** Rewrites the link and gives its three ends, or else no row. */
function relinkSql(shape: Shape, view: View, input: MoveInput, allowed: Sql | undefined): Sql {
  const { node, link, parent, child, position, inline } = shape;
  const idOf = (ref: Ref): Sql => {
    const { column, value } = parseRef(node, ref);
    return sql`(select ${node.id.of('r')} from ${view.from(node)} r where ${column.of('r')} = ${column.value(value)} limit 1)`;
  };
  const [record, from, to] = [input.record, input.from, input.to].map((ref) => ref && idOf(ref));
  const parents = (where?: Sql | null): Sql => sql`
    select ${parent.of('l')} from ${visibleLinks(shape, view)} l
    where ${allOf(sql`${child.of('l')} = ends.record and ${parent.of('l')} is not null`, where)}`;
  const oldParent = sql`${parents(from && sql`${parent.of('l')} = ${from}`)} order by ${parentOrder(shape).of('l')} limit 1`;
  const isAllowed = allOf(
    // As a subquery, the id is a key for the index whichever way PostgreSQL joins.
    sql`${child.of('l')} = (select record from plan) and plan.new_parent is not null`,
    !inline && sql`${parent.of('l')} is not distinct from plan.old_parent`,
    (!!from || !rootsHaveRows(shape)) && sql`plan.old_parent is not null`,
    sql`(not plan.is_linked or plan.new_parent = plan.old_parent)`,
    allowed,
  );
  const changes = [
    sql`${parent.sql} = plan.new_parent`,
    position && sql`${position.sql} = coalesce(trunc(plan.last), 0) + 1`,
  ];
  return sql`
    with plan as materialized (
      select ends.*, (${oldParent}) as old_parent,
        exists (${parents(sql`${parent.of('l')} = ends.new_parent`)} offset 0) as is_linked,
        ${position ? lastPosition(shape, view) : NULL} as last
      from (select ${record} as record, ${to} as new_parent offset 0) ends
    )
    update ${link.sql} l set ${join(changes)} from plan
    where ${isAllowed}
    returning plan.record, plan.old_parent, plan.new_parent,
      set_config(${ENDS_SETTING}, array[plan.record, plan.old_parent, plan.new_parent]::text, true)`;
}

/** The position of the new parent's last other child, hidden or not. */
function lastPosition(shape: Shape, view: View): Sql {
  if (view.hasPolicies(shape.link))
    return sql`${nearestPositionFunction(shape)}(ends.new_parent, ends.record, 'infinity', false)`;
  const isSibling = sql`${shape.parent.of('l')} = ends.new_parent and ${shape.child.of('l')} <> ends.record`;
  return sql`(${nearestPosition(shape, isSibling, '<')})`;
}
