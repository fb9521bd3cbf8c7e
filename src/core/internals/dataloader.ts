import type { CacheMap } from 'dataloader';

/**
 * A DataLoader's cache with these values in it. `prime` would wrap each in a promise, which `load` then has to unwrap,
 * and that is a large part of a nested query's work. DataLoader also accepts a bare value, unless it is falsy.
 */
export function cacheOf(keys: (string | null)[], values: unknown[]): CacheMap<string, Promise<unknown>> {
  const cache = new Map<string, unknown>();
  keys.forEach((key, index) => key !== null && cache.set(key, values[index] || Promise.resolve(values[index])));
  return cache as Map<string, Promise<unknown>>;
}
