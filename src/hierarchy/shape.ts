import type { Catalog } from '../graph/catalog';
import type { Column } from '../graph/column';
import { allOf } from '../graph/sql';
import type { Table } from '../graph/table';
import type { View } from '../graph/view';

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
  /** A root has a row without a parent, which holds its position. */
  rootRows: boolean;
  maxParents?: { count: number; where: [Column, string][] };
}

/** Every hierarchy of a catalog, in the order in which their locks are taken. */
export function shapesOf(catalog: Catalog): Shape[] {
  return catalog.bind(shapesOf, () => []);
}

export function lockName({ link, parent }: Shape): string {
  return [link.schema, link.meta.tableName, parent.property.fieldNames[0]].filter(Boolean).join('.');
}

export function childOrder(shape: Shape): Column {
  return shape.position ?? shape.age ?? shape.child;
}

export function parentOrder(shape: Shape): Column {
  return shape.rank ?? shape.age ?? shape.parent;
}

/** The links whose ends are both visible, for a FROM clause. Walks therefore never pass through a hidden record. */
export function visibleLinks({ node, link, parent, child, inline }: Shape, view: View): string {
  if (!view.hides(node)) return view.from(link);
  const parentShows = `(l.${parent.sql} is null or ${view.shows(node, `l.${parent.sql}`)})`;
  return `(select * from ${view.from(link)} l where ${allOf(parentShows, !inline && view.shows(node, `l.${child.sql}`))})`;
}
