import { ReferenceKind } from '@mikro-orm/postgresql';
import { DeclarationError } from '../../core/errors/declaration-error';
import { rolesOf } from '../../core/internals/type-graphql-metadata';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';

/** The link table that MikroORM keeps for a `@ManyToMany`. */
export interface Pivot {
  link: Class;
  /** The link's property for the record that has the collection, and the one for the record in it. */
  near: string;
  far: string;
  /** Whether a collection on the other side shows the same rows. */
  hasInverse: boolean;
  /** The roles of `@Authorized` on the collection, on either side. */
  roles: unknown[] | undefined;
}

/** The link table of the collection that a declaration names as its `option`. */
export function pivotOf(catalog: Catalog, entity: Class, property: string, option: string): Pivot {
  const { meta, name } = catalog.table(entity);
  const collections = meta.relations.filter(({ kind }) => kind === ReferenceKind.MANY_TO_MANY);
  const collection = collections.find((candidate) => candidate.name === property);
  if (!collection) throw new DeclarationError(`${name}.${property} is no @ManyToMany, which \`${option}\` needs.`);
  const target = collection.targetMeta!;
  const inverse = collection.mappedBy ?? collection.inversedBy;
  const owning = collection.owner ? collection : target.properties[collection.mappedBy];
  const link = catalog.orm.getMetadata().find(owning.pivotEntity)!.class as Class;
  const columns = [...catalog.table(link).columns.values()];
  const ends = [owning.joinColumns, owning.inverseJoinColumns].map(([joined]) =>
    columns.find(({ isReference, fieldName }) => isReference && fieldName === joined),
  );
  const [near, far] = collection.owner ? ends : ends.toReversed();
  if (!near || !far)
    throw new DeclarationError(
      `${name}.${property} joins a composite primary key. Both ends need a key of one column.`,
    );
  // MikroORM gives a collection without an inverse side a hidden one.
  const hasInverse = !!inverse && !inverse.endsWith('__inverse');
  const roles = rolesOf(entity, property) ?? (inverse ? rolesOf(target.class as Class, inverse) : undefined);
  return { link, near: near.name, far: far.name, hasInverse, roles };
}
