import {
  GraphQLError,
  parse,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLFormattedError,
  type GraphQLSchema,
} from 'graphql';
import type { ServerOptions, SubscribePayload } from 'graphql-ws';

// What Stemma needs of graphql-ws beyond its documentation. test/server/internals.test.ts holds each point.

/** A subscription's results, with the functions that make them ready for the client. */
export interface EventStream {
  events: AsyncGenerator<ExecutionResult>;
  presentEvent(event: ExecutionResult): FormattedExecutionResult | Promise<FormattedExecutionResult>;
}

/** An operation that was refused, that has its one result, or that goes on. */
export type StartedOperation =
  { errors: readonly GraphQLFormattedError[] } | { result: FormattedExecutionResult } | EventStream;

/** graphql-ws wants a document, but only to choose between `execute` and `subscribe`. It takes a stream from either. */
const document = parse('{ __typename }');

/**
 * The hooks that let Stemma run each operation itself. graphql-ws closes the whole socket when `execute` or
 * `subscribe` throws, and only `onSubscribe` can refuse one operation. So `start` runs there, and its results travel
 * to `execute` as the context value. `end` is called for each operation that was not refused.
 */
export function operationHooks<Extra>(
  schema: GraphQLSchema,
  start: (extra: Extra, id: string, payload: SubscribePayload) => Promise<StartedOperation>,
  end: (extra: Extra, started: StartedOperation) => void,
): ServerOptions<Record<string, unknown> | undefined, Extra> {
  // Every hook of one operation gets the same payload object. Its id will not do, since a client may use an id again
  // while the earlier operation is still ending.
  const operations = new WeakMap<SubscribePayload, StartedOperation>();

  return {
    async onSubscribe({ extra }, id, payload) {
      const started = await start(extra, id, payload);
      operations.set(payload, started);
      // graphql-ws knows a refusal by its GraphQLErrors. `onError` then gives it the errors to send.
      if ('errors' in started) return [new GraphQLError('Refused')];
      const contextValue = 'events' in started ? started.events : started.result;
      return { schema, document, contextValue };
    },
    execute: ({ contextValue }) => contextValue as ExecutionResult,
    onNext(_context, _id, payload, _args, result) {
      const started = operations.get(payload)!;
      return 'events' in started ? started.presentEvent(result) : result;
    },
    async onError(_context, _id, payload, errors) {
      const started = operations.get(payload)!;
      if (!('events' in started)) return 'errors' in started ? started.errors : undefined;
      // graphql-ws wraps what a subscription throws, and the wrapper would hide the error's code.
      const thrown = errors.map((error) => (error.originalError instanceof GraphQLError ? error.originalError : error));
      return (await started.presentEvent({ errors: thrown })).errors;
    },
    onComplete: ({ extra }, _id, payload) => end(extra, operations.get(payload)!),
  };
}
