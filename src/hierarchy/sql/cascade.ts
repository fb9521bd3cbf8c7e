import type { Scalar } from '../../graph/load';
import { OWNER } from '../../graph/paging/list';
import type { View } from '../../graph/view';
import type { Shape } from '../shape';
import { reach, stepDown, stepUp } from './walk';

/** A query for a record and every descendant that would have no parent left without it. */
export function cascaded(shape: Shape, view: View, id: string): string {
  const type = shape.node.id.type;
  const down = stepDown(shape, view);
  const below = reach('below', type, `select ${id}`, down);
  if (shape.inline) return `with recursive ${below} select id from below`;
  // Whatever has a parent outside the subtree stays, and so does everything under it. Set operations keep this linear.
  const inward = `inward as (select b.id as child, s.id as parent from below b cross join lateral (${stepUp(shape, view)('b.id')} offset 0) s where b.id <> ${id})`;
  const held = 'select i.child from inward i full join below b on b.id = i.parent where coalesce(b.id is null, true)';
  const kept = reach('kept', type, held, stepDown(shape, view, `l.${shape.child.sql} <> ${id}`));
  return `with recursive ${below}, ${inward}, ${kept} select id from below except select id from kept`;
}

export function cascadeCount(shape: Shape): Scalar<number> {
  return {
    ownerType: shape.node.id.type,
    sql: (_parameters, view) => `(select count(*) from (${cascaded(shape, view, OWNER)}) gone)`,
    parse: Number,
  };
}
