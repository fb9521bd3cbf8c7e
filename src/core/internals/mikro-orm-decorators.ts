// The decorators of the built-in model. MikroORM 7 has moved them to a package that an application need not have, and
// that cannot be a dependency, since it fits one exact version of MikroORM. All they do is fill in metadata.

import * as orm from '@mikro-orm/postgresql';
import { IS_MIKRO_ORM_7 } from '../../database/internals/orm-version';

const { MetadataStorage, ReferenceKind } = orm;

function metadataOf(entity: { name: string }): orm.EntityMetadata {
  if (!Object.hasOwn(entity, MetadataStorage.PATH_SYMBOL)) {
    Object.defineProperty(entity, MetadataStorage.PATH_SYMBOL, { value: __filename, writable: true });
  }
  const find = MetadataStorage.getMetadata as (name: string, path: string, entity: object) => orm.EntityMetadata;
  return find(entity.name, __filename, entity);
}

/** A relation's decorator may be given its target first, and a one-to-many the other side's property next. */
function propertyDecorator(fixed: object, ...positional: string[]) {
  return (...args: unknown[]) =>
    (prototype: object, name: string): void => {
      const options = args.map((arg, index) => (typeof arg === 'object' ? arg : { [positional[index]]: arg }));
      metadataOf(prototype.constructor).properties[name] = Object.assign({ name }, fixed, ...options) as never;
    };
}

const FOR_7 = {
  Entity: (options: { abstract?: boolean }) => (entity: { name: string }) =>
    void Object.assign(metadataOf(entity), options, { class: entity }, options.abstract ? {} : { name: entity.name }),
  Check: (check: orm.EntityMetadata['checks'][number]) => (entity: { name: string }) =>
    void metadataOf(entity).checks.push(check),
  PrimaryKey: propertyDecorator({ kind: ReferenceKind.SCALAR, primary: true }),
  Property: propertyDecorator({ kind: ReferenceKind.SCALAR }),
  Enum: propertyDecorator({ kind: ReferenceKind.SCALAR, enum: true }, 'items'),
  // The built-in tables have the foreign keys that MikroORM 6 makes by default.
  ManyToOne: propertyDecorator({ kind: ReferenceKind.MANY_TO_ONE, updateRule: 'cascade' }, 'entity'),
  OneToMany: propertyDecorator({ kind: ReferenceKind.ONE_TO_MANY }, 'entity', 'mappedBy'),
  ManyToMany: propertyDecorator({ kind: ReferenceKind.MANY_TO_MANY }, 'entity', 'mappedBy'),
};

/** @internal */
export const { Check, Entity, Enum, ManyToMany, ManyToOne, OneToMany, PrimaryKey, Property } = IS_MIKRO_ORM_7
  ? (FOR_7 as unknown as typeof orm)
  : orm;
