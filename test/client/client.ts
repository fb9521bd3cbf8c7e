import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { getOperationAST } from 'graphql';
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';
import { keepPages, possibleTypes, typePolicies } from '../../src/client';

/** Apollo Client as docs/frontend.md sets it up. `requests` counts what it sends over HTTP. */
export function connect(url: string, send: typeof fetch = fetch, keepsPages = true) {
  const socket = createClient({ url: url.replace(/^http/, 'ws'), webSocketImpl: WebSocket, retryAttempts: 0 });
  const counts = { requests: 0 };
  const http = new HttpLink({
    uri: url,
    async fetch(input, init) {
      counts.requests++;
      return send(input, init);
    },
  });
  const client = new ApolloClient({
    cache: new InMemoryCache({ typePolicies, possibleTypes }),
    link: ApolloLink.split(
      ({ query }) => getOperationAST(query)?.operation === 'subscription',
      new GraphQLWsLink(socket),
      keepsPages ? new ApolloLink(keepPages).concat(http) : http,
    ),
  });

  /** A query that stays active, as under a mounted component. */
  async function watch(query, variables = {}) {
    const observable = client.watchQuery<any>({ query, variables });
    let data;
    await new Promise((resolve, reject) =>
      observable.subscribe((result) => {
        if (result.error) reject(result.error);
        if (result.data && !result.partial) resolve((data = result.data));
      }),
    );
    return { observable, data: () => data };
  }

  async function close() {
    client.stop();
    await socket.dispose();
  }

  return { client, counts, watch, close };
}

export const names = (list) => (list.nodes ?? list.edges.map((edge) => edge.node)).map((node) => node.name).join(' ');
