import { OWNER, type Branch, type List } from '../../../core/lists/list';
import { allOf, sql, type OptionalSql } from '../../../core/sql/sql';
import { parentOrder, visibleLinks, type Shape } from '../shape';

/**
 * The other children of every parent. Ordered siblings come parent by parent, each under the first parent that it
 * shares, and a root's siblings are the other roots. Unordered ones come oldest first.
 */
export function siblings(shape: Shape): List {
  const { node, parent, child, position, inline, rootRows } = shape;
  const rank = parentOrder(shape);
  const byParent = position && !inline;
  return {
    name: 'siblings',
    ownerType: node.id.type,
    sortKeyTypes: position ? [...(byParent ? [rank.type] : []), position.type] : [node.id.type],
    node,
    entries: ({ view }) => {
      const links = visibleLinks(shape, view);
      const id = child.of('l');
      const sortKeys = position ? [...(byParent ? [rank.of('own')] : []), position.of('l')] : [id];
      const branch = (...where: OptionalSql[]): Branch => ({
        from: sql`${links} l`,
        where: allOf(sql`${id} <> ${OWNER}`, ...where),
        id,
        sortKeys,
      });
      const notListedEarlier = sql`not exists (
        select from ${links} earlier join ${links} shared on shared.${parent.sql} = earlier.${parent.sql}
        where earlier.${child.sql} = ${OWNER} and earlier.${rank.sql} < own.${rank.sql} and shared.${child.sql} = ${id}
        offset 0)`;
      const branches = [branch(sql`l.${parent.sql} = own.${parent.sql}`, byParent && notListedEarlier)];
      if (position && (inline || rootRows))
        branches.push(branch(sql`own.${parent.sql} is null and l.${parent.sql} is null`));
      return {
        each: sql`(select * from ${links} l where l.${child.sql} = ${OWNER} offset 0) own`,
        distinct: !position,
        branches,
      };
    },
  };
}
