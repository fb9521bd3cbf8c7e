import type { ApolloServer, GraphQLRequest, GraphQLRequestListener, GraphQLResponse } from '@apollo/server';
import type { DocumentNode, FormattedExecutionResult, GraphQLSchema, OperationDefinitionNode } from 'graphql';
import type { Logger } from 'pino';
import { setDocument } from '../internals/apollo-server';
import { blameRequest, type PersistedQueries } from './persisted-queries';
import { startApollo } from './start-apollo';

/** What the route hands to Apollo for one request. */
export interface PlainCall {
  /** Absent only where the request has no query, which Apollo refuses. */
  document: DocumentNode | undefined;
  mediaType: string;
  execute(operation: OperationDefinitionNode | undefined, request: GraphQLRequest): Promise<FormattedExecutionResult>;
}

export type PlainApollo = ApolloServer<PlainCall>;

const listener: GraphQLRequestListener<PlainCall> = {
  didEncounterErrors: async (request) => blameRequest(request),
  async responseForOperation({ contextValue, operation, request, response }): Promise<GraphQLResponse> {
    // The route has chosen the media type already. Apollo would choose it again if the header were missing.
    response.http.headers.set('content-type', contextValue.mediaType);
    const singleResult = await contextValue.execute(operation, request);
    return { http: response.http, body: { kind: 'single', singleResult } };
  },
};

/** Apollo for a server without plugins. It reads the HTTP request and picks the operation, and skips its other steps. */
export function startPlainApollo(schema: GraphQLSchema, logger: Logger, cache: PersistedQueries): Promise<PlainApollo> {
  const requestDidStart = async (request: { contextValue: PlainCall }): Promise<typeof listener> => {
    setDocument(request, request.contextValue.document);
    return listener;
  };
  return startApollo<PlainCall>(logger, [{ requestDidStart }], { schema, persistedQueries: { cache } });
}
