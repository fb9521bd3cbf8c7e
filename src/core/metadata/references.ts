import type { Catalog } from './catalog';
import type { Class } from './class';
import type { Column } from './column';
import type { Table } from './table';

/** The table whose primary key a column holds, if it is a relation to one that the engine can read. */
export function referencedTable(catalog: Catalog, column: Column): Table | undefined {
  const target = column.property.targetMeta;
  const isPlain = target && !column.refersToOtherKey && !target.compositePK && !target.root.discriminatorColumn;
  return isPlain ? catalog.table(target.class as Class) : undefined;
}

/** A column's value as MikroORM wants it for a new entity, from PostgreSQL's text. */
export function propertyValue(catalog: Catalog, column: Column, text: string | null): unknown {
  if (text === null) return null;
  return /^bool/.test(column.type) ? text === 't' : (referencedTable(catalog, column)?.id ?? column).fromText(text);
}
