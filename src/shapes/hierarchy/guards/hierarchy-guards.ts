import type { Guard } from '../../../core/engine/declaration';
import type { Column } from '../../../core/metadata/column';
import { allOf, join, optional, sql, type Sql } from '../../../core/sql/sql';
import { dropIndex, index, objectName } from '../../shared/guard';
import { childOrder, parentOrder, type Shape } from '../shape';
import { hiddenRowGuards } from './hidden-row-guards';
import { orderGuards, rootRowGuards } from './order-guards';
import { ruleGuards } from './rule-guards';
import { scopeGuards } from './scope-guards';

export function hierarchyGuards(shape: Shape): Guard[] {
  const { position, integerPosition, rootRows, scope, uniqueNames } = shape;
  return [
    ...linkIndexes(shape),
    ...rootIndexes(shape),
    ...(uniqueNames ? uniqueNameIndex(shape, uniqueNames) : []),
    ...ruleGuards(shape),
    ...(scope.length > 0 ? scopeGuards(shape) : []),
    ...hiddenRowGuards(shape),
    ...(position && !integerPosition ? orderGuards(shape, position) : []),
    ...(position && rootRows ? rootRowGuards(shape, position) : []),
  ];
}

const list = (keys: { sql: Sql }[]): Sql => join(keys.map((key) => key.sql));

/** Each direction reads one index in the order of its pages, without touching the table. */
function linkIndexes(shape: Shape): Guard[] {
  const { link, age, position, integerPosition, inline, chain, references } = shape;
  // A key other than the primary one names a record only together with its scope.
  const keyScope = references ? shape.scope : [];
  const [parent, child, order] = [list([shape.parent, ...keyScope]), shape.child.sql, parentOrder(shape).sql];
  const named = (purpose: string, definition: Sql, unique?: boolean): Guard =>
    index(link, objectName(link, shape.parent, purpose, ...keyScope), definition, unique);
  const nullScopes = keyScope.length > 0 && sql` nulls not distinct`;
  const uniqueWhereSet = (column: Column): Sql =>
    sql`(${list([column, ...keyScope])})${optional(nullScopes && sql`${nullScopes} where ${column.sql} is not null`)}`;
  const key = references ? [named(`by_${references.fieldName}`, uniqueWhereSet(references), true)] : [];
  if (chain) return [...key, named('next', uniqueWhereSet(shape.parent), true)];
  const downward = [
    named('pairs', sql`(${parent}, ${child})`, !inline),
    ...(integerPosition ? [named(`in_${position!.fieldName}`, sql`(${parent}, ${list(childOrder(shape))})`)] : []),
  ];
  if (inline) return [...key, ...downward];
  return [
    ...downward,
    named('parents', order === parent ? sql`(${child}, ${parent})` : sql`(${child}, ${order}) include (${parent})`),
    ...(age && !position ? [named('children', sql`(${parent}, ${age.sql}) include (${child})`)] : []),
  ];
}

/** The roots of one scope are one range of an index, in their order. */
function rootIndexes(shape: Shape): Guard[] {
  const { node, link, parent, position, integerPosition, inline, chain, scope } = shape;
  const plainName = objectName(link, parent, 'roots');
  const name = objectName(link, parent, 'roots', ...scope, ...(integerPosition ? [position!] : []));
  if (!inline) return scope.length > 0 ? [index(node, name, sql`(${list([...scope, node.id])})`)] : [];
  // The index for decimal positions without a scope is among the guards of the order.
  if (chain || (position && name === plainName)) return [];
  const roots = index(link, name, sql`(${list([...scope, ...childOrder(shape)])}) where ${parent.sql} is null`);
  return name === plainName ? [roots] : [dropIndex(link, plainName), roots];
}

/** Roots are siblings within their scope. A record without a name, or a soft-deleted one, takes none. */
function uniqueNameIndex({ link, parent, scope }: Shape, column: Column): Guard[] {
  const nameFor = (...columns: Column[]): string => objectName(link, parent, 'names', column, ...columns);
  const deleted = link.softDelete ? [link.softDelete.column] : [];
  const name = nameFor(...scope, ...deleted);
  // An index from before the scope or the soft delete was declared would go on refusing what is now allowed.
  const stricter = new Set([nameFor(), nameFor(...scope), nameFor(...deleted)].filter((other) => other !== name));
  const counts = allOf(sql`${column.sql} is not null`, link.softDelete?.isLive());
  return [
    ...[...stricter].map((other) => dropIndex(link, other)),
    index(link, name, sql`(${list([parent, ...scope, column])}) nulls not distinct where ${counts}`, true),
  ];
}
