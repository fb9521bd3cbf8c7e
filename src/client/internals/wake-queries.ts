import type { InMemoryCache } from '@apollo/client';

/** An `ObservableQuery`, with the private method by which Apollo Client tells it that the cache has changed. */
interface Query {
  scheduleNotify?(): void;
  getCurrentResult?(saveAsLastResult: false): { error?: unknown };
}

interface Watch {
  lastDiff?: { complete?: boolean };
  /** The query in Apollo Client 4, and an object that holds it in 3. */
  watcher?: Query & { observableQuery?: Query | null };
}

/**
 * Makes the active queries that lack a field fetch it. Apollo Client ignores an eviction while a query's `fetchMore` is
 * on its way, and does not look again afterwards unless the page changes what the query reads. It has no public way to
 * ask for that.
 */
export function wakeQueries(cache: InMemoryCache): void {
  // Later, when Apollo Client has written the page and counts the request as ended.
  setTimeout(() => {
    for (const { lastDiff, watcher } of (cache as unknown as { watches?: Set<Watch> }).watches ?? []) {
      const query = watcher?.observableQuery ?? watcher;
      if (lastDiff?.complete === false && !query?.getCurrentResult?.(false).error) query?.scheduleNotify?.();
    }
  });
}
