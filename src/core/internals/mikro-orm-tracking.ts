import {
  Collection,
  helper,
  ReferenceKind,
  Utils,
  type EntityManager,
  type EntityMetadata,
} from '@mikro-orm/postgresql';
import { flushChangesOnly } from './mikro-orm-references';

// The only place that knows how MikroORM tracks an entity.

type Entity = Record<string | symbol, unknown>;

/** An EntityManager's own look-up in its identity map, by the database's form of the primary key. */
export type FindTracked = (entityName: string, key: unknown[], schema: string | undefined) => Entity | undefined;

/**
 * A prototype for instances that no EntityManager tracks yet. MikroORM notes changes through setters on the entity's
 * prototype, so plain properties stand in front of them to keep reads cheap. All that MikroORM does with an instance
 * starts by reading `__helper`, which is the moment for `onFirstUse` to hand the instance over.
 */
export function untrackedPrototype(
  meta: EntityMetadata,
  properties: string[],
  onFirstUse: (entity: Entity) => void,
): object {
  const plain = properties.map((name) => [name, { value: undefined, writable: true }]);
  return Object.create(meta.prototype, {
    ...(Object.fromEntries(plain) as PropertyDescriptorMap),
    __helper: {
      get(this: Entity): unknown {
        onFirstUse(this);
        return this.__helper;
      },
    },
  }) as object;
}

const lookUps = new WeakMap<object, { own: FindTracked; onMiss: FindTracked }>();

/**
 * Has `em` ask `onMiss` for each row that its identity map lacks, before it makes an instance of its own. A later call
 * replaces `onMiss`. Returns the look-up that does not ask.
 */
export function askOnMiss(em: EntityManager, onMiss: FindTracked): FindTracked {
  const unitOfWork = em.getUnitOfWork(false);
  const known = lookUps.get(unitOfWork);
  if (known) return Object.assign(known, { onMiss }).own;
  const getById = unitOfWork.getById.bind(unitOfWork) as (...args: unknown[]) => Entity | undefined;
  const lookUp = { own: ((name, key, schema) => getById(name, key, schema, true)) as FindTracked, onMiss };
  lookUps.set(unitOfWork, lookUp);
  unitOfWork.getById = ((name: string, id: unknown, schema?: string, converted?: boolean): Entity | undefined => {
    const found = getById(name, id, schema, converted);
    if (found || id == null) return found;
    const properties = em.getMetadata().get(name).getPrimaryProps(true);
    const key = [id].flat(Infinity).map((part, index) => {
      const type = converted ? undefined : properties[index]?.customType;
      return type ? (type.convertToDatabaseValue(part, em.getPlatform()) as unknown) : part;
    });
    // MikroORM 7 names an entity by its class.
    return lookUp.onMiss(Utils.className(name), key, schema);
  }) as typeof unitOfWork.getById;
  return lookUp.own;
}

/** Turns an untracked instance into a reference of `em`, which keeps its `values` and is loaded whole on demand. */
export function startTracking(em: EntityManager, meta: EntityMetadata, entity: Entity, values: Entity): void {
  for (const name of Object.keys(values)) delete entity[name];
  Object.setPrototypeOf(entity, meta.prototype);
  const __schema = em.getDriver().getSchemaName(meta, { schema: em.schema });
  Object.assign(helper(entity), { __initialized: false, __schema });
  const primaryKey = Object.fromEntries(meta.primaryKeys.map((name) => [name, values[name]]));
  // The instance must be in the identity map before a relation can lead back to it.
  hydrate(em, meta, entity, primaryKey);
  em.getUnitOfWork(false).register(entity, em.getComparator().prepareEntity(entity));
  storeValues(em, meta, entity, values);
}

/** Lets `em` track an instance that another EntityManager tracks already, as `em.transactional` does for its fork. */
export function shareWith(em: EntityManager, entity: Entity): void {
  em.getUnitOfWork(false).register(entity);
}

export function isLoaded(entity: object): boolean {
  return helper(entity).__initialized;
}

/** Whether the application has changed a tracked instance and not flushed it yet. */
export function hasPendingChanges(em: EntityManager, entity: object): boolean {
  const { __meta, __originalEntityData } = helper(entity);
  const comparator = em.getComparator();
  const changes = comparator.diffEntities(
    __meta.className,
    __originalEntityData ?? {},
    comparator.prepareEntity(entity),
  );
  return Object.keys(changes).length > 0;
}

/** Puts values from the database into a tracked instance, so that they do not count as changes. Relations come as keys. */
export function storeValues(em: EntityManager, meta: EntityMetadata, entity: Entity, values: Entity): void {
  const wrapped = helper(entity);
  const touched = wrapped.__touched;
  flushChangesOnly(entity);
  hydrate(em, meta, entity, values);
  const stored = em.getComparator().prepareEntity(entity) as Entity;
  for (const name of Object.keys(values))
    if (name in stored) (wrapped.__originalEntityData as Entity)[name] = stored[name];
  wrapped.__touched = touched;
}

/** Makes `em` read each of its instances again when it is next asked for it, collections included. */
export function expireAll(em: EntityManager, except: (entity: object) => boolean): void {
  for (const entity of em.getUnitOfWork(false).getIdentityMap().values() as Entity[]) {
    if (except(entity)) continue;
    const wrapped = helper(entity);
    wrapped.__initialized = false;
    flushChangesOnly(entity);
    for (const { name, kind } of wrapped.__meta.relations) {
      const isList = kind === ReferenceKind.ONE_TO_MANY || kind === ReferenceKind.MANY_TO_MANY;
      if (isList && entity[name]) entity[name] = new Collection(entity, undefined, false);
    }
  }
}

export function isTrackedBy(em: EntityManager, entity: object): boolean {
  const { __meta, __schema } = helper(entity);
  const hash = helper(entity).getSerializedPrimaryKey();
  return (
    em
      .getUnitOfWork(false)
      .getIdentityMap()
      .getByHash(__meta.root, __schema ? `${__schema}:${hash}` : hash) === entity
  );
}

export function stopTracking(em: EntityManager, entity: object): void {
  em.getUnitOfWork(false).unsetIdentity(entity);
}

function hydrate(em: EntityManager, meta: EntityMetadata, entity: Entity, values: Entity): void {
  em.getHydrator().hydrate(entity, meta, values as never, em.getEntityFactory(), 'full', false, false, em.schema);
}

/** Notes what `em` holds. The function that it returns takes `em` back to that, after a rollback. */
export function checkpoint(em: EntityManager): () => void {
  const unitOfWork = em.getUnitOfWork(false);
  const all = (): Entity[] => [...unitOfWork.getIdentityMap().values(), ...unitOfWork.getPersistStack()] as Entity[];
  const saved = new Map(all().map((entity) => [entity, { ...helper(entity).__originalEntityData }]));
  return () => {
    for (const entity of all()) {
      const [data, wrapped] = [saved.get(entity), helper(entity)];
      if (!data) unitOfWork.unsetIdentity(entity);
      else if (wrapped.__initialized && Object.keys(data).length > 0) {
        em.getHydrator().hydrate(
          entity,
          wrapped.__meta,
          { ...data },
          em.getEntityFactory(),
          'full',
          false,
          true,
          em.schema,
        );
        wrapped.__originalEntityData = em.getComparator().prepareEntity(entity);
      }
    }
  };
}
