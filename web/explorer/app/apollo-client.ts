import { ApolloClient, ApolloLink, CombinedGraphQLErrors, HttpLink, InMemoryCache, ServerError } from '@apollo/client';
import { BatchHttpLink } from '@apollo/client/link/batch-http';
import { ErrorLink } from '@apollo/client/link/error';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { createClient } from 'graphql-ws';
import { keepPages, possibleTypes, typePolicies } from '../../../src/client';
import { httpUrl, webSocketUrl } from '../../shared/endpoint';
import { authorization } from '../../shared/token';

function isUnauthenticated(error: unknown): boolean {
  if (ServerError.is(error)) return error.statusCode === 401;
  return (
    CombinedGraphQLErrors.is(error) && error.errors.some(({ extensions }) => extensions?.code === 'UNAUTHENTICATED')
  );
}

export function createApolloClient(onUnauthenticated: () => void): ApolloClient {
  // useLiveChanges reconnects, as it has to catch up first.
  const webSocket = createClient({ url: webSocketUrl, connectionParams: authorization(), retryAttempts: 0 });
  const http = { uri: httpUrl, headers: authorization() };
  return new ApolloClient({
    cache: new InMemoryCache({ typePolicies, possibleTypes }),
    link: new ErrorLink(({ error }) => (isUnauthenticated(error) ? onUnauthenticated() : undefined)).split(
      ({ operationType }) => operationType === 'subscription',
      new GraphQLWsLink(webSocket),
      // The queries that one change outdates go out as one request.
      new ApolloLink(keepPages).split(
        ({ operationType }) => operationType === 'query',
        new BatchHttpLink(http),
        new HttpLink(http),
      ),
    ),
  });
}
