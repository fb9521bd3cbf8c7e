import { OWNER, type Branch, type List } from '../../graph/paging/list';
import { allOf } from '../../graph/sql';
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
    keyTypes: position ? [...(byParent ? [rank.type] : []), position.type] : [node.id.type],
    node,
    source: ({ view }) => {
      const links = visibleLinks(shape, view);
      const id = `l.${child.sql}`;
      const keys = position ? [...(byParent ? [`own.${rank.sql}`] : []), `l.${position.sql}`] : [id];
      const branch = (...where: (string | false | undefined)[]): Branch => ({
        from: `${links} l`,
        where: allOf(`${id} <> ${OWNER}`, ...where),
        id,
        keys,
      });
      const listedEarlier =
        `exists (select from ${links} a join ${links} b on b.${parent.sql} = a.${parent.sql} ` +
        `where a.${child.sql} = ${OWNER} and a.${rank.sql} < own.${rank.sql} and b.${child.sql} = ${id} offset 0)`;
      const branches = [branch(`l.${parent.sql} = own.${parent.sql}`, byParent && `not ${listedEarlier}`)];
      if (position && (inline || rootRows))
        branches.push(branch(`own.${parent.sql} is null`, `l.${parent.sql} is null`));
      return {
        each: `(select * from ${links} l where l.${child.sql} = ${OWNER} offset 0) own`,
        distinct: !position,
        branches,
      };
    },
  };
}
