import { ApolloClient, ApolloLink, CombinedGraphQLErrors, HttpLink, InMemoryCache, ServerError } from '@apollo/client';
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
  return new ApolloClient({
    cache: new InMemoryCache({ typePolicies, possibleTypes }),
    link: new ErrorLink(({ error }) => (isUnauthenticated(error) ? onUnauthenticated() : undefined)).split(
      ({ operationType }) => operationType === 'subscription',
      new GraphQLWsLink(webSocket),
      new ApolloLink(keepPages).concat(new HttpLink({ uri: httpUrl, headers: authorization() })),
    ),
  });
}
