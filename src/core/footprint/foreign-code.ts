import {
  isInterfaceType,
  isIntrospectionType,
  isObjectType,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
import { fieldsAnsweredBy, fieldsOf, isBareProperty, objectTypes } from '../internals/type-graphql-metadata';
import { directFields, fieldNotes } from '../metadata/field-notes';

// An application's resolver or middleware can read anything, by any connection, so no footprint can describe it.

const ownResolvers = new WeakSet<object>();

/**
 * Notes the resolvers that read nothing but the declared tables: the generated ones, those that only give a property,
 * and those of the classes in `own`. A generated one that calls a function counts only if `own` has that too. One
 * that a plugin wraps afterwards is another function, and so counts as foreign.
 */
export function markOwnResolvers(schema: GraphQLSchema, own: object[]): void {
  const bare = objectTypes().flatMap(({ target, name: type }) =>
    schema.getType(type)
      ? fieldsOf(target).flatMap(({ name, schemaName }) =>
          isBareProperty(target, name) ? { type, name: schemaName } : [],
        )
      : [],
  );
  const named = new Set([...bare, ...fieldsAnsweredBy(own)].map(({ type, name }) => `${type}.${name}`));
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    for (const field of Object.values(type.getFields())) {
      const calls = fieldNotes(field)?.calls;
      const isGenerated = directFields.has(field) && (!calls || own.includes(calls));
      if (field.resolve && (isGenerated || named.has(`${type.name}.${field.name}`))) ownResolvers.add(field.resolve);
    }
  }
}

export function isOwnResolver(resolve: object): boolean {
  return ownResolvers.has(resolve);
}

const known = new WeakMap<DocumentNode, boolean>();

/** Whether any field of the document runs code that is not Stemma's. */
export function runsForeignCode(schema: GraphQLSchema, document: DocumentNode): boolean {
  let found = known.get(document);
  if (found !== undefined) return found;
  found = false;
  const typeInfo = new TypeInfo(schema);
  const Field = ({ name }: { name: { value: string } }): void => {
    const parent = typeInfo.getParentType();
    const types = isInterfaceType(parent) ? schema.getPossibleTypes(parent) : isObjectType(parent) ? [parent] : [];
    for (const type of types) {
      const resolve = isIntrospectionType(type) ? undefined : type.getFields()[name.value]?.resolve;
      if (resolve && !isOwnResolver(resolve)) found = true;
    }
  };
  visit(document, visitWithTypeInfo(typeInfo, { Field }));
  known.set(document, found);
  return found;
}
