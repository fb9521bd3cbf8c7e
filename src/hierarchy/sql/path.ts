import type { Scalar } from '../../graph/load';
import { trait, nameKey } from '../../graph/paging/filter-sql';
import { OWNER, type List } from '../../graph/paging/list';
import type { View } from '../../graph/view';
import { childOrder, visibleLinks, type Shape } from '../shape';
import { distance, stepToPrimary, walk } from './walk';

function primaryWalk(shape: Shape, view: View): string {
  return walk('walk', shape.node.id.type, OWNER, stepToPrimary(shape, view));
}

/** From the root down to the record, along primary parents. */
export function path(shape: Shape): List {
  return {
    name: 'path',
    ownerType: shape.node.id.type,
    keyTypes: ['bigint'],
    node: shape.node,
    source: ({ view }) => ({
      with: [primaryWalk(shape, view)],
      branches: [{ from: 'walk w', id: 'w.id', keys: [`-${distance('w')}`] }],
    }),
  };
}

export function depth(shape: Shape): Scalar<number> {
  return {
    ownerType: shape.node.id.type,
    sql: (_parameters, view) => `(with recursive ${primaryWalk(shape, view)} select count(*) - 1 from walk)`,
    parse: Number,
  };
}

/** The records that a list of names leads to from a root, along any parents. Namesakes come in sibling order. */
export function atPath(shape: Shape, names: string[]): List {
  const { node, parent, child } = shape;
  return {
    name: 'atPath',
    keyTypes: [],
    node,
    source: ({ view, parameters }) => {
      const links = visibleLinks(shape, view);
      const wanted = parameters.planned(names, 'text[]');
      const name = `r.${trait(node, 'name').sql}`;
      const named = (index: string): string =>
        `${name} = (${wanted})[${index}] and ${nameKey(name)} = ${nameKey(`(${wanted})[${index}]`)}`;
      const id = `r.${node.id.sql}`;
      const order = `l.${childOrder(shape).sql}`;
      const start =
        `select ${id}, 1, ${order} from ${view.from(node)} r left join ${links} l on l.${child.sql} = ${id} ` +
        `where l.${parent.sql} is null and ${named('1')}`;
      const step =
        `select ${id} as id, ${order} as place from ${links} l join ${view.from(node)} r on ${id} = l.${child.sql} ` +
        `where l.${parent.sql} = t.id and ${named('t.length + 1')} offset 0`;
      return {
        with: [
          `trail(id, length, place) as (${start} union select s.id, t.length + 1, s.place from trail t cross join lateral (${step}) s)`,
        ],
        branches: [
          { from: 'trail t', where: `t.length = cardinality(${wanted})`, id: 't.id', keys: ['t.place', 't.id'] },
        ],
      };
    },
  };
}
