import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import type { SpawnedServer } from '../../support/cli';

/** Collects the names of the people who change from now on. There must be some history already. */
export async function watchPeople(server: SpawnedServer) {
  const { data } = await server.request('{ changes(last: 1) { pageInfo { endCursor } } }');
  const client = createClient({ url: server.url.replace('http', 'ws'), webSocketImpl: WebSocket, retryAttempts: 0 });
  const seen: unknown[] = [];
  client.subscribe<any>(
    {
      query: 'subscription ($after: String) { changed(after: $after) { node { ... on Person { name } } } }',
      variables: { after: data.changes.pageInfo.endCursor },
    },
    {
      next: (event) => seen.push(event.data?.changed.node?.name ?? event),
      error: (error) => seen.push(error),
      complete() {},
    },
  );
  return { seen, stop: () => client.dispose() };
}
