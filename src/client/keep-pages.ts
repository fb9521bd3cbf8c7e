import type { InMemoryCache } from '@apollo/client';
import { findLoaded, noteField, type LoadedList } from './loaded-lists';
import { findLists, hasArgument, resize, type Request } from './resize-lists';
import { separatePast } from './separate-past';
import { invalidationCount, repeatInvalidations } from './tracking';

/** What `keepPages` needs of an operation. Apollo Client 4 gives it the client, and 3 has the cache in its context. */
interface LinkOperation extends Request {
  client?: { cache: object };
  getContext(): object;
}

interface Result {
  errors?: readonly { extensions?: { code?: unknown } }[];
}

interface Observer {
  next(result: Result): void;
  error(error: unknown): void;
  complete(): void;
}

interface Results {
  subscribe(observer: Observer): { unsubscribe(): void };
}

/**
 * A link that keeps the pages that were loaded. When a query is fetched again, it asks for all of them at once.
 *
 * @example
 * ```ts
 * import { ApolloLink, HttpLink } from '@apollo/client';
 * import { keepPages } from 'stemma-graphql/client';
 *
 * const link = ApolloLink.from([new ApolloLink(keepPages), new HttpLink({ uri: '/graphql' })]);
 * ```
 */
export function keepPages<Operation extends LinkOperation, Observable>(
  operation: Operation,
  forward: (operation: Operation) => Observable,
): Observable {
  const cache = (operation.client ?? (operation.getContext() as { cache?: object })).cache as InMemoryCache | undefined;
  if (!cache) return forward(operation);
  // Apollo Client 3 may write a first result without reading the cache, so no policy has had the chance to do this.
  separatePast(cache);
  const asked: Request = { query: operation.query, variables: operation.variables };
  const kept: LoadedList[] = [];
  let continues = false;
  for (const field of findLists(asked.query)) {
    noteField(cache, field);
    continues ||= ['after', 'before'].some((name) => hasArgument(field, name, asked.variables));
    const list = findLoaded(cache, field, asked.variables);
    if (!list?.span) continue;
    kept.push(list);
    Object.assign(operation, resize(operation, field, list.span));
  }
  if (kept.length === 0 && !continues) return forward(operation);

  const sentAt = invalidationCount(cache);
  return onResult(forward(operation) as Results, ({ errors }) => {
    // `fetchMore` does not read the cache first, so the policies cannot tell that a change has overtaken its page.
    if (continues) repeatInvalidations(cache, sentAt);
    if (kept.length === 0 || errors?.[0]?.extensions?.code !== 'LIMIT_EXCEEDED') return undefined;
    // Pages that the server gave one by one may be too much for one response. The first page is better than an error.
    for (const list of kept) list.span = undefined;
    return forward(Object.assign(operation, asked)) as Results;
  }) as Observable;
}

/** Shows a result to `inspect` before it is passed on. If that returns other results, they take its place. */
function onResult(results: Results, inspect: (result: Result) => Results | undefined): Results {
  // Apollo Client 3 and 4 have different classes of Observable, and this folder imports neither.
  const Observable = results.constructor as new (start: (observer: Observer) => () => void) => Results;
  return new Observable((observer) => {
    let second: { unsubscribe(): void } | undefined;
    const first = results.subscribe({
      next(result) {
        second = inspect(result)?.subscribe(observer);
        if (!second) observer.next(result);
      },
      error: (error) => observer.error(error),
      complete: () => second ?? observer.complete(),
    });
    return () => {
      first.unsubscribe();
      second?.unsubscribe();
    };
  });
}
