import type { InMemoryCache } from '@apollo/client';
import { idOf, type Invalidation } from './invalidation';
import { statsIn, type Page } from './page';

const hasStats = (page: Page): boolean => statsIn({ ...page, ...page.long }).length > 0;

/** A record that was selected without its id could be any. */
function mayLeadTo(value: unknown, ids: (string | null)[]): boolean {
  const id = value === null ? null : idOf(value);
  return id === undefined || ids.includes(id);
}

/** Drops outdated entries. Apollo Client then fetches again the queries that watch them, and no others. */
export function evict(cache: InMemoryCache, invalidation: Invalidation, keep?: (storage: object) => boolean): void {
  for (const [cacheId, record] of Object.entries(cache.extract())) {
    const type = cacheId === 'ROOT_QUERY' ? 'Query' : record?.__typename;
    const rules = invalidation.filter(
      (rule) => rule.type === type && (rule.ids?.includes(record?.id as string) ?? true),
    );
    if (rules.length === 0) continue;
    if (rules.some((rule) => !rule.fields)) {
      cache.evict({ id: cacheId });
      continue;
    }

    const isOutdated = (storeKey: string): boolean =>
      rules.some(
        ({ fields, args, withStats, leadsTo }) =>
          fields?.includes(storeKey.split('(', 1)[0]) &&
          (args?.test(storeKey) ?? true) &&
          (!withStats || hasStats(record![storeKey] as unknown as Page)) &&
          (!leadsTo || mayLeadTo(record![storeKey], leadsTo)),
      );
    if (!Object.keys(record ?? {}).some(isOutdated)) continue;
    cache.modify({
      id: cacheId,
      fields: (value, { storeFieldName, storage, DELETE }) =>
        isOutdated(storeFieldName) && !keep?.(storage) ? DELETE : value,
    });
  }
}
