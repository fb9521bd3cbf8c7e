import {
  defaultFieldResolver,
  GraphQLSchema,
  isObjectType,
  specifiedDirectives,
  type GraphQLField,
  type GraphQLFieldResolver,
} from 'graphql';
import {
  buildSchema as buildTypeGraphqlSchema,
  type AuthChecker,
  type BuildSchemaOptions,
  type PubSub,
} from 'type-graphql';
import type { Model } from '../engine/declaration';
import { checkInput } from '../errors/check-input';
import { markOwnResolvers } from '../footprint/foreign-code';
import { fieldsOf, isBareProperty } from '../internals/type-graphql-metadata';
import type { Catalog } from '../metadata/catalog';
import type { Class } from '../metadata/class';
import { directFields, fieldNotes } from '../metadata/field-notes';
import { asOfDirective, timelineOf } from '../operation/as-of';
import { atomicDirective } from '../operation/atomic';
import type { StemmaContext } from '../operation/operation';
import { sharedFields } from './shared-fields';

/** TypeGraphQL asks for one as soon as a schema has a subscription. Stemma's are fed from history. */
const NO_PUB_SUB: PubSub = {
  publish: () => undefined,
  subscribe: () => {
    throw new Error('This schema has no pubSub. Give the subscription its own `subscribe` function.');
  },
};

/** What TypeGraphQL's `buildSchema` needs to include a catalog's fields. */
export function schemaOptions(
  catalog: Catalog,
  { declarations, resolvers }: Pick<Model, 'declarations' | 'resolvers'>,
): Pick<BuildSchemaOptions, 'resolvers' | 'directives' | 'orphanedTypes' | 'pubSub'> {
  const generated = declarations.flatMap((declaration) => declaration.resolvers(catalog));
  return {
    resolvers: [...resolvers, ...generated, ...sharedFields(catalog)] as unknown as BuildSchemaOptions['resolvers'],
    directives: [...specifiedDirectives, atomicDirective, ...(timelineOf(catalog) ? [asOfDirective] : [])],
    orphanedTypes: catalog.all().flatMap((table) => (table.type.isNode ? [table.entity] : [])),
    pubSub: NO_PUB_SUB,
  };
}

export async function buildSchema(
  catalog: Catalog,
  model: Model,
  authChecker?: AuthChecker<never, never>,
): Promise<GraphQLSchema> {
  const schema = await buildTypeGraphqlSchema({
    ...schemaOptions(catalog, model),
    authChecker: authChecker as AuthChecker | undefined,
    // Apollo validates the schema; TypeGraphQL's own check runs a whole introspection query at each start.
    skipCheck: true,
  });
  for (const [type, description] of [
    [schema.getQueryType(), 'Reads. A response shows one moment of the database.'],
    [schema.getMutationType(), 'Writes. Each field is one transaction, unless the operation is marked `@atomic`.'],
    [schema.getSubscriptionType(), 'Live updates, over the graphql-ws protocol.'],
  ] as const) {
    if (type) type.description = description;
  }
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      const direct = fieldNotes(field)?.direct as typeof field.resolve;
      if (direct) directFields.add(Object.assign(field, { resolve: direct }));
    }
  }
  for (const { entity, type } of catalog.all()) unwrapBareProperties(schema, entity, type.name);
  markOwnResolvers(schema, model.ownResolvers ?? []);
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) field.resolve = inTransaction(field);
  return schema;
}

/** A field without a resolver is a plain property read for the executor, and most of a response is such fields. */
function unwrapBareProperties(schema: GraphQLSchema, entity: Class, typeName = ''): void {
  const type = schema.getType(typeName);
  if (!isObjectType(type)) return;
  for (const { name, schemaName } of fieldsOf(entity)) {
    const field = type.getFields()[name];
    if (field && name === schemaName && isBareProperty(entity, name)) field.resolve = undefined;
  }
}

function inTransaction(field: GraphQLField<unknown, StemmaContext>): GraphQLFieldResolver<unknown, StemmaContext> {
  const { resolve = defaultFieldResolver } = field;
  const singleWrite = fieldNotes(field)?.singleWrite;
  return (root, args, context, info) => {
    checkInput(args, context.stemma.options.limits.inputDepth);
    context.stemma.startField(info.path.key);
    if (singleWrite) return resolve(root, args, context, info);
    return context.stemma.write(async () => resolve(root, args, context, info));
  };
}
