import type { Scalar } from '../../graph/load';
import { OWNER, type List } from '../../graph/paging/list';
import type { Shape } from '../shape';
import { reach, stepUp } from './walk';

/** Whether the owner is above the record `id`. One walk up from that record serves the whole batch. */
export function isAncestorOf(shape: Shape, id: string): Scalar<boolean> {
  const type = shape.node.id.type;
  return {
    ownerType: type,
    sql: (parameters, view) => {
      const up = stepUp(shape, view);
      return `${OWNER} in (with recursive ${reach('above', type, up(parameters.add(id, type)), up)} select id from above)`;
    },
    parse: (text) => text === 't',
  };
}

/** The ancestors that all these records share, themselves included, less those that are above another shared one. */
export function lowestCommonAncestors(shape: Shape, ids: string[]): List {
  const type = shape.node.id.type;
  return {
    name: 'commonAncestors',
    keyTypes: [type],
    node: shape.node,
    source: ({ view, parameters }) => {
      const up = stepUp(shape, view);
      const above = `with recursive ${reach('above', type, 'select given.id', up)} select id from above`;
      const common =
        `common as (select a.id from unnest(${parameters.hidden(ids, `${type}[]`)}) given(id) cross join lateral (${above}) a ` +
        `group by a.id having count(*) = ${parameters.add(ids.length, 'bigint')})`;
      const lowest = `(select id from common except select s.id from common c cross join lateral (${up('c.id')} offset 0) s) lowest`;
      return { with: [common], branches: [{ from: lowest, id: 'lowest.id', keys: ['lowest.id'] }] };
    },
  };
}
