// What MikroORM 7 keeps on an EntityManager in private fields, or has that MikroORM 6 lacks.

import { QueryHelper, type EntityManager } from '@mikro-orm/postgresql';

/** The filters from `em.addFilter`. `applyFilters` shows them to a helper, as its second set, before it awaits anything. */
export function privateFiltersOf(em: EntityManager): object {
  const [anyEntity] = em.getMetadata();
  if (!anyEntity) return {};
  const sets: object[] = [];
  const { getActiveFilters } = QueryHelper;
  QueryHelper.getActiveFilters = (...args) => (sets.push(args[2]), []);
  try {
    void em.applyFilters(anyEntity.class as never, {}, {}, 'read');
  } finally {
    QueryHelper.getActiveFilters = getActiveFilters;
  }
  return sets[1];
}

interface WithSessionContext {
  getSessionContext?(): { role?: string; variables?: Record<string, unknown> } | undefined;
}

/** The role and variables for row-level security that `em.setSessionContext` or an `rls` filter has given `em`. */
export function sessionSettingsOf(em: EntityManager): Record<string, string> | undefined {
  const context = (em as WithSessionContext).getSessionContext?.();
  if (!context) return undefined;
  const settings = Object.entries({ ...context.variables, ...(context.role && { role: context.role }) });
  return Object.fromEntries(
    settings.map(([name, value]: [string, unknown]) => [
      name,
      value instanceof Date ? value.toISOString() : String(value),
    ]),
  );
}
