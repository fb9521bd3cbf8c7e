import type { Guard } from '../../../core/engine/declaration';
import { sql, type Sql } from '../../../core/sql/sql';
import { index, objectName } from '../../shared/guard';
import { parentOrder, type Shape } from '../shape';
import { hiddenRowGuards } from './hidden-row-guards';
import { orderGuards, rootRowGuards } from './order-guards';
import { ruleGuards } from './rule-guards';

export function hierarchyGuards(shape: Shape): Guard[] {
  const { position, rootRows } = shape;
  return [
    ...indexes(shape),
    ...ruleGuards(shape),
    ...hiddenRowGuards(shape),
    ...(position ? orderGuards(shape, position) : []),
    ...(position && rootRows ? rootRowGuards(shape, position) : []),
  ];
}

/** Each direction reads one index in the order of its pages, without touching the table. */
function indexes(shape: Shape): Guard[] {
  const { link, age, position, inline, chain } = shape;
  const [parent, child, order] = [shape.parent.sql, shape.child.sql, parentOrder(shape).sql];
  const named = (purpose: string, definition: Sql, unique?: boolean): Guard =>
    index(link, objectName(link, shape.parent, purpose), definition, unique);
  if (chain) return [named('next', sql`(${parent})`, true)];
  const pairs = named('pairs', sql`(${parent}, ${child})`, !inline);
  if (inline) return position ? [pairs] : [pairs, named('roots', sql`(${child}) where ${parent} is null`)];
  return [
    pairs,
    named('parents', order === parent ? sql`(${child}, ${parent})` : sql`(${child}, ${order}) include (${parent})`),
    ...(age && !position ? [named('children', sql`(${parent}, ${age.sql}) include (${child})`)] : []),
  ];
}
