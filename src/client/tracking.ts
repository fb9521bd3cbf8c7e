// Knows when each cached field was asked for and written, to settle two questions that eviction alone cannot:
// whether a payload has just brought a field up to date, and whether a response left the server before a change.
import type { FieldFunctionOptions, FieldPolicy, InMemoryCache } from '@apollo/client';
import { evict } from './evict';
import type { Invalidation } from './invalidation';
import { separatePast } from './separate-past';

/** Kept in the `storage` that Apollo Client gives each field of each record. */
interface FieldState {
  /** The `variables` of the last write. Apollo Client makes that object anew for each write, so it identifies one. */
  write?: object;
  /** The number of invalidations there had been when a read first found the field missing, which starts a fetch. */
  missedAt?: number;
}

interface CacheState {
  count: number;
  recent: { number: number; time: number; invalidation: Invalidation }[];
  lastWrite?: object;
  repeatAfter?: number;
}

/** Longer than a response is expected to be on its way. */
const rememberMs = 30_000;

const cacheStates = new WeakMap<InMemoryCache, CacheState>();

function stateOf(cache: InMemoryCache): CacheState {
  const state = cacheStates.get(cache) ?? { count: 0, recent: [] };
  cacheStates.set(cache, state);
  return state;
}

export function invalidationCount(cache: InMemoryCache): number {
  return stateOf(cache).count;
}

/** Apollo Client does not tell a merge function this. Its optimistic layers are the stores that have a parent. */
function isOptimisticWrite(cache: InMemoryCache): boolean {
  return (cache as unknown as { data?: { parent?: object } }).data?.parent !== undefined;
}

/** Call while a mutation's result or a change is being written. What that same result holds stays in the cache. */
export function invalidate({ cache, variables }: FieldFunctionOptions, invalidation: Invalidation): void {
  // Nothing has changed on the server yet, and a query with a field missing would not show the optimistic result.
  if (isOptimisticWrite(cache)) return;
  const state = stateOf(cache);
  const time = Date.now();
  state.recent = state.recent.filter((entry) => entry.time > time - rememberMs);
  state.recent.push({ number: ++state.count, time, invalidation });

  // In an operation with several mutation fields, a later one may have outdated the payload of an earlier one.
  const isFirstField = state.lastWrite !== variables;
  state.lastWrite = variables;
  evict(cache, invalidation, (field: FieldState) => isFirstField && field.write === variables);
}

/** A response that was on its way during a change may predate it, so that change is applied once more on top. */
export function repeatInvalidations(cache: InMemoryCache, after: number): void {
  const state = stateOf(cache);
  if (after >= state.count) return;
  const isScheduled = state.repeatAfter !== undefined;
  state.repeatAfter = Math.min(after, state.repeatAfter ?? after);
  if (isScheduled) return;
  // Later, because Apollo Client would join a fetch started now to the one that is just ending.
  setTimeout(() => {
    const missed = state.recent.filter((entry) => entry.number > (state.repeatAfter ?? 0));
    const invalidation = missed.flatMap((entry) => entry.invalidation);
    state.repeatAfter = undefined;
    cache.batch({ update: () => evict(cache, invalidation) });
  });
}

export function tracked<Value>(policy: FieldPolicy<Value>): FieldPolicy<Value> {
  return {
    keyArgs: policy.keyArgs,
    read(existing, options) {
      // A cache that was set up without this must not mix the past into the present either.
      separatePast(options.cache);
      const field: FieldState = options.storage;
      // Without `field`, it is a policy looking for further pages, and no query is waiting.
      if (existing === undefined && options.field) field.missedAt ??= invalidationCount(options.cache);
      return policy.read ? policy.read(existing, options) : existing;
    },
    merge(existing, incoming, options) {
      const field: FieldState = options.storage;
      if (field.missedAt !== undefined) repeatInvalidations(options.cache, field.missedAt);
      field.missedAt = undefined;
      field.write = options.variables;
      return typeof policy.merge === 'function' ? policy.merge(existing, incoming, options) : incoming;
    },
  };
}
