import { HeaderMap, type ApolloServerPlugin, type GraphQLRequestListener } from '@apollo/server';
import {
  execute,
  GraphQLError,
  isNonNullType,
  OperationTypeNode,
  type FieldNode,
  type GraphQLFormattedError,
  type GraphQLSchema,
} from 'graphql';
import { isGuardFailure } from '../core/errors/explain-failure';
import type { StemmaError } from '../core/errors/stemma-error';
import { checkParsedOperationNumbers } from '../core/json/check-numbers';
import { markCommitted } from '../core/operation/after-commit';
import { withCommits } from '../core/operation/as-of';
import { isAtomic } from '../core/operation/atomic';
import { runOperation, type Execute, type RunOutcome } from '../core/operation/lifecycle';
import { Operation, operationOf, type StemmaContext } from '../core/operation/operation';
import type { OperationOptions } from '../core/operation/operation-options';
import { sqlFailure } from '../database/failures';

/** For each batched HTTP request, the ends of its operations so far, and of its last mutation. */
const batches = new WeakMap<OperationOptions, { all: Promise<unknown>; mutation: Promise<unknown> }>();

/** The operations of a batch share one EntityManager, which can be in one transaction only. So a mutation runs alone. */
function inTurn(
  { options, caller }: Operation,
  isMutation: boolean,
  run: () => Promise<RunOutcome>,
): Promise<RunOutcome> {
  if (!caller.em) return run();
  const batch = batches.get(options) ?? { all: Promise.resolve(), mutation: Promise.resolve() };
  const outcome = (isMutation ? batch.all : batch.mutation).then(run);
  const all = Promise.allSettled([batch.all, outcome]);
  batches.set(options, { all, mutation: isMutation ? all : batch.mutation });
  return outcome;
}

const listener: GraphQLRequestListener<StemmaContext> = {
  // The operations of a batched HTTP request start from one context.
  didResolveOperation: async ({ contextValue, schema, document, operation, request }) => {
    contextValue.stemma = new Operation(operationOf(contextValue).options);
    const check = (): void => checkParsedOperationNumbers(schema, document, operation!, request.variables);
    contextValue.stemma.checkNumbers = check;
  },

  // Apollo executes a document once and answers with whatever came of it. An atomic mutation may have to run again, and
  // has no data if it is undone, so it is executed here instead.
  responseForOperation: async ({ schema, document, operation, request, contextValue }) => {
    if (!operation || !isAtomic(operation)) return null;
    const { stemma } = contextValue;
    const { operationName, variables: variableValues } = request;
    const start: Execute = () => execute({ schema, document, contextValue, operationName, variableValues });
    const { result } = await inTurn(stemma, true, () => runOperation(stemma, { operation }, start));
    const errors = result.errors?.map((error) => formatError(explainGuardFailure(stemma, error)));
    return {
      http: { headers: new HeaderMap() },
      body: { kind: 'single', singleResult: { data: result.data, ...(errors && { errors }) } },
    };
  },

  // Everything else is executed by Apollo, so the lifecycle is told to wait until Apollo is done.
  executionDidStart: async ({ operation, request, contextValue: { stemma } }) => {
    if (!operation) return undefined;
    const isMutation = operation.operation === OperationTypeNode.MUTATION;
    let finish!: () => void;
    let outcome!: Promise<unknown>;
    await new Promise<void>((started, reject) => {
      const waitForApollo: Execute = () =>
        new Promise((resolve) => {
          finish = (): void => resolve({});
          started();
        });
      const options = { operation, variables: request.variables, revision: false, abortable: false };
      outcome = inTurn(stemma, isMutation, () => runOperation(stemma, options, waitForApollo)).catch(reject);
    });
    const executionDidEnd = async (): Promise<void> => {
      finish();
      await outcome;
    };
    if (!isMutation) return { executionDidEnd };
    return {
      executionDidEnd,
      willResolveField: ({ info }) => void (info.path.prev || stemma.startField(info.path.key)),
    };
  },

  willSendResponse: async ({ operation, response: { body }, contextValue: { stemma } }) => {
    if (operation?.operation === OperationTypeNode.MUTATION && body.kind === 'single' && stemma)
      body.singleResult = withCommits(body.singleResult, stemma);
  },

  didEncounterErrors: async ({ errors, schema, operation, contextValue: { stemma } }) => {
    if (operation?.operation !== OperationTypeNode.MUTATION) return;
    for (const error of errors) explainGuardFailure(stemma, error);
    markCommitted(errors, stemma.written, !errors.some((error) => takesAllData(schema, error)));
  },
};

/** Apollo tells of errors before the data, so this goes by whether the failed field of the mutation may be null. */
function takesAllData(schema: GraphQLSchema, { path, nodes }: GraphQLError): boolean {
  if (path?.length !== 1) return false;
  return isNonNullType(schema.getMutationType()!.getFields()[(nodes![0] as FieldNode).name.value]?.type);
}

/** Gives a guard's refusal of the application's own flush the code and the message that Stemma's writes have. */
function explainGuardFailure(operation: Operation, error: GraphQLError): GraphQLError {
  const failure = sqlFailure(error.originalError);
  if (!failure || !isGuardFailure(failure)) return error;
  const explained = operation.explain(failure) as StemmaError;
  const { message, extensions, stack } = explained;
  return Object.assign(error, { message, extensions, stack, originalError: explained });
}

/** Apollo does not format a plugin's response, so what the user's `formatError` might hide is hidden here. */
function formatError(error: GraphQLError): GraphQLFormattedError {
  if (!error.originalError || error.originalError instanceof GraphQLError) return error.toJSON();
  return { ...error.toJSON(), message: 'Internal server error', extensions: { code: 'INTERNAL_SERVER_ERROR' } };
}

export const apolloPlugin: ApolloServerPlugin<StemmaContext> = { requestDidStart: async () => listener };
