import { OWNER, type List } from '../../core/lists/list';
import { sql } from '../../core/sql/sql';
import { DISTANCE, walk } from '../../core/sql/walk';
import { stepDown, stepUp } from '../hierarchy/reads/steps';
import type { Shape } from '../hierarchy/shape';

/** A whole chain from its head. In a loop, the record farthest back stands in for the head. */
export function series(shape: Shape): List {
  const { type, sqlType } = shape.node.id;
  return {
    name: 'series',
    ownerType: type,
    sortKeyTypes: ['numeric', type],
    node: shape.node,
    entries: ({ view }) => ({
      with: [
        walk('back', sqlType, OWNER, stepUp(shape, view)),
        walk('parts', sqlType, sql`(select id from back w order by ${DISTANCE} desc limit 1)`, stepDown(shape, view)),
      ],
      branches: [{ from: sql`parts w`, id: sql`w.id`, sortKeys: [DISTANCE, sql`w.id`] }],
      // A cursor follows its record. If that has left the series, it points into the gap that was closed.
      rebase: ([distance, id]) => [
        sql`coalesce((select ${DISTANCE} from parts w where w.id = ${id}), ${distance} - 0.5)`,
        id,
      ],
    }),
  };
}
