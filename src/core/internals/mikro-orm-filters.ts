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
  return / (where|join) /.test(query!) ? withJsonConditions(em, meta, query!) : undefined;
}

/**
 * MikroORM joins the target of a required relation to apply its filters, but loses their conditions on JSON on the way.
 * Such a target is joined once more, so that the row is hidden as it would be by a condition on a plain column.
 */
async function withJsonConditions(em: EntityManager, meta: EntityMetadata, query: string): Promise<string> {
  const [start, alias] = /^.*? from (?:"[^"]+"\.)?"[^"]+" as ("[^"]+")/s.exec(query)!;
  let joins = '';
  for (const { name, nullable, targetMeta, fieldNames, referencedColumnNames } of toOneRelations(meta)) {
    if (nullable || !query.includes(` on ${alias}."${fieldNames[0]}" = `)) continue;
    const passing = await passingRows(em, targetMeta!, 'read');
    if (!passing?.includes('->')) continue;
    const pairs = fieldNames.map(
      (field, index) => `${alias}."${field}" = "${name}_passing"."${referencedColumnNames[index]}"`,
    );
    joins += ` inner join (${passing}) as "${name}_passing" on ${pairs.join(' and ')}`;
  }
  return start + joins + query.slice(start.length);
}

/** A query with the primary key of each row that passes the entity's own filters for this action, if any applies. */
export async function passingRows(
  em: EntityManager,
  meta: EntityMetadata,
  action: 'read' | 'update' | 'delete',
): Promise<string | undefined> {
  // MikroORM 6 takes a class here too, but then passes over the filters that list their entities.
  const condition = await em.applyFilters((IS_MIKRO_ORM_7 ? meta.class : meta.className) as never, {}, {}, action);
  if (!condition || Reflect.ownKeys(condition).length === 0) return undefined;
  return em.createQueryBuilder(meta.class).select(meta.primaryKeys).where(condition).getFormattedQuery();
}

/** The text of such a query before and after the name of its own table, so that other rows can be put in its place. */
export function splitAtTable(query: string): string[] {
  return /^(.*? from) (?:"[^"]+"\.)?"[^"]+" (as .*)$/s.exec(query)!.slice(1);
}
