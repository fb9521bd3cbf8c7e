import { getOperationAST, OperationTypeNode, type ExecutionResult, type FormattedExecutionResult } from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import type { PluginCall, PluginPipeline } from '../apollo/plugin-pipeline';
import { findFieldWatcher } from '../internals/apollo-server';
import type { Variables } from '../internals/graphql-jit';
import type { StartedOperation } from '../internals/graphql-ws';
import { logOperation, type RequestLog } from '../monitoring/request-log';
import { checkRequestValues } from '../operations/check-request-values';
import { executeOperation } from '../operations/execute-operation';
import { presentErrors, presentResult } from '../operations/present-result';
import type { ResolvedRequest } from '../operations/resolved-request';
import { createUserContext, type UserContext } from '../operations/user-context';
import { limitExceeded, unavailable, unknownOperation } from '../refusal';
import { pluginsOf, type Services } from '../services';
import type { ClientSocket } from './client-socket';

/** One `subscribe` message of the protocol, which may hold any kind of operation. */
interface SocketCall {
  client: ClientSocket;
  payload: SubscribePayload;
  /** The payload's variables from `parseMarkingLongNumbers`, if it has such a number. */
  marked: Variables | undefined;
  log: RequestLog;
}

/** Starts an operation under the same rules as over HTTP. One that started counts in `client.operations`. */
export async function startOperation(services: Services, call: SocketCall): Promise<StartedOperation> {
  const { client, log } = call;
  const plugins = pluginsOf(services);
  let started: StartedOperation;
  let admitted = false;
  try {
    admit(services, client);
    admitted = true;
    log.actor = client.principal!.subject;
    started = await (plugins ? startWithPlugins(services, plugins, call) : startPlainly(services, call));
  } catch (error) {
    if (!admitted) await plugins?.reportRefusal('invalidRequestWasReceived', error);
    started = { errors: presentErrors(services, log, [error]) };
  }
  // A server that is stopping closes the sockets when the last request leaves, so leave after the result is written.
  if (admitted) setImmediate(services.admission.leave);
  if ('errors' in started) client.operations--;
  return started;
}

function admit({ admission, settings }: Services, client: ClientSocket): void {
  if (++client.operations > settings.maxSubscriptions) {
    throw limitExceeded(`A WebSocket may have ${settings.maxSubscriptions} operations open (--max-subscriptions).`);
  }
  if (admission.stopping) throw unavailable('The server is stopping.');
  admission.enter();
}

async function startPlainly(services: Services, call: SocketCall): Promise<StartedOperation> {
  const { client, log } = call;
  const { query, operationName, variables } = call.payload;
  const prepared = services.documents.prepare(query);
  if ('errors' in prepared) return { errors: presentErrors(services, log, prepared.errors) };
  const operation = getOperationAST(prepared.document, operationName);
  if (!operation) throw unknownOperation(operationName);
  logOperation(log, operation);

  const user = await createUserContext(services, client.headers, client.principal!);
  const request = { query, operationName, variables: variables ?? undefined, prepared, operation };
  const results = await run(services, call, user, request);
  const presentEvent = (result: ExecutionResult): FormattedExecutionResult => presentResult(services, log, result);
  return Symbol.asyncIterator in results ? { events: results, presentEvent } : withOneResult(presentEvent(results));
}

/**
 * Plugins expect one response to a request. So the start of a subscription is a request with an empty response, and
 * each event is shown to them as a further request.
 */
async function startWithPlugins(
  services: Services,
  plugins: PluginPipeline,
  call: SocketCall,
): Promise<StartedOperation> {
  const { client, log } = call;
  const { query, operationName, variables, extensions } = call.payload;
  const user = await createUserContext(services, client.headers, client.principal!).catch(async (error: unknown) => {
    await plugins.reportRefusal('contextCreationDidFail', error);
    throw error;
  });
  const serve = (execute: PluginCall['execute']): Promise<FormattedExecutionResult> =>
    plugins
      .serveMessage(
        {
          query,
          operationName: operationName ?? undefined,
          variables: variables ?? undefined,
          extensions: extensions ?? undefined,
        },
        client.headers,
        { log, context: user.context, execute },
      )
      .catch((error: unknown) => ({ errors: presentErrors(services, log, [error]) }));

  let events: AsyncGenerator<ExecutionResult> | undefined;
  const result = await serve(async (request) => {
    const results = await run(services, call, user, request);
    if (!(Symbol.asyncIterator in results)) return results;
    events = results;
    return {};
  });
  if (events && !result.errors) return { events, presentEvent: (event) => serve(async () => event) };
  await events?.return(undefined);
  return withOneResult(result);
}

async function run(
  services: Services,
  { client, marked }: SocketCall,
  user: UserContext,
  request: ResolvedRequest,
): Promise<AsyncGenerator<ExecutionResult> | ExecutionResult> {
  const { runtime } = services;
  const { prepared, operation, operationName, variables, contextValue } = request;
  const principal = client.principal!;
  checkRequestValues(services, request, marked);
  // A message has no header that could carry a WAL position. To see its own writes, a socket reads from the primary.
  const options = { ...user, primary: true, revision: false };
  if (operation.operation !== OperationTypeNode.SUBSCRIPTION) {
    return (await executeOperation(services, principal, request, options)).result;
  }
  if (contextValue) options.context = { ...contextValue, ...findFieldWatcher(contextValue) };
  const args = { schema: runtime.schema, document: prepared.document, operationName, variableValues: variables };
  return runtime.subscribe(args, { ...options, actor: principal.subject });
}

function withOneResult(result: FormattedExecutionResult): StartedOperation {
  return result.data === undefined && result.errors ? { errors: result.errors } : { result };
}
