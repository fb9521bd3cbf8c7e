import {
  ReferenceKind,
  Utils,
  type EntityManager,
  type EntityMetadata,
  type QueryBuilder,
} from '@mikro-orm/postgresql';
import { IS_MIKRO_ORM_7 } from '../../database/internals/orm-version';
import { privateFiltersOf } from './mikro-orm-7';

// The only place that knows how MikroORM keeps filters and spells them in SQL.

/** The filters from `em.addFilter`, by name. */
export function filtersAddedTo(em: EntityManager): object {
  return IS_MIKRO_ORM_7 ? privateFiltersOf(em) : (em as unknown as { filters: object }).filters;
}

function toOneRelations(meta: EntityMetadata): EntityMetadata['relations'] {
  return meta.relations.filter(({ kind }) => kind === ReferenceKind.MANY_TO_ONE || kind === ReferenceKind.ONE_TO_ONE);
}

/** The entities whose filters can hide rows of this one. */
export function toOneTargets(meta: EntityMetadata): EntityMetadata[] {
  return toOneRelations(meta).map(({ targetMeta }) => targetMeta!);
}

/**
 * A query with the primary key of each row that `em.find` would give, if a filter applies. Which filters of related
 * entities hide a row depends on MikroORM's version and settings, so this lets it build its query and keeps the SQL.
 */
export async function readableRows(em: EntityManager, meta: EntityMetadata): Promise<string | undefined> {
  const mayApply = (entity: EntityMetadata): boolean =>
    [entity.filters, em.config.get('filters'), filtersAddedTo(em)].some((filters) =>
      Object.values<{ entity?: string[] }>(filters as never).some(
        (filter) => !filter.entity || Utils.asArray(filter.entity).map(Utils.className).includes(entity.className),
      ),
    );
  if (![meta, ...toOneTargets(meta)].some(mayApply)) return undefined;

  let query: string | undefined;
  const driver = Object.create(em.getDriver()) as ReturnType<EntityManager['getDriver']>;
  driver.createQueryBuilder = (...args): never => {
    const builder = em.getDriver().createQueryBuilder(...args) as unknown as QueryBuilder<object>;
    builder.execute = (): never => {
      query = builder.getFormattedQuery();
      return Promise.resolve([]) as never;
    };
    return builder as never;
  };
  // A filter may run queries of its own on the EntityManager that it is given, so it gets the real one.
  const recorder = Object.assign(em.fork({ keepTransactionContext: true }), {
    driver,
    applyFilters: em.applyFilters.bind(em),
  });
  const fields = [...meta.primaryKeys, ...toOneRelations(meta).map(({ name }) => name)];
  await recorder.find(meta.class, {}, { fields: fields as never, cache: false, disableIdentityMap: false });
  return / (where|join) /.test(query!) ? query : undefined;
}

/** A query with the primary key of each row that `em.nativeUpdate` or `em.nativeDelete` would reach, if a filter applies. */
export async function writableRows(
  em: EntityManager,
  meta: EntityMetadata,
  action: 'update' | 'delete',
): Promise<string | undefined> {
  const condition = await em.applyFilters(meta.class as never, {}, {}, action);
  if (!condition || Reflect.ownKeys(condition).length === 0) return undefined;
  return em.createQueryBuilder(meta.class).select(meta.primaryKeys).where(condition).getFormattedQuery();
}

/** The text of such a query before and after the name of its own table, so that other rows can be put in its place. */
export function splitAtTable(query: string): string[] {
  return /^(.*? from) (?:"[^"]+"\.)?"[^"]+" (as .*)$/s.exec(query)!.slice(1);
}
