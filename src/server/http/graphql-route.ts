import type { IncomingMessage } from 'node:http';
import type { ApolloServer } from '@apollo/server';
import { preventCsrf } from '../access/prevent-csrf';
import { requireRead } from '../access/principal';
import { finishRecord } from '../monitoring/request-log';
import { createUserContext, noUserContext, viewOf } from '../operations/user-context';
import { badRequest } from '../refusal';
import type { Services } from '../services';
import type { ApolloContext } from './apollo';
import { executeRequest, readWalPosition } from './execute-request';
import { chooseResponseType } from './media-types';
import { readBody } from './read-body';
import { send, sendErrors, type Reply } from './respond';

/** How long a client may leave a response unread while it holds a place. */
const stalledClientMs = 30_000;

/** Serves one GraphQL request: the checks that every request passes, then the cache, then Apollo. Never rejects. */
export async function serveGraphql(
  services: Services,
  apollo: ApolloServer<ApolloContext>,
  request: IncomingMessage,
  search: string,
  reply: Reply,
): Promise<void> {
  const { settings, admission, cache } = services;
  const { headers, method } = request;
  const { record, response } = reply;
  let admitted = false;
  try {
    if (method !== 'POST' && method !== 'GET') {
      throw badRequest('GraphQL requests use GET or POST.', 405, { allow: 'GET, POST' });
    }
    const mediaType = chooseResponseType(headers.accept);
    if (!mediaType) throw badRequest('Accept application/json or application/graphql-response+json.', 406);
    reply.headers['content-type'] = mediaType;
    admission.enter();
    admitted = true;

    const authenticated = services.authenticate(headers.authorization);
    const principal = 'kind' in authenticated ? authenticated : await authenticated;
    record.actor = principal.subject;
    requireRead(principal);
    preventCsrf(headers);
    const readAfter = readWalPosition(headers);

    const text = method === 'POST' ? await readBody(request, settings.maxBodyBytes) : search;
    const user = settings.context ? await createUserContext(services, headers, principal) : noUserContext;
    const view = viewOf(services, user);
    // The request's text holds the query, operation name and variables, so a hit needs no parsing.
    const cacheKey = cache.enabled && view !== undefined ? `${method}${view.length}:${view}${text}` : undefined;
    const entry = cacheKey === undefined ? undefined : cache.find(cacheKey);
    if (entry && (await cache.confirm(entry))) {
      record.type = 'query';
      record.operationName = entry.operationName;
      record.cached = true;
      send(services, reply, 200, entry.body);
    } else {
      const call = { method, headers, text, mediaType, principal, user, view, readAfter, cacheKey };
      await executeRequest(services, apollo, call, reply);
    }
  } catch (error) {
    sendErrors(services, reply, [error]);
  }

  finishRecord(record, response.statusCode, services.logger, services.metrics);
  if (!admitted) return;
  // A response that is still in memory counts as load.
  if (response.writableFinished || response.destroyed || request.socket.destroyed) admission.leave();
  else holdUntilSent(services, request, reply);
}

function holdUntilSent({ admission, backlog }: Services, { socket }: IncomingMessage, reply: Reply): void {
  const { response, headers } = reply;
  const sent = backlog.hold(Number(headers['content-length']), () => socket.destroy());
  let isReleased = false;
  // The socket is watched too: a pipelined response that never got its turn does not emit "close".
  const release = (): void => {
    // A closing socket closes its response, and then still calls the listeners that were removed meanwhile.
    if (isReleased) return;
    isReleased = true;
    response.off('close', release);
    socket.off('close', release);
    sent();
    admission.leave();
  };
  response.on('close', release).setTimeout(stalledClientMs);
  socket.setMaxListeners(0).on('close', release);
}
