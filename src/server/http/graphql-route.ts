import type { IncomingMessage } from 'node:http';
import { preventCsrf } from '../access/prevent-csrf';
import { requireRead } from '../access/principal';
import { PluginPipeline } from '../apollo/plugin-pipeline';
import { onResponseClosed } from '../internals/node-http';
import { finishLog } from '../monitoring/request-log';
import { createUserContext, noUserContext } from '../operations/user-context';
import { badRequest } from '../refusal';
import { pluginsOf, type Services } from '../services';
import { answerPlainly } from './answer-plainly';
import { answerWithPlugins } from './answer-with-plugins';
import { CallerTraits } from './caller-traits';
import { readWalPosition } from './http-call';
import { chooseResponseType } from './media-types';
import { readBody } from './read-body';
import { sendErrors, type Reply } from './respond';

/** How long a client may leave a response unread, during which its request still counts towards `maxRequests`. */
const stalledClientMs = 30_000;

/** Serves one GraphQL request: first the checks that every request passes, then its answer. Never rejects. */
export async function serveGraphql(
  services: Services,
  request: IncomingMessage,
  search: string,
  reply: Reply,
): Promise<void> {
  const { settings, admission, apollo } = services;
  const { headers, method } = request;
  const { log, response } = reply;
  const plugins = pluginsOf(services);
  let admitted = false;
  // The hook that tells plugins of a failure in the current step. Apollo tells them itself once it has the request.
  let failureHook: Parameters<PluginPipeline['reportRefusal']>[0] | undefined = 'invalidRequestWasReceived';
  try {
    if (method !== 'POST' && method !== 'GET') {
      throw badRequest('GraphQL requests use GET or POST.', 405, { allow: 'GET, POST' });
    }
    const mediaType = chooseResponseType(headers.accept);
    if (!mediaType) throw badRequest('Accept application/json or application/graphql-response+json.', 406);
    reply.headers['content-type'] = mediaType;
    admission.enter();
    admitted = true;

    failureHook = 'contextCreationDidFail';
    const authenticated = services.authenticate(headers.authorization);
    const principal = 'kind' in authenticated ? authenticated : await authenticated;
    log.actor = principal.subject;
    requireRead(principal);

    failureHook = 'invalidRequestWasReceived';
    preventCsrf(headers);
    const readAfter = readWalPosition(headers);
    const text = method === 'POST' ? await readBody(request, settings.maxBodyBytes) : search;

    failureHook = 'contextCreationDidFail';
    const watched = headers['idempotency-key'] !== undefined && (settings.context ?? plugins);
    const traits = watched ? new CallerTraits(headers, principal) : undefined;
    const user = settings.context
      ? await createUserContext(services, traits?.watchedHeaders() ?? headers, traits?.watchedPrincipal() ?? principal)
      : noUserContext;

    failureHook = undefined;
    const call = { method, headers, text, mediaType, principal, user, readAfter, traits };
    if (apollo instanceof PluginPipeline) await answerWithPlugins(services, apollo, call, reply);
    else await answerPlainly(services, apollo, call, reply);
  } catch (error) {
    if (plugins && failureHook) await plugins.reportRefusal(failureHook, error);
    sendErrors(services, reply, [error]);
  }

  finishLog(log, response.statusCode, services.logger, services.metrics);
  if (!admitted) return;
  if (response.writableFinished || response.destroyed || request.socket.destroyed) admission.leave();
  else holdUntilSent(services, request, reply);
}

/** A response that the client has not read yet takes memory, so its request counts as running until it is sent. */
function holdUntilSent({ admission, backlog }: Services, { socket }: IncomingMessage, reply: Reply): void {
  const sent = backlog.hold(Number(reply.headers['content-length']), () => socket.destroy());
  reply.response.setTimeout(stalledClientMs);
  onResponseClosed(reply.response, socket, () => {
    sent();
    admission.leave();
  });
}
