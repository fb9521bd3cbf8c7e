import { OWNER, type Branch, type ExtrasReader, type List } from '../../../core/lists/list';
import type { PageArgs } from '../../../core/schema/connection';
import { allOf, join, sql, type OptionalSql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { linkTexts } from '../../shared/link-texts';
import { tryCursor } from '../../shared/try-cursor';
import { sameScope, scopeOf } from '../scope';
import { childOrder, childOrderOf, parentOrder, rootScope, visibleLinks, type Shape } from '../shape';
import type { ParentLinks, SiblingEdge } from '../sibling-edge';

const NAME = 'siblings';

/**
 * The other children of every parent. Ordered siblings come parent by parent, each under the first parent that it
 * shares, and a root's siblings are the other roots. Unordered ones come oldest first.
 */
export function siblings(shape: Shape, args: PageArgs = {}): List {
  const { node, parent, child, inline, rootRows, siblingEdge } = shape;
  const position = continuesUnordered(shape, args) ? undefined : shape.position;
  const rank = parentOrder(shape);
  const byParent = position && !inline;
  const rootsAreSiblings = !!position && (inline || rootRows);
  return {
    name: NAME,
    ownerType: node.id.type,
    sortKeyTypes: position
      ? [...(byParent ? [rank.type] : []), ...childOrder(shape).map(({ type }) => type)]
      : [node.id.type],
    node,
    edge: siblingEdge && edgeReader(siblingEdge),
    // Without guards a link table can hold a link twice, and two siblings then count for different numbers.
    groupOf: shape.unguarded && !inline ? undefined : (view) => setOfParents(shape, view, rootsAreSiblings),
    entries: ({ view }) => {
      const links = visibleLinks(shape, view);
      const id = child.of('l');
      const sortKeys = position ? [...(byParent ? [rank.of('own')] : []), ...childOrderOf(shape, 'l')] : [id];
      const branch = (...where: OptionalSql[]): Branch => ({
        from: sql`${links} l`,
        where: allOf(sql`${id} <> ${OWNER}`, ...where),
        id,
        sortKeys,
        extras: siblingEdge && [parentLinks(shape, view, OWNER), parentLinks(shape, view, id)],
      });
      const notListedEarlier = sql`not exists (
        select from ${links} earlier join ${links} shared on shared.${parent.sql} = earlier.${parent.sql}
        where earlier.${child.sql} = ${OWNER} and earlier.${rank.sql} < own.${rank.sql} and shared.${child.sql} = ${id}
        offset 0)`;
      const branches = [branch(sql`l.${parent.sql} = own.${parent.sql}`, byParent && notListedEarlier)];
      if (rootsAreSiblings)
        branches.push(
          branch(sql`own.${parent.sql} is null and l.${parent.sql} is null`, sameScope(rootScope(shape), 'l', 'own')),
        );
      return {
        each: sql`(select * from ${links} l where l.${child.sql} = ${OWNER} offset 0) own`,
        distinct: !position,
        branches,
      };
    },
  };
}

/** The owner's parents as one value. Where roots are siblings, each scope's have one of their own. */
function setOfParents(shape: Shape, view: View, withRoots: boolean): Sql {
  const parent = shape.parent.of('l');
  return sql`(
    select jsonb_agg(jsonb_build_array(${join([parent, ...scopeOf(rootScope(shape), 'l')])}) order by ${parent})
    from ${visibleLinks(shape, view)} l
    where ${allOf(sql`${shape.child.of('l')} = ${OWNER}`, !withRoots && sql`${parent} is not null`)})`;
}

/** A cursor from before a graph had a `position` goes on in the order that it began in, so that it misses nobody. */
function continuesUnordered({ inline, node }: Shape, { after, before }: PageArgs): boolean {
  const cursor = after ?? before;
  return !inline && cursor != null && !!tryCursor(cursor, NAME, [{ type: node.id.type }]);
}

/** All of a record's parents as JSON, also where the list itself keeps to some of the links. */
function parentLinks(shape: Shape, view: View, record: Sql): Sql {
  const { parent, child, edge } = shape;
  return sql`(
    select jsonb_agg(jsonb_build_array(upward.${parent.sql}::text, ${linkTexts(edge, 'upward')}))
    from ${visibleLinks({ ...shape, only: undefined }, view)} upward
    where upward.${child.sql} = ${record} and upward.${parent.sql} is not null)`;
}

function edgeReader(field: SiblingEdge): ExtrasReader<object> {
  const read = (json: string | null): ParentLinks => new Map(JSON.parse(json ?? '[]') as []);
  return (_columns, offset) => (row) => ({ [field.name]: field.value(read(row[offset]), read(row[offset + 1])) });
}
