import type { InMemoryCache } from '@apollo/client';
import { findLoaded, noteField, type LoadedList } from './loaded-lists';
import { findLists, hasArgument, resize, type Request } from './resize-lists';
import { separatePast } from './separate-past';
import { invalidationCount, repeatInvalidations } from './tracking';
import { wakeQueries } from './internals/wake-queries';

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
  const fields = findLists(asked.query);
  if (fields.length === 0) return forward(operation);
  for (const field of fields) noteField(cache, field);
  const continues = fields.some((field) =>
    ['after', 'before'].some((name) => hasArgument(field, name, asked.variables)),
  );
  const loaded = (): (LoadedList | undefined)[] => fields.map((field) => findLoaded(cache, field, asked.variables));

  const send = (): Results => {
    const spans = loaded().map((list) => list?.span ?? 0);
    const request = fields.reduce(
      (all, field, index) => (spans[index] ? resize(all, field, spans[index]) : all),
      asked,
    );
    const sentAt = invalidationCount(cache);
    const inspect = ({ errors }: Result): Results | undefined => {
      if (request !== asked && errors?.[0]?.extensions?.code === 'LIMIT_EXCEEDED') {
        // Pages that the server gave one by one may be too much for one response. The first page is better than an error.
        for (const list of loaded()) if (list) list.span = undefined;
        return send();
      }
      // A further page has come in the meantime, and this response would take it away again.
      if (loaded().some((list, index) => (list?.span ?? 0) > spans[index])) return send();
      // `fetchMore` and `refetch` do not read the cache first, so the policies cannot tell that a change overtook them.
      repeatInvalidations(cache, sentAt);
      return undefined;
    };
    return onResult(
      forward(Object.assign(operation, request)) as Results,
      inspect,
      () => continues && wakeQueries(cache),
    );
  };
  return send() as Observable;
}

/** Shows a result to `inspect` before it is passed on. If that returns other results, they take its place. */
function onResult(results: Results, inspect: (result: Result) => Results | undefined, onEnd: () => void): Results {
  // Apollo Client 3 and 4 have different classes of Observable, and this folder imports neither.
  const Observable = results.constructor as new (start: (observer: Observer) => () => void) => Results;
  return new Observable((observer) => {
    let second: { unsubscribe(): void } | undefined;
    const first = results.subscribe({
      next(result) {
        second ??= inspect(result)?.subscribe(observer);
        if (!second) observer.next(result);
      },
      error: (error) => observer.error(error),
      complete: () => second ?? observer.complete(),
    });
    return () => {
      first.unsubscribe();
      second?.unsubscribe();
      onEnd();
    };
  });
}
