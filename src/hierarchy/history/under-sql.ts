import { literal } from '../../graph/sql';
import type { Shape } from '../shape';
import { reach } from '../sql/walk';
import { valueIn } from './source';

/**
 * A condition that the change `h` of the commit `c` touches the subtree of `root`, as that subtree was during the commit.
 * Today's links would not do: a deleted record has none, and a reader that resumes may be many moves behind.
 */
export function wasUnder(shape: Shape, root: string): string {
  const type = shape.node.id.type;
  const prefix = literal(`${shape.node.name}:`);
  const ends = `select substr(e, length(${prefix}) + 1) from unnest(array[h.node, h.related_a, h.related_b]) e where starts_with(e, ${prefix})`;
  return `exists (with recursive ${reach('above', type, ends, (id) => parentsThen(shape, `${prefix} || ${id}`, id))} select from above where id = ${root})`;
}

/** A link existed during the commit if the next thing to happen to it was in that commit or removed it, or if it still exists. */
function parentsThen({ name, link, parent, child }: Shape, plainId: string, id: string): string {
  return `select parent as id from (
    select distinct on (parent) parent, existed from (
      select e.parent, later.position, k.id, e.added, later.position = c.position or not e.added as existed
      from stemma_change k
      cross join lateral (select position from stemma_commit where id = k.commit_id offset 0) later
      cross join lateral (values (${valueIn('k.before', parent)}, false), (${valueIn('k.after', parent)}, true)) e(parent, added)
      where k.node = ${plainId} and k.source = ${literal(name)} and later.position >= c.position
      union all
      select l.${parent.sql}::text, null, null, false, true from ${link.sql} l where l.${child.sql} = ${id}
    ) events where parent is not null order by parent, position, id, added
  ) links where existed`;
}
