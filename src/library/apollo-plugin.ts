import { HeaderMap, type ApolloServerPlugin, type GraphQLRequestListener } from '@apollo/server';
import { GraphQLError, OperationTypeNode, execute, type GraphQLFormattedError } from 'graphql';
import { isAtomic } from '../graph/atomic';
import { operationOf } from '../graph/define-field';
import { Operation, type StemmaContext } from '../graph/operation';
import { runMutation } from '../graph/run-operation';

const listener: GraphQLRequestListener<StemmaContext> = {
  // The operations of a batched HTTP request start from one context.
  didResolveOperation: async ({ contextValue }) => {
    contextValue.stemma = new Operation(operationOf(contextValue).options);
  },

  responseForOperation: async ({ schema, document, operation, request, contextValue }) => {
    if (!operation || !isAtomic(operation)) return null;
    const { operationName, variables: variableValues } = request;
    const start = (): ReturnType<typeof execute> =>
      execute({ schema, document, contextValue, operationName, variableValues });
    const { result } = await runMutation(contextValue.stemma, start, { atomic: true });
    const singleResult = { data: result.data, ...(result.errors && { errors: result.errors.map(formatError) }) };
    return { http: { headers: new HeaderMap() }, body: { kind: 'single', singleResult } };
  },

  executionDidStart: async ({ operation, contextValue: { stemma } }) => {
    if (operation?.operation === OperationTypeNode.MUTATION) {
      // The user's own mutations may write without Stemma's knowing.
      return { willResolveField: ({ info }) => void (info.path.prev || stemma.renew()) };
    }
    const snapshot = (stemma.session = stemma.options.database.snapshot({ revision: false }));
    return { executionDidEnd: async () => snapshot.end() };
  },
};

/** Apollo does not format a plugin's response, so what the user's `formatError` might hide is hidden here. */
function formatError(error: GraphQLError): GraphQLFormattedError {
  if (!error.originalError || error.originalError instanceof GraphQLError) return error.toJSON();
  return { ...error.toJSON(), message: 'Internal server error', extensions: { code: 'INTERNAL_SERVER_ERROR' } };
}

export const apolloPlugin: ApolloServerPlugin<StemmaContext> = { requestDidStart: async () => listener };
