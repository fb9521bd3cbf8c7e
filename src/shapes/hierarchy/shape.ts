import type { Catalog } from '../../core/metadata/catalog';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import { allOf, sql, type Sql } from '../../core/sql/sql';
import type { View } from '../../core/sql/view';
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
  /** Sibling order. */
  position?: Column;
  /** The order of a record's parents. The first is the primary one. */
  rank?: Column;
  /** The link table's own key, where it has one that counts up: the order of last resort. */
  age?: Column;
  /** Link columns that show on edges. */
  edge: Column[];
  siblingEdge?: SiblingEdge;
  /** A root has a row without a parent, which holds its position. */
  rootRows: boolean;
  maxParents?: { count: number; where: [Column, string][] };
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

export function childOrder(shape: Shape): Column {
  return shape.position ?? shape.age ?? shape.child;
}

export function parentOrder(shape: Shape): Column {
  return shape.rank ?? shape.age ?? shape.parent;
}

/** The links whose ends are both visible, for a FROM clause. Walks therefore never pass through a hidden record. */
export function visibleLinks({ node, link, parent, child, inline, only }: Shape, view: View): Sql {
  if (!view.hides(node) && !only) return view.from(link);
  const parentShows = view.hides(node) && sql`(l.${parent.sql} is null or ${view.shows(node, parent.of('l'))})`;
  return sql`(select * from ${view.from(link)} l where ${allOf(only, parentShows, !inline && view.shows(node, child.of('l')))})`;
}

/** A condition that the link `l` has this parent, or none. */
export function hasParent({ parent, node }: Shape, id: string | null): Sql {
  return id === null ? sql`l.${parent.sql} is null` : sql`l.${parent.sql} = ${node.id.value(id)}`;
}

/** A condition that the link `l` has this child. */
export function hasChild({ child, node }: Shape, id: string): Sql {
  return sql`l.${child.sql} = ${node.id.value(id)}`;
}

/** The hierarchies whose records are rows of this table. */
export function shapesOn(catalog: Catalog, table: Table): Shape[] {
  return shapesOf(catalog).filter((shape) => shape.node === table);
}
