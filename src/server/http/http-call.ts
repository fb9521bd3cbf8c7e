import type { IncomingHttpHeaders } from 'node:http';
import { OperationTypeNode } from 'graphql';
import { runsForeignCode } from '../../core/footprint/foreign-code';
import { parseMarkingLongNumbers } from '../../core/json/json-numbers';
import type { Principal } from '../access/principal';
import type { Variables } from '../internals/graphql-jit';
import { checkRequestValues } from '../operations/check-request-values';
import { executeOperation } from '../operations/execute-operation';
import type { ResolvedRequest } from '../operations/resolved-request';
import type { UserContext } from '../operations/user-context';
import { badRequest } from '../refusal';
import type { Services } from '../services';
import type { CallerTraits } from './caller-traits';
import { readIdempotency } from './idempotency-key';
import type { Reply } from './respond';
import type { StorableOutcome } from './response-cache';

/** What the operations of a batch hand on to those after them. */
export interface BatchProgress {
  /** Of the result budget. */
  spent: number;
  /** Where the last mutation left the primary, which a replica must reach to answer a later query. */
  walPosition?: string;
}

/** A GraphQL request over HTTP that has passed the access checks. */
export interface HttpCall {
  method: string;
  headers: IncomingHttpHeaders;
  /** The body of a POST, one entry of a batch, or the query string of a GET. */
  text: string;
  mediaType: string;
  principal: Principal;
  user: UserContext;
  readAfter: string | undefined;
  /** Set where the request has an Idempotency-Key, and the application's own code sees its headers. */
  traits: CallerTraits | undefined;
  batch: BatchProgress | undefined;
}

/** Refuses an operation that must be neither executed nor answered from the cache. */
export function checkCall(services: Services, call: HttpCall, request: ResolvedRequest): void {
  if (request.operation.operation === OperationTypeNode.SUBSCRIPTION) {
    throw badRequest('Subscriptions need a WebSocket (the graphql-ws protocol) on this same URL.');
  }
  checkRequestValues(services, request, markVariables(call));
}

/** Apollo has parsed the same text by now, so it is valid JSON. */
function markVariables({ method, text }: HttpCall): Variables | undefined {
  if (method === 'POST') return (parseMarkingLongNumbers(text) as { variables?: Variables } | undefined)?.variables;
  return parseMarkingLongNumbers(new URLSearchParams(text).get('variables') ?? '') as Variables | undefined;
}

/** Executes a query or mutation, and adds the headers that tell of it to the reply. */
export async function executeCall(
  services: Services,
  call: HttpCall,
  request: ResolvedRequest,
  { scope, cacheKey }: { scope: string | undefined; cacheKey: string | undefined },
  reply: Reply,
): Promise<StorableOutcome> {
  const { batch } = call;
  const writes = request.operation.operation === OperationTypeNode.MUTATION;
  const step = cacheKey === undefined || writes ? undefined : services.cache.step;
  const isOwnCode = !writes && !runsForeignCode(services.runtime.schema, request.prepared.document);
  const outcome: StorableOutcome = await executeOperation(services, call.principal, request, {
    ...call.user,
    revision: cacheKey !== undefined,
    footprint: step !== undefined && isOwnCode,
    mayShare: isOwnCode,
    readAfter: writes ? undefined : (batch?.walPosition ?? call.readAfter),
    spent: batch?.spent,
    idempotency: writes ? readIdempotency(services.settings, call, scope, request) : undefined,
  });
  outcome.step = step;
  if (batch)
    Object.assign(batch, {
      spent: outcome.spent ?? batch.spent,
      walPosition: outcome.walPosition ?? batch.walPosition,
    });
  if (outcome.walPosition) reply.headers['stemma-wal-position'] = outcome.walPosition;
  if (outcome.replayed) reply.headers['idempotency-replayed'] = 'true';
  return outcome;
}

export function readWalPosition(headers: IncomingHttpHeaders): string | undefined {
  const position = headers['stemma-wal-position'];
  if (!position) return undefined;
  if (typeof position === 'string' && /^[\dA-F]{1,8}\/[\dA-F]{1,8}$/i.test(position)) return position;
  throw badRequest('Stemma-WAL-Position must be a position that a mutation returned, such as 0/16B3748.');
}

export function parseBody({ method, text }: Pick<HttpCall, 'method' | 'text'>): unknown {
  try {
    return method === 'POST' ? JSON.parse(text) : undefined;
  } catch {
    throw badRequest('The body is not valid JSON.');
  }
}
