import { validateHeaderName, validateHeaderValue } from 'node:http';
import { OperationTypeNode, type ExecutionResult } from 'graphql';
import { toHeaderMap, type PluginPipeline } from '../apollo/plugin-pipeline';
import type { ResolvedRequest } from '../operations/resolved-request';
import { scopeOf } from '../operations/user-context';
import type { Services } from '../services';
import { checkCall, executeCall, parseBody, type HttpCall } from './http-call';
import type { Answer, Reply } from './respond';
import { toBody } from './response-body';

/** Answers a request on a server with plugins, which see it and its response even when the cache has the result. */
export async function answerWithPlugins(
  services: Services,
  plugins: PluginPipeline,
  call: HttpCall,
  reply: Reply,
): Promise<Answer> {
  const { method, text } = call;
  let body: unknown;
  try {
    body = parseBody(call);
  } catch (error) {
    await plugins.reportRefusal('invalidRequestWasReceived', error);
    throw error;
  }
  const headers = toHeaderMap(call.headers, call.traits?.watchedHeaderMap());
  const answer = await plugins.serveHttp(
    { method, headers, search: method === 'GET' ? text : '', body },
    { log: reply.log, context: call.user.context, execute: (request) => findResult(services, call, request, reply) },
  );
  if (answer.body.kind !== 'complete') throw new Error('A plugin answered in parts, which Stemma cannot send.');

  for (const [name, value] of answer.headers) {
    // A malformed header must stay out of the reply, or the error about it could not be sent either.
    validateHeaderName(name);
    validateHeaderValue(name, value);
    reply.headers[name] = name === 'vary' && reply.headers.vary ? `${reply.headers.vary}, ${value}` : value;
  }
  const status = answer.status ?? 200;
  if (status >= 400) reply.log.errorCode ??= 'BAD_REQUEST';
  return { status, body: toBody(answer.body.string) };
}

/**
 * Plugins may change a request's variables and context, and then its response. So the cache is asked only now, and it
 * holds the result as it was before they saw it.
 */
async function findResult(
  services: Services,
  call: HttpCall,
  request: ResolvedRequest,
  reply: Reply,
): Promise<ExecutionResult> {
  const { cache } = services;
  const { query, operationName, variables, operation } = request;
  checkCall(services, call, request);
  const scope = scopeOf(services, request.contextValue);
  const cacheable =
    cache.enabled && scope !== undefined && operation.operation === OperationTypeNode.QUERY && !request.needsGraphqlJs;
  const cacheKey = cacheable ? JSON.stringify([scope, query, operationName, variables]) : undefined;
  const entry = cacheKey === undefined ? undefined : cache.find(cacheKey);
  if (entry && (await cache.confirm(entry))) {
    reply.log.cached = true;
    return JSON.parse(entry.body.toString()) as ExecutionResult;
  }
  const outcome = await executeCall(services, call, request, { scope, cacheKey }, reply);
  if (cacheKey !== undefined) {
    cache.store(cacheKey, outcome, { body: JSON.stringify(outcome.result), operationName: reply.log.operationName });
  }
  return outcome.result;
}
