import { ApolloServer, type GraphQLRequest, type GraphQLRequestListener, type GraphQLResponse } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import type { DocumentNode, FormattedExecutionResult, OperationDefinitionNode } from 'graphql';
import type { Services } from '../services';

/** What the route hands to Apollo for one request. */
export interface ApolloContext {
  /** Absent only where the request has no query, which Apollo refuses. */
  document: DocumentNode | undefined;
  mediaType: string;
  execute(operation: OperationDefinitionNode | undefined, request: GraphQLRequest): Promise<FormattedExecutionResult>;
}

const listener: GraphQLRequestListener<ApolloContext> = {
  async responseForOperation({ contextValue, operation, request, response }): Promise<GraphQLResponse> {
    // Spares Apollo a second negotiation.
    response.http.headers.set('content-type', contextValue.mediaType);
    const singleResult = await contextValue.execute(operation, request);
    return { http: response.http, body: { kind: 'single', singleResult } };
  },
};

/** Apollo speaks GraphQL over HTTP. Every option that it would take from NODE_ENV or APOLLO_* is fixed here. */
export async function startApollo({ runtime, logger }: Services): Promise<ApolloServer<ApolloContext>> {
  const apollo = new ApolloServer<ApolloContext>({
    schema: runtime.schema,
    logger,
    nodeEnv: 'production',
    introspection: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    persistedQueries: false,
    // The route has done both already: the first for cached responses too, the second within the limits.
    csrfPrevention: false,
    documentStore: null,
    stringifyResult: JSON.stringify,
    plugins: [
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
      {
        async requestDidStart(requestContext) {
          // Apollo neither parses nor validates a request that has its document.
          (requestContext as { document?: DocumentNode }).document = requestContext.contextValue.document;
          return listener;
        },
      },
    ],
  });
  await apollo.start();
  return apollo;
}
