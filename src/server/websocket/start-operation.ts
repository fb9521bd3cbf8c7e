import {
  getOperationAST,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLFormattedError,
} from 'graphql';
import type { SubscribePayload } from 'graphql-ws';
import type { RequestRecord } from '../monitoring/request-log';
import { checkVariableNesting } from '../operations/check-nesting';
import { present, presentErrors, runOperation } from '../operations/run-operation';
import { createUserContext } from '../operations/user-context';
import { limitExceeded, unavailable, unknownOperation } from '../refusal';
import type { Services } from '../services';
import type { Connection } from './connection';

export type Results = AsyncGenerator<ExecutionResult> | ExecutionResult;
type Started = { document: DocumentNode; results: Results } | { errors: readonly GraphQLFormattedError[] };

/** Starts an operation under the same rules as over HTTP. One that started counts in `connection.operations`. */
export async function startOperation(
  services: Services,
  connection: Connection,
  payload: SubscribePayload,
  record: RequestRecord,
): Promise<Started> {
  const { admission, settings } = services;
  let started: Started;
  try {
    if (++connection.operations > settings.maxSubscriptions) {
      throw limitExceeded(`A WebSocket may have ${settings.maxSubscriptions} operations open (--max-subscriptions).`);
    }
    if (admission.stopping) throw unavailable('The server is stopping.');
    admission.enter();
    // The place is given up a turn later, so that a stop does not close the socket before the result is written.
    started = await start(services, connection, payload, record).finally(() => setImmediate(admission.leave));
  } catch (error) {
    started = { errors: presentErrors(services, record, [error]) };
  }
  if ('errors' in started) connection.operations--;
  return started;
}

async function start(
  services: Services,
  connection: Connection,
  { query, operationName, variables }: SubscribePayload,
  record: RequestRecord,
): Promise<Started> {
  const { runtime, settings } = services;
  const principal = connection.principal!;
  record.actor = principal.subject;
  const prepared = services.documents.prepare(query);
  if ('errors' in prepared) return { errors: presentErrors(services, record, prepared.errors) };
  const { document } = prepared;
  const operation = getOperationAST(document, operationName);
  if (!operation) throw unknownOperation(operationName);
  record.type = operation.operation;
  record.operationName = operation.name?.value;
  checkVariableNesting(variables, settings);

  const user = await createUserContext(services, connection.headers, principal);
  // A socket has no header to carry a WAL position, so it reads its own writes from the primary.
  const request = { ...user, actor: principal.subject, primary: true, revision: false };
  if (operation.operation === OperationTypeNode.SUBSCRIPTION) {
    const args = { schema: runtime.schema, document, operationName, variableValues: variables };
    const results = await runtime.subscribe(args, request);
    if (Symbol.asyncIterator in results) return { document, results };
    return { errors: presentErrors(services, record, results.errors ?? []) };
  }

  const outcome = await runOperation(services, principal, prepared, variables ?? undefined, {
    ...request,
    operation,
    trace: settings.trace,
  });
  const result = present(services, record, outcome);
  if (result.data === undefined && result.errors) return { errors: result.errors };
  return { document, results: result as ExecutionResult };
}
