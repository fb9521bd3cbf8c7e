import { parentOrder, type Shape } from '../shape';
import { index, objectName } from './ddl';
import { orderGuards, rootRowGuards } from './hierarchy-order';
import { ruleGuards } from './hierarchy-rules';

export function hierarchyGuards(shape: Shape): string[] {
  const { position, rootRows } = shape;
  return [
    ...indexes(shape),
    ...ruleGuards(shape),
    ...(position ? orderGuards(shape, position) : []),
    ...(position && rootRows ? rootRowGuards(shape, position) : []),
  ];
}

/** Each direction reads one index in the order of its pages, without touching the table. */
function indexes(shape: Shape): string[] {
  const { link, parent, child, age, position, inline, chain } = shape;
  const named = (purpose: string, definition: string, unique?: boolean): string =>
    index(link, objectName(link, parent, purpose), definition, unique);
  if (chain) return [named('next', `(${parent.sql})`, true)];
  const pairs = named('pairs', `(${parent.sql}, ${child.sql})`, !inline);
  if (inline) return position ? [pairs] : [pairs, named('roots', `(${child.sql}) where ${parent.sql} is null`)];
  const order = parentOrder(shape);
  const parents = named(
    'parents',
    order === parent ? `(${child.sql}, ${parent.sql})` : `(${child.sql}, ${order.sql}) include (${parent.sql})`,
  );
  return [
    pairs,
    parents,
    ...(age && !position ? [named('children', `(${parent.sql}, ${age.sql}) include (${child.sql})`)] : []),
  ];
}
