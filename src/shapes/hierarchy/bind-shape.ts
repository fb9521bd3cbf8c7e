import { DeclarationError } from '../../core/errors/declaration-error';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Column } from '../../core/metadata/column';
import { referencedTable } from '../../core/metadata/references';
import type { Table } from '../../core/metadata/table';
import { linkEnd } from '../shared/link-end';
import { pivotOf } from '../shared/pivot';
import type { AfterChange } from './after-change';
import { shapesOf, type Shape } from './shape';
import type { SiblingEdge } from './sibling-edge';

/** The storage options of `tree`, `graph` and `chain`, in one form. */
export interface Storage {
  name?: string;
  node: Class;
  link?: Class;
  parent?: string;
  /** What the declaration calls its `parent` option. */
  parentOption: string;
  child?: string;
  /** A `@ManyToMany` of the record, in the place of `link`, `parent` and `child`. */
  parents?: string;
  children?: string;
  references?: string;
  scope?: string | string[];
  chain?: boolean;
  position?: string;
  parentOrder?: string;
  uniqueNames?: string;
  edge?: string[];
  siblingEdge?: SiblingEdge;
  maxParents?: { count: number; where?: object };
  history?: boolean;
  afterChange?: AfterChange;
}

export function bindShape(catalog: Catalog, declared: Storage): Shape {
  const storage = withLinkTable(catalog, declared);
  const node = catalog.table(storage.node);
  const link = storage.link ? catalog.table(storage.link) : node;
  const inline = !storage.link;
  const references = inline ? referencedKey(node, storage) : undefined;
  const end = (property: string, option: string): Column => {
    // An entity's own parent column is often mapped as a bare key.
    const own = link.column(property, option);
    if (references || (inline && !own.isReference && own.type === node.id.type)) return own;
    const { column, table } = linkEnd(catalog, link, property, option);
    if (table === node) return column;
    throw new DeclarationError(
      `${link.name}.${property} points at ${table.name}, but \`${option}\` must point at ${node.name}. For two types, use links().`,
    );
  };
  const parent = end(storage.parent!, storage.parentOption);
  const child = inline ? node.id : end(storage.child!, 'child');
  if (parent === child)
    throw new DeclarationError(`\`parent\` and \`child\` both name ${link.name}.${parent.name}. Name two properties.`);
  if (inline && !parent.property.nullable)
    throw new DeclarationError(`${link.name}.${parent.name} must be nullable, or no record could be the first.`);
  if (shapesOf(catalog).some((other) => other.parent === parent)) {
    throw new DeclarationError(`${link.name}.${parent.name} is in two declarations. Merge them.`);
  }
  const position = storage.position === undefined ? undefined : positionColumn(link, storage.position);
  const rootRows = !inline && position?.type === 'numeric' && !!parent.property.nullable;
  const scope = scopeColumns(catalog, node, storage, [parent, position]);
  if (rootRows && scope.length > 0) {
    throw new DeclarationError(
      `graph(${node.name}) has a \`scope\`, so ${link.name} cannot keep its roots in order. ` +
        `Make ${parent.name} required, or use an integer \`position\`.`,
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
  const collection = storage.parents ?? storage.children;
  return {
    name: storage.name ?? (collection ? `${node.name}.${collection}` : `${link.name}.${parent.name}`),
    ...{ node, link, parent, child, inline, references, scope, position, rootRows },
    integerPosition: position?.type === 'bigint',
    uniqueNames: storage.uniqueNames === undefined ? undefined : node.column(storage.uniqueNames, 'uniqueNames'),
    afterChange: storage.afterChange,
    collectionRoles: storage.roles,
    chain: storage.chain ?? false,
    rank: storage.parentOrder === undefined ? undefined : rankColumn(link, storage.parentOrder),
    age: !inline && link.primary.length === 1 && link.id.type === 'bigint' ? link.id : undefined,
    edge: (storage.edge ?? []).map((name) => link.column(name, 'edge')),
    siblingEdge: storage.siblingEdge,
    maxParents: maxParents && { count: maxParents.count, where },
  };
}

/** Spells a `@ManyToMany` out as the link table that MikroORM keeps for it. */
function withLinkTable(catalog: Catalog, storage: Storage): Storage & { roles?: unknown[] } {
  const option = storage.parents === undefined ? 'children' : 'parents';
  const property = storage[option];
  if (property === undefined) return storage;
  const { link, near, far, roles } = pivotOf(catalog, storage.node, property, option);
  const [parent, child] = option === 'children' ? [near, far] : [far, near];
  return { ...storage, link, parent, child, roles };
}

/** The column that the parent column holds, unless that is the primary key. A relation says so itself. */
function referencedKey(
  node: Table,
  { parent: property, parentOption, references, history }: Storage,
): Column | undefined {
  const parent = node.column(property!, parentOption);
  const { targetMeta } = parent.property;
  if (targetMeta && targetMeta.className !== node.name) return undefined;
  const mapped = targetMeta && node.referredToBy(parent);
  const key = references === undefined ? mapped : node.column(references, 'references');
  if (mapped && key !== mapped) {
    throw new DeclarationError(
      `${node.name}.${property} is mapped as referring to ${mapped.name}, but \`references\` names ${references}. Make them agree.`,
    );
  }
  if (!key || key === node.id) return undefined;
  if (key === parent || (!targetMeta && key.type !== parent.type)) {
    throw new DeclarationError(
      `${node.name}.${property} cannot hold ${key.name}. Set \`references\` to another property of the same type.`,
    );
  }
  if (history) {
    throw new DeclarationError(
      `${node.name}.${property} refers to ${key.name}, and history names records by primary key. Turn \`history\` off.`,
    );
  }
  return key;
}

function scopeColumns(catalog: Catalog, node: Table, { scope = [] }: Storage, taken: (Column | undefined)[]): Column[] {
  return [...new Set([scope].flat())].map((property) => {
    const column = node.column(property, 'scope');
    if (column === node.id || taken.includes(column))
      throw new DeclarationError(`Linked records differ in ${node.name}.${property}, so it cannot be their \`scope\`.`);
    // Clients name a scope by the id of that record, so its table must be known from the start.
    referencedTable(catalog, column);
    return column;
  });
}

function positionColumn(table: Table, property: string): Column {
  const column = table.column(property, 'position');
  const [columnType] = column.property.columnTypes;
  if (column.type === 'bigint' || (column.type === 'numeric' && !columnType.includes('('))) return column;
  const reason =
    column.type === 'numeric'
      ? 'has a fixed precision, which would round positions'
      : `is ${columnType}, which does not suit \`position\``;
  throw new DeclarationError(
    `${table.name}.${property} ${reason}. Make it an integer, or give it \`columnType: 'numeric'\`.`,
  );
}

function rankColumn(table: Table, property: string): Column {
  const column = table.column(property, 'parentOrder');
  if (column.type === 'bigint') return column;
  throw new DeclarationError(
    `${table.name}.${property} is ${column.property.columnTypes[0]}, which does not suit \`parentOrder\`. ` +
      'Make it an integer with `autoincrement: true`.',
  );
}
