import { DeclarationError } from '../../core/errors/declaration-error';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import { linkEnd } from '../shared/link-end';
import { shapesOf, type Shape } from './shape';
import type { SiblingEdge } from './sibling-edge';

/** The storage options of `tree`, `graph` and `chain`, in one form. */
export interface Storage {
  name?: string;
  node: Class;
  link?: Class;
  parent: string;
  /** What the declaration calls its `parent` option. */
  parentOption: string;
  child?: string;
  chain?: boolean;
  position?: string;
  parentOrder?: string;
  edge?: string[];
  siblingEdge?: SiblingEdge;
  maxParents?: { count: number; where?: object };
}

export function bindShape(catalog: Catalog, storage: Storage): Shape {
  const node = catalog.table(storage.node);
  const link = storage.link ? catalog.table(storage.link) : node;
  const inline = !storage.link;
  const end = (property: string, option: string): Column => {
    // An entity's own parent column is often mapped as a bare key.
    const bare = link.column(property, option);
    if (inline && !bare.isReference && bare.type === node.id.type) return bare;
    const { column, table } = linkEnd(catalog, link, property, option);
    if (table === node) return column;
    throw new DeclarationError(
      `${link.name}.${property} points at ${table.name}, but \`${option}\` must point at ${node.name}. For two types, use links().`,
    );
  };
  const parent = end(storage.parent, storage.parentOption);
  const child = inline ? node.id : end(storage.child!, 'child');
  if (parent === child)
    throw new DeclarationError(`\`parent\` and \`child\` both name ${link.name}.${parent.name}. Name two properties.`);
  if (inline && !parent.property.nullable)
    throw new DeclarationError(`${link.name}.${parent.name} must be nullable, or no record could be the first.`);
  if (shapesOf(catalog).some((other) => other.parent === parent)) {
    throw new DeclarationError(`${link.name}.${parent.name} is in two declarations. Merge them.`);
  }
  const position = typed(link, storage.position, 'position', 'numeric', "Give it `columnType: 'numeric'`.");
  if (position && /\(/.test(position.property.columnTypes[0])) {
    throw new DeclarationError(
      `${link.name}.${position.name} has a fixed precision, which would round positions. Give it \`columnType: 'numeric'\`.`,
    );
  }
  const { maxParents } = storage;
  if (maxParents && !(Number.isInteger(maxParents.count) && maxParents.count > 0)) {
    throw new DeclarationError(`\`maxParents.count\` of graph(${node.name}) must be a whole number above 0.`);
  }
  const where = Object.entries(maxParents?.where ?? {}).map(([name, value]): [Column, string] => [
    link.column(name, 'maxParents.where'),
    String(value),
  ]);
  return {
    name: storage.name ?? `${link.name}.${parent.name}`,
    ...{ node, link, parent, child, inline, position },
    chain: storage.chain ?? false,
    rank: typed(link, storage.parentOrder, 'parentOrder', 'bigint', 'Make it an integer with `autoincrement: true`.'),
    age: !inline && link.primary.length === 1 && link.id.type === 'bigint' ? link.id : undefined,
    edge: (storage.edge ?? []).map((name) => link.column(name, 'edge')),
    siblingEdge: storage.siblingEdge,
    rootRows: !inline && !!position && !!parent.property.nullable,
    maxParents: maxParents && { count: maxParents.count, where },
  };
}

function typed(
  table: Table,
  property: string | undefined,
  option: string,
  type: string,
  advice: string,
): Column | undefined {
  const column = property === undefined ? undefined : table.column(property, option);
  if (!column || column.type === type) return column;
  throw new DeclarationError(
    `${table.name}.${property} is ${column.property.columnTypes[0]}, which does not suit \`${option}\`. ${advice}`,
  );
}
