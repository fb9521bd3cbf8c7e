import { OWNER, type List } from '../../../core/lists/list';
import type { Scalar } from '../../../core/loaders/load-field';
import { textKey } from '../../../core/questions/text-sql';
import { planned, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { DISTANCE, walk } from '../../../core/sql/walk';
import { childOrder, visibleLinks, type Shape } from '../shape';
import { stepToPrimary } from './steps';

function primaryWalk(shape: Shape, view: View): Sql {
  return walk('walk', shape.node.id.sqlType, OWNER, stepToPrimary(shape, view));
}

/** From the root down to the record, along primary parents. */
export function path(shape: Shape): List {
  return {
    name: 'path',
    ownerType: shape.node.id.type,
    sortKeyTypes: ['bigint'],
    node: shape.node,
    entries: ({ view }) => ({
      with: [primaryWalk(shape, view)],
      branches: [{ from: sql`walk w`, id: sql`w.id`, sortKeys: [sql`-${DISTANCE}`] }],
    }),
  };
}

export function depth(shape: Shape): Scalar<number> {
  return {
    ownerType: shape.node.id.type,
    sql: (view) => sql`(with recursive ${primaryWalk(shape, view)} select count(*) - 1 from walk)`,
    parse: Number,
  };
}

/** The records that a list of names leads to from a root, along any parents. Names match in any Unicode form, and namesakes come in sibling order. */
export function atPath(shape: Shape, names: string[]): List {
  const { node, parent, child } = shape;
  return {
    name: 'atPath',
    sortKeyTypes: [],
    node,
    entries: ({ view }) => {
      const links = visibleLinks(shape, view);
      const wanted = planned(names, 'text[]');
      const [id, name, order] = [node.id.of('r'), node.trait('name').of('r'), childOrder(shape).of('l')];
      // Comparing the sort keys as well lets the index on them find the name.
      const isNamed = (text: Sql): Sql =>
        sql`normalize(${name}) = normalize(${text}) and ${textKey(name)} = ${textKey(text)}`;
      const trail = sql`trail(id, length, position) as (
        select ${id}, 1, ${order} from ${view.from(node)} r left join ${links} l on l.${child.sql} = ${id}
        where l.${parent.sql} is null and ${isNamed(sql`(${wanted})[1]`)}
        union
        select step.id, trail.length + 1, step.position from trail cross join lateral (
          select ${id} as id, ${order} as position from ${links} l join ${view.from(node)} r on ${id} = l.${child.sql}
          where l.${parent.sql} = trail.id and ${isNamed(sql`(${wanted})[trail.length + 1]`)} offset 0
        ) step)`;
      const branch = {
        from: sql`trail`,
        where: sql`trail.length = cardinality(${wanted})`,
        id: sql`trail.id`,
        sortKeys: [sql`trail.position`, sql`trail.id`],
      };
      return { with: [trail], branches: [branch] };
    },
  };
}
