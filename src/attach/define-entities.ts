import { EntitySchema } from '@mikro-orm/postgresql';
import { Field, ID, ObjectType } from 'type-graphql';
import { keyFamilyOf, mapColumn } from './column-mapping';
import type { PlannedColumn } from './plan-columns';
import type { PlannedHierarchy, PlannedTable } from './plan-tables';
import type { StoredTable } from './read-catalogue';

// What the decorators of MikroORM and TypeGraphQL would do for an entity that was written by hand.

export type RowClass = new () => Record<string, unknown>;

function defineEntity(
  name: string,
  { schema, name: tableName }: StoredTable,
  properties: [string, object][],
): RowClass {
  const entity = Object.defineProperty(class {}, 'name', { value: name }) as RowClass;
  // This registers the schema under its class, by which MikroORM is then given the entity.
  new EntitySchema({ class: entity, schema, tableName, properties: Object.fromEntries(properties) } as never);
  return entity;
}

function propertyOf({ stored, property }: PlannedColumn): object {
  const counts = stored.identity || !!stored.default?.startsWith('nextval(');
  const defaultRaw = counts || stored.generated ? 'default' : (stored.default ?? undefined);
  return { ...property, fieldName: stored.name, nullable: stored.nullable, autoincrement: counts, defaultRaw };
}

function addField(entity: RowClass, column: PlannedColumn, options: { name?: string; nullable: boolean }): void {
  const { stored, name, graphql, isId } = column;
  const values = stored.type.labels && `One of: ${stored.type.labels.join(', ')}.`;
  const description = [stored.comment ?? `The column ${stored.name}.`, values].filter(Boolean).join(' ');
  // PostgreSQL cannot keep nulls out of an array.
  const nullable = Array.isArray(graphql) ? (options.nullable ? 'itemsAndList' : 'items') : options.nullable;
  Field(() => (isId ? ID : graphql) as never, { ...options, nullable, description })(entity.prototype as object, name);
}

export function defineRecordEntity({ stored, type, columns, id, hierarchies }: PlannedTable): RowClass {
  const properties = columns.map((column): [string, object] => {
    if (column === id) return [column.name, { ...propertyOf(column), primary: true, nullable: false }];
    const tree = hierarchies.find(({ parent }) => parent === column.stored);
    if (!tree) return [column.name, propertyOf(column)];
    // A foreign key may be of another type than what it refers to. Without null, a root is its own parent or has none.
    const typed = keyFamilyOf(tree.parent) === keyFamilyOf(tree.target) ? tree.parent : tree.target;
    return [column.name, { ...mapColumn(typed, true).property, fieldName: tree.parent.name, nullable: true }];
  });
  const entity = defineEntity(type, stored, properties);
  for (const column of columns.filter(({ shown }) => shown)) {
    addField(entity, column, { nullable: column !== id && column.stored.nullable });
  }
  // Clients and their caches look for `id`, whatever the table calls it. Inputs take the name of the first field.
  if (!columns.some(({ name }) => name === 'id')) addField(entity, id, { name: 'id', nullable: false });
  ObjectType(type, { description: stored.comment ?? `A row of ${stored.label}.` })(entity);
  return entity;
}

/** A link table with no key of its own is keyed by its two ends. */
export function defineLinkEntity(hierarchy: PlannedHierarchy, records: RowClass): { link: RowClass; edge: string[] } {
  const { links, linkType, linkColumns, parent, child } = hierarchy;
  const isEnd = ({ stored }: PlannedColumn): boolean => stored === parent || stored === child;
  const [key, otherKey] = links.primaryKey;
  const id = otherKey ? undefined : linkColumns.find((column) => column.stored === key && !isEnd(column));
  const properties = linkColumns.map((column): [string, object] => {
    const { name: fieldName, nullable } = column.stored;
    const end = { kind: 'm:1', entity: () => records, fieldName, nullable, primary: !id };
    return [column.name, isEnd(column) ? end : { ...propertyOf(column), primary: column === id }];
  });
  const link = defineEntity(linkType!, links, properties);
  const edge = linkColumns.filter((column) => column.shown && column !== id && !isEnd(column));
  for (const column of edge) addField(link, column, { nullable: true });
  return { link, edge: edge.map(({ name }) => name) };
}
