import { OWNER, type List } from '../../../core/lists/list';
import type { Scalar } from '../../../core/loaders/load-field';
import { sql } from '../../../core/sql/sql';
import { reach } from '../../../core/sql/walk';
import type { Shape } from '../shape';
import { stepUp } from './steps';

/** Whether the owner is above the record `id`. One walk up from that record serves the whole batch. */
export function isAncestorOf(shape: Shape, id: string): Scalar<boolean> {
  const key = shape.node.id;
  return {
    ownerType: key.type,
    sql: (view) => {
      const up = stepUp(shape, view);
      return sql`${OWNER} in (with recursive ${reach('above', key.sqlType, up(key.value(id)), up)} select id from above)`;
    },
    parse: (text) => text === 't',
  };
}

/** The ancestors that all these records share, themselves included, less those that are above another shared one. */
export function lowestCommonAncestors(shape: Shape, ids: string[]): List {
  const key = shape.node.id;
  return {
    name: 'commonAncestors',
    sortKeyTypes: [key.type],
    node: shape.node,
    entries: ({ view }) => {
      const up = stepUp(shape, view);
      const common = sql`common as (
        select ancestor.id from unnest(${key.values(ids)}) given(id)
        cross join lateral (
          with recursive ${reach('above', key.sqlType, sql`select given.id`, up)} select id from above
        ) ancestor
        group by ancestor.id having count(*) = ${ids.length}::bigint)`;
      const from = sql`(
        select id from common
        except
        select parent.id from common cross join lateral (${up(sql`common.id`)} offset 0) parent
      ) lowest`;
      return { with: [common], branches: [{ from, id: sql`lowest.id`, sortKeys: [sql`lowest.id`] }] };
    },
  };
}
