import type { Catalog } from '../../core/metadata/catalog';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import { allOf, join, sql, type Sql } from '../../core/sql/sql';
import type { View } from '../../core/sql/view';
import type { AfterChange } from './after-change';
import { hasScope, sameScope } from './scope';
import type { SiblingEdge } from './sibling-edge';

/**
 * A hierarchy as the engine sees it: a table with a parent column and a child column, plus rules. With a foreign key
 * that table is the entity's own, and the child column is its primary key.
 */
export interface Shape {
  /** Names its changes in history. */
  name: string;
  node: Table;
  link: Table;
  parent: Column;
  child: Column;
  /** The links are a foreign key of the entity itself. */
  inline: boolean;
  /** Each record has at most one child. */
  chain: boolean;
  /** The record's unique column that the stored parent column holds, where that is not the primary key. */
  references?: Column;
  /** The record's columns that linked records have in common. Roots, their order and the lock are for each scope. */
  scope: Column[];
  /** Sibling order. */
  position?: Column;
  /** The position is an integer that the application writes too, so it may have ties and be missing. */
  integerPosition: boolean;
  /** The record's column in which siblings differ. */
  uniqueNames?: Column;
  afterChange?: AfterChange;
  /** The roles that guard the `@ManyToMany` which the links were declared by. */
  collectionRoles?: unknown[];
  /** The order of a record's parents. The first is the primary one. */
  rank?: Column;
  /** The link table's own key, where it has one that counts up: the order of last resort. */
  age?: Column;
  /** Link columns that show on edges. */
  edge: Column[];
  siblingEdge?: SiblingEdge;
  /** A root has a row without a parent, which holds its position. */
  rootRows: boolean;
  /** Whether its links keep history, from which the response cache learns what changed. */
  hasHistory?: boolean;
  maxParents?: { count: number; where: [Column, string][] };
  /** Set where the guards may be missing: the ends of a link that have no index, and those with no foreign key. */
  unguarded?: { unindexed: Column[]; unconstrained: Column[] };
  /** For one field's reads: a condition on the link `l`, which keeps to some of the links. */
  only?: Sql;
}

/** Every hierarchy of a catalog, in the order in which their locks are taken. */
export function shapesOf(catalog: Catalog): Shape[] {
  return catalog.bind(shapesOf, () => []);
}

export function lockName({ link, parent }: Shape): string {
  return [link.schema, link.meta.tableName, parent.fieldName].filter(Boolean).join('.');
}

/** A column of the link, or an expression over one. */
export type OrderKey = Pick<Column, 'type' | 'sql' | 'of'>;

/** The keys that put siblings, and roots, in order. Together they are unique and never null. */
export function childOrder({ position, integerPosition, inline, scope, age, child, unguarded }: Shape): OrderKey[] {
  if (!position) return [age ?? child];
  if (integerPosition || unguarded) return [position.property.nullable ? missingLast(position) : position, child];
  // The roots of two scopes can have the same position.
  return inline && scope.length > 0 ? [position, child] : [position];
}

/** The values of `childOrder` for the link `alias`. */
export function childOrderOf(shape: Shape, alias: string): Sql[] {
  return childOrder(shape).map((key) => key.of(alias));
}

function missingLast(position: Column): OrderKey {
  const orLast = (value: Sql): Sql => sql`(coalesce(${value}, 9223372036854775807))`;
  return { type: position.type, sql: orLast(position.sql), of: (alias) => orLast(position.of(alias)) };
}

export function parentOrder(shape: Shape): Column {
  return shape.rank ?? shape.age ?? (shape.references ? shape.child : shape.parent);
}

/** Whether each root has a link row without a parent, which can hold its position. */
export function rootsHaveRows({ inline, rootRows, unguarded }: Shape): boolean {
  return inline || (rootRows && !unguarded);
}

/** The columns of a link row without a parent that say which scope's roots it is among. */
export function rootScope({ inline, scope }: Shape): Column[] {
  return inline ? scope : [];
}

/**
 * The links whose ends are both visible, for a FROM clause. Walks therefore never pass through a hidden record. The
 * parent column holds the parent's primary key here, whatever it holds in the table.
 */
export function visibleLinks(shape: Shape, view: View): Sql {
  const { node, link, parent, child, inline, references } = shape;
  const only = shape.unguarded ? allOf(shape.only, linkHolds(shape)) : shape.only;
  if (references) {
    const links = linksByPrimaryKey(shape, view);
    return only ? sql`(select * from ${links} l where ${only})` : links;
  }
  if (!view.hides(node) && !only) return view.from(link);
  const parentShows = view.hides(node) && sql`(l.${parent.sql} is null or ${view.shows(node, parent.of('l'))})`;
  return sql`(select * from ${view.from(link)} l where ${allOf(only, parentShows, !inline && view.shows(node, child.of('l')))})`;
}

/** Without guards, a condition that the link `l` is one: neither a record's link to itself, nor to one that is missing. */
export function linkHolds({ node, parent, child, references, unguarded }: Shape): Sql {
  const exist = (references ? [] : unguarded!.unconstrained).map(
    (end) => sql`exists (select from ${node.sql} linked where ${node.id.of('linked')} = ${end.of('l')} offset 0)`,
  );
  return sql`(${parent.of('l')} is null or ${allOf(sql`${parent.of('l')} <> ${child.of('l')}`, ...exist)})`;
}

/** A condition that the link called `alias` marks a root. Without guards, so does one that does not hold. */
export function marksRoot(shape: Shape, alias: string): Sql {
  const { node, parent, references, unguarded } = shape;
  if (!unguarded) return sql`${parent.of(alias)} is null`;
  if (unguarded.unconstrained.length === 0)
    return sql`(${parent.of(alias)} is null or ${parent.of(alias)} = ${(references ?? node.id).of(alias)})`;
  return sql`not exists (
    select from ${node.sql} above
    where ${pointsAt(shape, alias, 'above')} and ${node.id.of('above')} <> ${node.id.of(alias)})`;
}

/** A condition on the parent reaches an index in each half of a union, which it would not through an outer join. */
function linksByPrimaryKey(shape: Shape, view: View): Sql {
  const { node, parent } = shape;
  const others = [...node.columns.values()].filter(({ fieldName }) => fieldName !== parent.fieldName);
  const columns = join([...new Map(others.map((column) => [column.fieldName, column.of('l')])).values()]);
  return sql`(
    select ${columns}, ${node.id.of('above')} as ${parent.sql}
    from ${view.from(node)} l join ${view.from(node)} above on ${pointsAt(shape, 'l', 'above')}
    union all
    select ${columns}, null from ${view.from(node)} l where ${parent.of('l')} is null)`;
}

/** A condition that the record `id` has no visible parent. A link row without a parent only marks a root. */
export function hasNoParent(shape: Shape, view: View, id: Sql): Sql {
  const { parent, child } = shape;
  const isLink = allOf(sql`l.${child.sql} = ${id}`, parent.property.nullable && sql`l.${parent.sql} is not null`);
  return sql`not exists (select from ${visibleLinks(shape, view)} l where ${isLink})`;
}

// The conditions below are on rows of the link table itself, and not of `visibleLinks`.

/** A condition that the link called `alias` has the record called `above` as its parent. */
export function pointsAt({ node, parent, references, scope }: Shape, alias: string, above: string): Sql {
  // Such a key may be unique only within its scope, as a code is for each tenant.
  return allOf(
    sql`${parent.of(alias)} = ${(references ?? node.id).of(above)}`,
    references && sameScope(scope, alias, above),
  );
}

/** A condition that the link called `alias` has the record with the primary key `id` as its parent. */
export function isChildOf(shape: Shape, alias: string, id: Sql): Sql {
  const { key, inItsScope } = asParent(shape, alias, id);
  return allOf(sql`${shape.parent.of(alias)} = ${key}`, inItsScope);
}

/** What the parent column holds for the record `id`, and what else the link `alias` needs in order to mean that record. */
export function asParent({ node, references, scope }: Shape, alias: string, id: Sql): { key: Sql; inItsScope?: Sql } {
  if (!references) return { key: id };
  const valueOf = (column: Column): Sql =>
    sql`(select ${column.of('keyed')} from ${node.sql} keyed where ${node.id.of('keyed')} = ${id})`;
  return { key: valueOf(references), inItsScope: hasScope(scope, alias, scope.map(valueOf)) };
}

/** A condition that the link `l` has this parent, or none. */
export function hasParent(shape: Shape, id: string | null): Sql {
  return id === null ? sql`l.${shape.parent.sql} is null` : isChildOf(shape, 'l', shape.node.id.value(id));
}

/** A condition that the link `l` leads from one of an array of records to a child that is not soft-deleted. */
export function hasParentAmong(shape: Shape, ids: Sql): Sql {
  const { node, parent, references } = shape;
  const isAmong = references
    ? sql`exists (
        select from ${node.sql} above where ${node.id.of('above')} = any(${ids}) and ${pointsAt(shape, 'l', 'above')})`
    : sql`l.${parent.sql} = any(${ids})`;
  return allOf(isAmong, childIsLive(shape));
}

/** A condition that the child of the link `l` is not soft-deleted, where it could be. */
export function childIsLive({ node, child, inline }: Shape): Sql | undefined {
  if (!node.softDelete || inline) return node.softDelete?.isLive('l');
  return sql`exists (
    select from ${node.sql} below where ${node.id.of('below')} = l.${child.sql} and ${node.softDelete.isLive('below')})`;
}

/** A condition that the link `l` has this child. */
export function hasChild({ child, node }: Shape, id: string): Sql {
  return sql`l.${child.sql} = ${node.id.value(id)}`;
}

/** The hierarchies whose records are rows of this table. */
export function shapesOn(catalog: Catalog, table: Table): Shape[] {
  return shapesOf(catalog).filter((shape) => shape.node === table);
}
