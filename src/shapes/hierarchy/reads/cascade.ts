import { OWNER } from '../../../core/lists/list';
import type { Scalar } from '../../../core/loaders/load-field';
import { sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { reach } from '../../../core/sql/walk';
import type { Shape } from '../shape';
import { stepDown, stepUp } from './steps';

/** A query for a record and every descendant that would have no parent left without it. */
export function cascaded(shape: Shape, view: View, id: Sql): Sql {
  const type = shape.node.id.sqlType;
  const below = reach('below', type, sql`select ${id}`, stepDown(shape, view));
  if (shape.inline) return sql`with recursive ${below} select id from below`;
  // A record with a parent outside the subtree is kept, and so is everything under it. The full join makes PostgreSQL
  // hash the two sets, so that the work stays linear whatever it expects of their sizes.
  const heldFromOutside = sql`
    select upward.child from upward full join below on below.id = upward.parent where coalesce(below.id is null, true)`;
  return sql`
    with recursive ${below},
    upward as (
      select below.id as child, parent.id as parent
      from below cross join lateral (${stepUp(shape, view)(sql`below.id`)} offset 0) parent
      where below.id <> ${id}),
    ${reach('kept', type, heldFromOutside, stepDown(shape, view, sql`l.${shape.child.sql} <> ${id}`))}
    select id from below except select id from kept`;
}

export function cascadeCount(shape: Shape): Scalar<number> {
  return {
    ownerType: shape.node.id.type,
    sql: (view) => sql`(select count(*) from (${cascaded(shape, view, OWNER)}) gone)`,
    parse: Number,
  };
}
