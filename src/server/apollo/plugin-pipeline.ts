import {
  HeaderMap,
  type ApolloServer,
  type ApolloServerPlugin,
  type GraphQLRequest,
  type GraphQLRequestContext,
  type GraphQLRequestListener,
  type HTTPGraphQLRequest,
  type HTTPGraphQLResponse,
} from '@apollo/server';
import type { IncomingHttpHeaders } from 'node:http';
import {
  getOperationAST,
  GraphQLError,
  locatedError,
  OperationTypeNode,
  type ExecutionResult,
  type FormattedExecutionResult,
  type GraphQLSchema,
} from 'graphql';
import type { Logger } from 'pino';
import {
  findFieldWatcher,
  replaceDocument,
  replaceExecutor,
  setDocument,
  setErrors,
  stopValidation,
} from '../internals/apollo-server';
import { describeError } from '../monitoring/logger';
import { logOperation, type RequestLog } from '../monitoring/request-log';
import type { Documents, Prepared } from '../operations/documents';
import { presentErrors } from '../operations/present-result';
import type { ResolvedRequest } from '../operations/resolved-request';
import { Refusal, statusOf, unknownOperation } from '../refusal';
import type { ServerSettings } from '../settings';
import { acceptPlugins } from './accept-plugins';
import { blameRequest, type PersistedQueries } from './persisted-queries';
import { startApollo } from './start-apollo';

/** What a transport hands to the pipeline for one request. */
export interface PluginCall {
  log: RequestLog;
  /** What the `context` hook made. */
  context: object | undefined;
  execute(request: ResolvedRequest): Promise<ExecutionResult>;
}

/** What is known of a call on its way through Apollo. */
interface Progress {
  call: PluginCall;
  document?: Prepared | { errors: GraphQLError[] };
  /** Stemma's own answer, as opposed to one that Apollo or a plugin gave. */
  result?: ExecutionResult;
  /** A plugin threw where Apollo expects no error, so Apollo has dropped the response. */
  crashed?: boolean;
}

interface Parts {
  schema: GraphQLSchema;
  documents: Documents;
  persistedQueries: PersistedQueries;
  settings: ServerSettings;
  logger: Logger;
}

/**
 * Apollo for a server with plugins. Every request takes all of Apollo's steps, so Apollo itself calls each hook.
 * Stemma steps in at three points: it judges the document, it executes the operation, and it words the errors.
 */
export class PluginPipeline {
  private apollo!: ApolloServer;
  private readonly progress = new WeakMap<HTTPGraphQLRequest, Progress>();

  private constructor(
    private readonly parts: Parts,
    private readonly plugins: ApolloServerPlugin[],
  ) {}

  static async start(parts: Parts, given: readonly object[]): Promise<PluginPipeline> {
    const pipeline = new PluginPipeline(parts, acceptPlugins(given));
    const { gateway, plugin } = replaceExecutor(parts.schema, (request) => pipeline.execute(request));
    const first: ApolloServerPlugin = {
      requestDidStart: async (request) => pipeline.errorHooks(request),
      unexpectedErrorProcessingRequest: async ({ requestContext }) => {
        pipeline.progressOf(requestContext).crashed = true;
      },
    };
    const last: ApolloServerPlugin = { requestDidStart: async (request) => pipeline.documentHooks(request) };
    pipeline.apollo = await startApollo(parts.logger, [plugin, first, ...pipeline.plugins, last], {
      gateway,
      persistedQueries: { cache: parts.persistedQueries },
      parseOptions: { maxTokens: parts.settings.maxTokens },
      ...stopValidation,
    });
    return pipeline;
  }

  stop(): Promise<void> {
    return this.apollo.stop();
  }

  async serveHttp(httpGraphQLRequest: HTTPGraphQLRequest, call: PluginCall): Promise<HTTPGraphQLResponse> {
    const progress: Progress = { call };
    this.progress.set(httpGraphQLRequest, progress);
    const context = async (): Promise<object> => call.context ?? {};
    const response = await this.apollo.executeHTTPGraphQLRequest({ httpGraphQLRequest, context });
    if (progress.crashed) throw crashError(progress);
    return response;
  }

  /** Plugins are shown an operation from a WebSocket as a POST, since Apollo allows a mutation only there. */
  async serveMessage(
    request: GraphQLRequest,
    headers: IncomingHttpHeaders,
    call: PluginCall,
  ): Promise<FormattedExecutionResult> {
    const http = { method: 'POST', headers: toHeaderMap(headers), search: '', body: request };
    const progress: Progress = { call };
    this.progress.set(http, progress);
    const { body } = await this.apollo
      .executeOperation({ ...request, http }, { contextValue: call.context })
      .catch((error: unknown) => Promise.reject(progress.crashed ? crashError(progress) : error));
    if (body.kind !== 'single') throw new Error('A plugin answered in parts, which Stemma cannot send.');
    return body.singleResult;
  }

  /** Tells the plugins of a request that was turned away before it could reach Apollo. Never rejects. */
  async reportRefusal(hook: 'contextCreationDidFail' | 'invalidRequestWasReceived', thrown: unknown): Promise<void> {
    const { logger, settings } = this.parts;
    const error = thrown instanceof Error ? thrown : locatedError(thrown, undefined);
    try {
      await Promise.all(this.plugins.map(async (plugin) => plugin[hook]?.({ error })));
    } catch (failure) {
      logger.error({ error: describeError(failure, settings) }, `a plugin's ${hook} failed`);
    }
  }

  private progressOf({ request }: GraphQLRequestContext<object>): Progress {
    return this.progress.get(request.http!)!;
  }

  /** As on any Apollo Server, only a document that is not remembered passes the parsing and validation hooks. */
  private documentHooks(request: GraphQLRequestContext<object>): GraphQLRequestListener<object> {
    const { documents } = this.parts;
    const progress = this.progressOf(request);
    return {
      async didResolveSource({ source }) {
        const known = (progress.document = documents.find(source));
        setDocument(request, known?.document);
      },
      ...replaceDocument(request, () => (progress.document = documents.prepare(request.source!))),
      async didResolveOperation({ operation }) {
        if (operation) logOperation(progress.call.log, operation);
      },
    };
  }

  /** These run ahead of the plugins' hooks, so that plugins see the original errors and the response as it is sent. */
  private errorHooks(request: GraphQLRequestContext<object>): GraphQLRequestListener<object> {
    const progress = this.progressOf(request);
    const { log } = progress.call;
    return {
      didEncounterErrors: async () => {
        blameRequest(request);
        if (!progress.document || !('errors' in progress.document)) return;
        // Apollo calls every fault of a document a syntax or validation error, even a limit that was exceeded.
        progress.result = progress.document;
        setErrors(request, progress.document.errors);
      },
      willSendResponse: async ({ errors, response: { body, http } }) => {
        if (!errors || body.kind !== 'single') return;
        body.singleResult.errors = presentErrors(this.parts, log, errors);
        // Apollo has moved `extensions.http` into the status and headers.
        for (const { extensions } of body.singleResult.errors) delete extensions?.http;
        const cause = progress.result?.data === undefined && progress.result?.errors?.[0];
        if (!cause || cause.extensions.http) return;
        http.status = statusOf(cause, log.errorCode);
        if (cause instanceof Refusal) for (const header of Object.entries(cause.headers)) http.headers.set(...header);
      },
    };
  }

  private async execute(apolloRequest: GraphQLRequestContext<object>): Promise<ExecutionResult> {
    const { source, contextValue, request } = apolloRequest;
    const { operationName, variables } = request;
    const progress = this.progressOf(apolloRequest);
    const prepared = progress.document as Prepared;
    const document = apolloRequest.document!;
    try {
      const operation = getOperationAST(document, operationName);
      if (!operation) throw unknownOperation(operationName);
      progress.result = await progress.call.execute({
        query: source!,
        operationName,
        variables,
        prepared: { ...prepared, document },
        operation,
        contextValue,
        needsGraphqlJs: document !== prepared.document || findFieldWatcher(contextValue) !== undefined,
      });
    } catch (error) {
      progress.result = { errors: [error instanceof GraphQLError ? error : locatedError(error, undefined)] };
    }
    return progress.result;
  }
}

export function toHeaderMap(headers: IncomingHttpHeaders, map: HeaderMap = new HeaderMap()): HeaderMap {
  for (const [name, value] of Object.entries(headers)) {
    if (value !== undefined) map.set(name, Array.isArray(value) ? value.join(', ') : value);
  }
  return map;
}

/** Apollo has logged the cause. The client must still learn whether its write stands. */
function crashError({ call, result }: Progress): GraphQLError {
  const code = 'INTERNAL_SERVER_ERROR';
  const wrote = Object.values(result?.data ?? {}).some((payload) => payload !== null);
  const committed =
    call.log.type === OperationTypeNode.MUTATION &&
    (wrote || result?.errors?.some(({ extensions }) => extensions.committed));
  return committed
    ? new GraphQLError('The write was committed, but a plugin failed after it.', { extensions: { code, committed } })
    : new GraphQLError('Internal server error', { extensions: { code } });
}
