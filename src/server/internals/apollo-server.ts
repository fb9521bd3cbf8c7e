import type {
  ApolloServerOptions,
  ApolloServerPlugin,
  GraphQLRequestContext,
  GraphQLRequestListener,
} from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { GraphQLError, type DocumentNode, type ExecutionResult, type GraphQLSchema } from 'graphql';

// What Stemma needs of Apollo Server beyond its documentation. test/server/internals.test.ts holds each point.

type ApolloRequest = GraphQLRequestContext<object>;
type Gateway = NonNullable<ApolloServerOptions<object>['gateway']>;

/** Apollo neither parses nor validates a request that already has its document. */
export function setDocument(request: object, document: DocumentNode | undefined): void {
  (request as { document?: DocumentNode }).document = document;
}

/** Plugins read the errors of a request from this property, which Apollo declares as read-only. */
export function setErrors(request: ApolloRequest, errors: readonly GraphQLError[]): void {
  (request as { errors?: readonly GraphQLError[] }).errors = errors;
}

/** Switches off each plugin that Apollo would install by itself, unless `plugins` has it: Apollo refuses both at once. */
export function disableDefaultPlugins(plugins: readonly object[]): ApolloServerPlugin[] {
  const idOf = (plugin: object): unknown => (plugin as { __internal_plugin_id__?: string }).__internal_plugin_id__;
  return [
    ApolloServerPluginCacheControlDisabled(),
    ApolloServerPluginInlineTraceDisabled(),
    ApolloServerPluginLandingPageDisabled(),
    ApolloServerPluginSchemaReportingDisabled(),
    ApolloServerPluginUsageReportingDisabled(),
  ].filter((disabled) => !plugins.some((plugin) => idOf(plugin) === idOf(disabled)));
}

/**
 * Makes Apollo call `execute` in place of graphql-js, between the plugins' execution hooks. Only a gateway can replace
 * the executor. A gateway is given a copy of the request, so `plugin` notes the original under `metrics`, an object
 * that the two share.
 */
export function replaceExecutor(
  schema: GraphQLSchema,
  execute: (request: ApolloRequest) => Promise<ExecutionResult>,
): { gateway: Gateway; plugin: ApolloServerPlugin } {
  const requests = new WeakMap<object, ApolloRequest>();
  return {
    gateway: {
      onSchemaLoadOrUpdate(announce) {
        announce({ apiSchema: schema } as Parameters<typeof announce>[0]);
        return () => undefined;
      },
      load: async () => ({ executor: ({ metrics }) => execute(requests.get(metrics)!) }),
      stop: async () => undefined,
    },
    plugin: { requestDidStart: async (request) => void requests.set(request.metrics, request) },
  };
}

/**
 * When a plugin has `willResolveField`, Apollo hides a function on the context value, and its wrappers around the
 * resolvers call that. This returns the function under its key, in an object that can be spread into another context.
 */
export function findFieldWatcher(contextValue: object): object | undefined {
  const key = Object.getOwnPropertySymbols(contextValue).find(
    ({ description }) => description === 'apolloServerExecutionDispatcherWillResolveField',
  );
  return key && { [key]: Reflect.get(contextValue, key) };
}

const refusedDocuments = new WeakSet<DocumentNode>();

/**
 * Apollo must not validate a document that Stemma has refused, since that may take minutes. This rule reports an error
 * at the document's first node, and with `maxErrors: 0` graphql-js gives up at the first error.
 */
export const stopValidation = {
  validationOptions: { maxErrors: 0 },
  validationRules: [
    (context) => ({
      Document(document): void {
        if (refusedDocuments.has(document)) context.reportError(new GraphQLError('Refused'));
      },
    }),
  ],
} satisfies Partial<ApolloServerOptions<object>>;

/**
 * Lets Apollo call the parsing and validation hooks, but with the document or the errors that `read` gives. It needs
 * `stopValidation`, and belongs to the last plugin, because Apollo calls the end hooks in reverse order.
 */
export function replaceDocument(
  request: ApolloRequest,
  read: () => { document: DocumentNode } | { errors: readonly GraphQLError[] },
): GraphQLRequestListener<object> {
  let errors: readonly GraphQLError[] | undefined;
  return {
    async parsingDidStart() {
      const verdict = read();
      if ('errors' in verdict) errors = verdict.errors;
      return async () => {
        if ('document' in verdict) setDocument(request, verdict.document);
        else if (request.document) refusedDocuments.add(request.document);
      };
    },
    validationDidStart: async () => async (found) => {
      if (errors) (found as GraphQLError[]).splice(0, Infinity, ...errors);
    },
  };
}
