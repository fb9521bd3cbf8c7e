import type { IncomingHttpHeaders } from 'node:http';
import { HeaderMap, type ApolloServer } from '@apollo/server';
import { OperationTypeNode } from 'graphql';
import type { Outcome } from '../../graph/runtime';
import type { Principal } from '../access/principal';
import { checkVariableNesting } from '../operations/check-nesting';
import { present, runOperation } from '../operations/run-operation';
import type { UserContext } from '../operations/user-context';
import { badRequest, unknownOperation } from '../refusal';
import type { Services } from '../services';
import type { ApolloContext } from './apollo';
import { readIdempotency } from './idempotency';
import { send, sendErrors, statusOf, toBody, type Reply } from './respond';

/** A request that has passed the access checks and missed the cache. */
interface Call {
  method: string;
  headers: IncomingHttpHeaders;
  /** The body of a POST, or the query string of a GET. */
  text: string;
  mediaType: string;
  principal: Principal;
  user: UserContext;
  view: string | undefined;
  readAfter: string | undefined;
  cacheKey: string | undefined;
}

/** The route has dealt with every header that Apollo would read. */
const noHeaders = new HeaderMap();

export async function executeRequest(
  services: Services,
  apollo: ApolloServer<ApolloContext>,
  call: Call,
  reply: Reply,
): Promise<void> {
  const { method, text, principal, mediaType } = call;
  const { record } = reply;
  const body = method === 'POST' ? parseJson(text) : undefined;
  const query = method === 'POST' ? body?.query : new URLSearchParams(text).get('query');
  const prepared = typeof query === 'string' && query !== '' ? services.documents.prepare(query) : undefined;
  if (prepared && 'errors' in prepared) return sendErrors(services, reply, prepared.errors);

  let outcome: Outcome | undefined;
  let failure: { error: unknown } | undefined;
  const execute: ApolloContext['execute'] = async (operation, request) => {
    try {
      if (!operation || !prepared) throw unknownOperation(request.operationName);
      record.type = operation.operation;
      record.operationName = operation.name?.value;
      if (operation.operation === OperationTypeNode.SUBSCRIPTION) {
        throw badRequest('Subscriptions need a WebSocket (the graphql-ws protocol) on this same URL.');
      }
      checkVariableNesting(request.variables, services.settings);
      const writes = operation.operation === OperationTypeNode.MUTATION;
      outcome = await runOperation(services, principal, prepared, request.variables, {
        operation,
        context: call.user.context,
        em: call.user.em,
        actor: principal.subject,
        trace: services.settings.trace,
        revision: call.cacheKey !== undefined,
        readAfter: writes ? undefined : call.readAfter,
        idempotency: writes ? readIdempotency(call.headers, principal, call.view, request) : undefined,
      });
      return present(services, record, outcome);
    } catch (error) {
      // Apollo would answer anything thrown here with a bare 500.
      failure = { error };
      return {};
    }
  };

  const answer = await apollo.executeHTTPGraphQLRequest({
    httpGraphQLRequest: { method, headers: noHeaders, search: method === 'GET' ? text : '', body },
    context: () => Promise.resolve({ document: prepared?.document, mediaType, execute }),
  });
  if (failure) throw failure.error;
  if (answer.body.kind !== 'complete') throw new Error('Apollo answered in chunks.');
  const sent = toBody(answer.body.string);

  if (!outcome) {
    record.errorCode = 'BAD_REQUEST';
    if (answer.headers.has('allow')) reply.headers.allow = answer.headers.get('allow');
    return send(services, reply, answer.status ?? 400, sent);
  }
  const { result, revision, walPosition, replayed } = outcome;
  if (walPosition) reply.headers['stemma-wal-position'] = walPosition;
  if (replayed) reply.headers['idempotency-replayed'] = 'true';
  if (call.cacheKey !== undefined && record.type === 'query' && revision !== undefined && !result.errors) {
    services.cache.store(call.cacheKey, { body: sent, revision, operationName: record.operationName });
  }
  send(services, reply, result.data === undefined ? statusOf(record.errorCode) : 200, sent);
}

export function readWalPosition(headers: IncomingHttpHeaders): string | undefined {
  const position = headers['stemma-wal-position'];
  if (!position) return undefined;
  if (typeof position === 'string' && /^[\dA-F]{1,8}\/[\dA-F]{1,8}$/i.test(position)) return position;
  throw badRequest('Stemma-WAL-Position must be a position that a mutation returned, such as 0/16B3748.');
}

function parseJson(text: string): { query?: unknown } | null {
  try {
    return JSON.parse(text) as { query?: unknown } | null;
  } catch {
    throw badRequest('The body is not valid JSON.');
  }
}
