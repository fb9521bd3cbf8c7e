import { ID } from 'type-graphql';
import { fieldsOf, hasResolver, rolesOf } from '../internals/type-graphql-metadata';
import { recordItself } from '../lists/record-lists';
import { loadOne } from '../loaders/load-field';
import { loadNode } from '../loaders/load-node';
import type { Catalog } from '../metadata/catalog';
import type { Class } from '../metadata/class';
import { exposedReferences, type ExposedReference } from '../metadata/exposed-references';
import { decodeId, encodeId } from '../metadata/global-id';
import type { Table } from '../metadata/table';
import { defineField } from './define-field';
import { Node, NODE_ID_DESCRIPTION } from './node';

// Fields that follow from the entities alone. TypeGraphQL's metadata is global, so each is defined once a process.

const byEntity = new Map<Class, Class[]>();
let nodeQuery: Class | undefined;

export function sharedFields(catalog: Catalog): Class[] {
  const resolvers: Class[] = [];
  for (const table of catalog.all()) {
    if (!byEntity.has(table.entity)) {
      const open = exposedReferences(table)
        .filter(({ target }) => catalog.named(target.name))
        .filter(({ property }) => !hasResolver(table.entity, property));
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
      const [column, targets] = [table.columns.get(property)!, operation.catalog.table(target)];
      const id = table.referenceOf(record, column);
      return id === null
        ? null
        : loadOne(operation, info, id, () => recordItself(targets, targets.referredToBy(column)));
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
