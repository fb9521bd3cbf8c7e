import type { GraphQLRequestContext } from '@apollo/server';
import { LRUCache } from 'lru-cache';

interface Operation {
  query?: unknown;
  extensions?: { persistedQuery?: { sha256Hash?: unknown } };
}

/** Apollo puts this before each hash. */
const prefix = 'apq:';

/**
 * The store of automatic persisted queries. Apollo checks a query's hash, and stores the query only once it has proved
 * valid. A client whose query has been dropped is told so, and sends it again.
 */
export class PersistedQueries {
  private readonly queries = new LRUCache<string, string>({
    max: 5000,
    maxSize: 16 * 2 ** 20,
    sizeCalculation: (query) => 2 * query.length,
  });

  /** The text that an operation holds, or names by its hash. The operation has not been checked yet. */
  queryOf(operation: unknown): string | undefined {
    const { query, extensions } = (operation ?? {}) as Operation;
    if (query !== undefined) return typeof query === 'string' && query !== '' ? query : undefined;
    const hash = extensions?.persistedQuery?.sha256Hash;
    return typeof hash === 'string' ? this.queries.get(prefix + hash) : undefined;
  }

  async get(key: string): Promise<string | undefined> {
    return this.queries.get(key);
  }

  async set(key: string, query: string): Promise<void> {
    this.queries.set(key, query);
  }

  async delete(key: string): Promise<void> {
    this.queries.delete(key);
  }
}

/** Apollo gives no code to a wrong hash or version, which would then pass for a fault of the server. */
export function blameRequest({ source, errors }: Pick<GraphQLRequestContext<object>, 'source' | 'errors'>): void {
  if (source === undefined) for (const { extensions } of errors ?? []) extensions.code ??= 'BAD_REQUEST';
}
