import type { Catalog } from '../../core/metadata/catalog';
import { literal, sql, type Sql } from '../../core/sql/sql';
import { reach } from '../../core/sql/walk';
import type { Shape } from '../hierarchy/shape';
import { plainId, valueIn } from './history-source';

/**
 * A condition that the change `h` of the commit `c` touches the subtree of `root`, as that subtree was during the commit.
 * Today's links would not do: a deleted record has none, and a reader that resumes may be many moves behind.
 */
export function wasUnder(catalog: Catalog, shape: Shape, root: string): Sql {
  const { id, name } = shape.node;
  const prefix = literal(`${name}:`);
  const touched = sql`
    select substr(named, length(${prefix}) + 1) from unnest(array[h.node, h.related_a, h.related_b]) named
    where starts_with(named, ${prefix})`;
  return sql`exists (
    with recursive ${reach('above', id.sqlType, touched, (record) => parentsThen(catalog, shape, record))}
    select from above where id = ${id.value(root)})`;
}

/**
 * The parents that a record had during the commit `c`. For each parent, the first event from that commit on decides: the
 * link existed if that event was in the commit itself or removed the link. With no such event, today's link decides.
 */
function parentsThen(catalog: Catalog, { name, node, link, parent, child }: Shape, id: Sql): Sql {
  return sql`
    select parent as id from (
      select distinct on (parent) parent, existed from (
        select event.parent, later.position, change.id, event.added, later.position = c.position or not event.added as existed
        from ${catalog.shared('stemma_change')} change
        cross join lateral (select position from ${catalog.shared('stemma_commit')} where id = change.commit_id offset 0) later
        cross join lateral (
          values (${valueIn(sql`change.before`, parent)}, false), (${valueIn(sql`change.after`, parent)}, true)
        ) event(parent, added)
        where change.node = ${plainId(node, id)} and change.source = ${literal(name)} and later.position >= c.position
        union all
        select l.${parent.sql}::text, null, null, false, true from ${link.sql} l where l.${child.sql} = ${id}
      ) events where parent is not null order by parent, position, id, added
    ) links where existed`;
}
