import { OWNER, type List } from '../../graph/paging/list';
import type { Shape } from '../shape';
import { distance, stepDown, stepUp, walk } from './walk';

/** A whole chain from its head. In a loop, the record farthest back stands in for the head. */
export function series(shape: Shape): List {
  const type = shape.node.id.type;
  return {
    name: 'series',
    ownerType: type,
    keyTypes: ['numeric', type],
    node: shape.node,
    source: ({ view }) => ({
      with: [
        walk('back', type, OWNER, stepUp(shape, view)),
        walk('parts', type, `(select id from back w order by ${distance('w')} desc limit 1)`, stepDown(shape, view)),
      ],
      branches: [{ from: 'parts w', id: 'w.id', keys: [distance('w'), 'w.id'] }],
      // A cursor follows its record. If that has left the series, it points into the gap that was closed.
      rebase: ([place, id]) => [
        `coalesce((select ${distance('p')} from parts p where p.id = ${id}), ${place} - 0.5)`,
        id,
      ],
    }),
  };
}
