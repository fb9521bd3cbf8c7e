import 'reflect-metadata';
import { isScalarType } from 'graphql';
import { getMetadataStorage } from 'type-graphql';
import { JSON_SCALARS } from '../json/json-numbers';
import type { Class } from '../metadata/class';
import { Node } from '../schema/node';

// The only place that reads TypeGraphQL's metadata.

type FieldMetadata = ReturnType<typeof getMetadataStorage>['fields'][number];

export interface TypeDescription {
  /** Unset where the class is no GraphQL object type. */
  name: string | undefined;
  isNode: boolean;
}

function isOrExtends(target: object, base: object): boolean {
  return target === base || Object.prototype.isPrototypeOf.call(base, target);
}

export function describeType(target: Class): TypeDescription {
  const types = getMetadataStorage().objectTypes.filter((type) => isOrExtends(target, type.target));
  return {
    name: types.find((type) => type.target === target)?.name,
    isNode: types.some((type) => type.interfaceClasses?.includes(Node)),
  };
}

/** The fields of a class, inherited ones included. */
export function fieldsOf(target: Class): FieldMetadata[] {
  return getMetadataStorage().fields.filter((field) => isOrExtends(target, field.target));
}

/** Whether a property is a field whose type is a JSON scalar. */
export function isJsonField(target: Class, property: string): boolean {
  const type = fieldsOf(target)
    .find(({ name }) => name === property)
    ?.getType();
  return isScalarType(type) && JSON_SCALARS.has(type.name);
}

/** The roles of `@Authorized` on a property, or on the class if no property is named. */
export function rolesOf(target: Class, property?: string): unknown[] | undefined {
  const { authorizedFields, authorizedResolver } = getMetadataStorage();
  const entries = property ? authorizedFields.filter(({ fieldName }) => fieldName === property) : authorizedResolver;
  return entries.find((entry) => isOrExtends(target, entry.target))?.roles;
}

/** The code that answers fields of a class: getters, methods and `@FieldResolver`s. */
export function resolversOf(target: Class): { property: string; schemaName: string; extensions: object }[] {
  const { fieldResolvers, resolverClasses, fieldExtensions } = getMetadataStorage();
  const typeOf = (resolver: (typeof fieldResolvers)[number]): object | undefined =>
    resolver.kind === 'internal'
      ? resolver.target
      : resolverClasses.find((entry) => entry.target === resolver.target)?.getObjectType();
  return fieldResolvers
    .filter((resolver) => isOrExtends(target, typeOf(resolver) ?? {}))
    .map(({ target: owner, methodName, schemaName }) => {
      const entries = fieldExtensions.filter((entry) => entry.target === owner && entry.fieldName === methodName);
      return {
        property: methodName,
        schemaName,
        extensions: Object.assign({}, ...entries.map((entry) => entry.extensions)) as object,
      };
    });
}

/** The classes of all object types, each with its name. */
export function objectTypes(): { target: Class; name: string }[] {
  return getMetadataStorage().objectTypes.map(({ target, name }) => ({ target: target as Class, name }));
}

/** The query fields and the fields of object types that these resolver classes answer. */
export function fieldsAnsweredBy(classes: object[]): { type: string | undefined; name: string }[] {
  const { queries, fieldResolvers, resolverClasses } = getMetadataStorage();
  const isAmong = ({ target }: { target: object }): boolean => classes.includes(target);
  const typeOf = (resolver: object): string | undefined =>
    describeType(resolverClasses.find(({ target }) => target === resolver)!.getObjectType() as Class).name;
  return [
    ...queries.filter(isAmong).map(({ schemaName }) => ({ type: 'Query', name: schemaName })),
    ...fieldResolvers.filter(isAmong).map(({ target, schemaName }) => ({ type: typeOf(target), name: schemaName })),
  ];
}

export function hasResolver(target: Class, property: string): boolean {
  return resolversOf(target).some((resolver) => resolver.property === property);
}

/** Whether a field is its property's value and nothing more: no resolver, roles or middleware. */
export function isBareProperty(target: Class, property: string): boolean {
  const { middlewares, resolverMiddlewares } = getMetadataStorage();
  const wrapped =
    middlewares.some((entry) => entry.fieldName === property && isOrExtends(target, entry.target)) ||
    resolverMiddlewares.some((entry) => isOrExtends(target, entry.target));
  return !wrapped && !hasResolver(target, property) && !rolesOf(target, property) && !rolesOf(target);
}

/** A field's type, for another field. TypeGraphQL gives a list's element, and only then notes that it is a list. */
export function typeOfField({ getType, typeOptions }: FieldMetadata): () => never {
  return () => {
    const element = getType();
    return (typeOptions.array ? [element] : element) as never;
  };
}
