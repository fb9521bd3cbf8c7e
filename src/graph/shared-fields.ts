import { ID } from 'type-graphql';
import type { Catalog } from './catalog';
import { defineField } from './define-field';
import { decodeId, encodeId } from './global-id';
import { fieldsOf, hasResolver, rolesOf } from './graphql-metadata';
import { loadOne } from './load';
import { loadNode } from './load-node';
import type { Class } from './model';
import { recordItself } from './record-lists';
import type { Table } from './table';
import { NODE_ID_DESCRIPTION, Node } from './types/node';

// Fields that follow from the entities alone. TypeGraphQL's metadata is global, so each is defined once a process.

const byEntity = new Map<Class, Class[]>();
let nodeQuery: Class | undefined;

export function sharedFields(catalog: Catalog): Class[] {
  const resolvers: Class[] = [];
  for (const table of catalog.all()) {
    // Every catalog must know the targets, so that their filters apply.
    const references = exposedReferences(table).filter(({ target }) => catalog.table(target));
    if (!byEntity.has(table.entity)) {
      const open = references.filter(({ property }) => !hasResolver(table.entity, property));
      byEntity.set(
        table.entity,
        open.map((reference) => referenceField(table.entity, reference)),
      );
    }
    resolvers.push(...byEntity.get(table.entity)!);
  }
  const nodes = catalog.all().filter((table) => table.type.isNode);
  return nodes.length > 0 ? [...resolvers, ...nodes.map(idField), (nodeQuery ??= defineNodeQuery())] : resolvers;
}

interface ExposedReference {
  property: string;
  target: Class;
}

/** Many-to-one properties that are GraphQL fields of their target's type, rather than of its key's. */
function exposedReferences(table: Table): ExposedReference[] {
  return fieldsOf(table.entity).flatMap(({ name, getType }) => {
    const target = table.columns.get(name)?.property.targetMeta;
    const isSimple = target && getType() === target.class && !target.compositePK && !target.root.discriminatorColumn;
    return isSimple && table.type.name ? [{ property: name, target: target.class as Class }] : [];
  });
}

function referenceField(entity: Class, { property, target }: ExposedReference): Class {
  const field = fieldsOf(entity).find(({ name }) => name === property)!;
  return defineField({
    on: entity,
    name: property,
    schemaName: field.schemaName,
    type: () => target,
    description: field.description ?? '',
    nullable: !!field.typeOptions.nullable,
    roles: rolesOf(entity, property) ?? rolesOf(entity),
    needs: [property],
    resolve: (record, _args, operation, info) => {
      const table = operation.catalog.table(entity);
      const id = table.referenceOf(record, table.columns.get(property)!);
      return id === null ? null : loadOne(operation, info, id, () => recordItself(operation.catalog.table(target)));
    },
  });
}

const idFields = new Map<Class, Class>();

function idField(table: Table): Class {
  if (!idFields.has(table.entity)) {
    const resolve = (record: object): string => encodeId(table.name, table.idOf(record));
    idFields.set(
      table.entity,
      defineField({ on: table.entity, name: 'id', type: () => ID, description: NODE_ID_DESCRIPTION, resolve }),
    );
  }
  return idFields.get(table.entity)!;
}

function defineNodeQuery(): Class {
  return defineField<{ id: string }>({
    on: 'Query',
    name: 'node',
    type: () => Node,
    nullable: true,
    description: 'The record with this id, of whatever type; null if there is none.',
    args: { id: { type: () => ID, description: "The record's id." } },
    resolve: (_root, { id }, operation, info) => {
      const table = operation.catalog.named(decodeId(id)?.type ?? '');
      const key = table?.type.isNode ? table.parseId(id) : undefined;
      return key === undefined ? null : loadNode(operation, info, `${table!.name}:${key}`);
    },
  });
}
