import { HeaderMap } from '@apollo/server';
import type { PlainApollo, PlainCall } from '../apollo/plain-apollo';
import { logOperation } from '../monitoring/request-log';
import { presentErrors, presentResult } from '../operations/present-result';
import { scopeOf } from '../operations/user-context';
import { Refusal, statusOf, unknownOperation } from '../refusal';
import type { Services } from '../services';
import { checkCall, executeCall, parseBody, type HttpCall } from './http-call';
import type { Answer, Reply } from './respond';
import { toBody } from './response-body';
import type { StorableOutcome } from './response-cache';

/** The route has dealt with every header that Apollo would read. */
const noHeaders = new HeaderMap();

/** Answers a request on a server without plugins: from the cache if it can, and otherwise through Apollo. */
export async function answerPlainly(
  services: Services,
  apollo: PlainApollo,
  call: HttpCall,
  reply: Reply,
): Promise<Answer> {
  const { cache, documents, persistedQueries } = services;
  const { method, text, mediaType } = call;
  const { log } = reply;
  const scope = scopeOf(services, call.user.context);
  // The request's text holds the query, operation name and variables, so a hit needs no parsing.
  const cacheKey = cache.enabled && scope !== undefined ? `${method}${scope.length}:${scope}${text}` : undefined;
  const entry = cacheKey === undefined ? undefined : cache.find(cacheKey);
  if (entry && (await cache.confirm(entry))) {
    log.type = 'query';
    log.operationName = entry.operationName;
    log.cached = true;
    return { status: 200, body: entry.body };
  }

  const body = parseBody(call);
  const query = persistedQueries.queryOf(method === 'POST' ? body : readSearch(text));
  const prepared = query === undefined ? undefined : documents.prepare(query);
  if (prepared && 'errors' in prepared) {
    const errors = presentErrors(services, log, prepared.errors);
    return { status: statusOf(prepared.errors[0], log.errorCode), body: JSON.stringify({ errors }) };
  }

  let outcome: StorableOutcome | undefined;
  let failure: { error: unknown } | undefined;
  const execute: PlainCall['execute'] = async (operation, { operationName, variables }) => {
    try {
      // Apollo has found a persisted query that another request stored a moment ago.
      if (!prepared) throw new Refusal(200, 'PERSISTED_QUERY_NOT_FOUND', 'PersistedQueryNotFound');
      if (!operation) throw unknownOperation(operationName);
      logOperation(log, operation);
      const request = { query: query as string, operationName, variables, prepared, operation };
      checkCall(services, call, request);
      outcome = await executeCall(services, call, request, { scope, cacheKey }, reply);
      return presentResult(services, log, outcome.result);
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
    // Of Apollo's own refusals, only that of an unknown persisted query has this status.
    log.errorCode = answer.status === 200 ? 'PERSISTED_QUERY_NOT_FOUND' : 'BAD_REQUEST';
    if (answer.headers.has('allow')) reply.headers.allow = answer.headers.get('allow');
    return { status: answer.status ?? 400, body: sent };
  }
  const { result } = outcome;
  if (cacheKey !== undefined) cache.store(cacheKey, outcome, { body: sent, operationName: log.operationName });
  return { status: result.data === undefined ? statusOf(result.errors?.[0], log.errorCode) : 200, body: sent };
}

/** The parts of a GET that name its query. Apollo refuses what is malformed. */
function readSearch(search: string): object | undefined {
  const parameters = new URLSearchParams(search);
  if (parameters.has('query')) return { query: parameters.get('query') };
  try {
    return { extensions: JSON.parse(parameters.get('extensions') ?? '{}') as unknown };
  } catch {
    return undefined;
  }
}
