import type { IncomingMessage } from 'node:http';
import { preventCsrf } from '../access/prevent-csrf';
import { requireRead } from '../access/principal';
import { PluginPipeline } from '../apollo/plugin-pipeline';
import { onResponseClosed } from '../internals/node-http';
import { finishLog } from '../monitoring/request-log';
import { createUserContext, noUserContext, type UserContext } from '../operations/user-context';
import { badRequest } from '../refusal';
import { pluginsOf, type Services } from '../services';
import { answerBatch, isBatch } from './answer-batch';
import { answerPlainly } from './answer-plainly';
import { answerWithPlugins } from './answer-with-plugins';
import { CallerTraits } from './caller-traits';
import { chooseEncoding, compress } from './compression';
import { readWalPosition, type HttpCall } from './http-call';
import { chooseResponseType } from './media-types';
import { readBody } from './read-body';
import { send, sendErrors, type Answer, type Reply } from './respond';

/** How long a client may leave a response unread, during which its request still counts towards `maxRequests`. */
const stalledClientMs = 30_000;

/** Serves one GraphQL request: first the checks that every request passes, then its answer. Never rejects. */
export async function serveGraphql(
  services: Services,
  request: IncomingMessage,
  search: string,
  reply: Reply,
): Promise<void> {
  const { settings, admission } = services;
  const { headers, method } = request;
  const { log, response } = reply;
  const plugins = pluginsOf(services);
  let admitted = false;
  // Each operation of a batch is logged and counted by itself.
  let logged = false;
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

    const call = { method, headers, text, mediaType, principal, readAfter, batch: undefined };
    const batched = method === 'POST' && isBatch(text);
    if (!batched) failureHook = undefined;
    const { status, body } = await (batched
      ? answerBatch(services, text, reply, (entry, own, batch) =>
          answer(services, { ...call, text: entry, batch }, own),
        )
      : answer(services, call, reply));
    failureHook = undefined;
    logged = batched;
    // Only a long body is a Buffer.
    send(services, reply, status, typeof body === 'string' ? body : await encode(request, reply, body));
  } catch (error) {
    if (plugins && failureHook) await plugins.reportRefusal(failureHook, error);
    sendErrors(services, reply, [error]);
  }

  if (!logged) finishLog(log, response.statusCode, services.logger, services.metrics);
  if (!admitted) return;
  if (response.writableFinished || response.destroyed || request.socket.destroyed) admission.leave();
  else holdUntilSent(services, request, reply);
}

type BareCall = Omit<HttpCall, 'user' | 'traits'>;

/** Answers one operation. Most servers have no `context` hook, and their requests are spared a promise. */
function answer(services: Services, call: BareCall, reply: Reply): Promise<Answer> {
  const { settings, apollo } = services;
  const { headers, principal } = call;
  const watched = headers['idempotency-key'] !== undefined && (settings.context ?? pluginsOf(services));
  const traits = watched ? new CallerTraits(headers, principal) : undefined;
  const answerFor = (user: UserContext): Promise<Answer> => {
    const whole = Object.assign(call, { user, traits });
    return apollo instanceof PluginPipeline
      ? answerWithPlugins(services, apollo, whole, reply)
      : answerPlainly(services, apollo, whole, reply);
  };
  if (!settings.context) return answerFor(noUserContext);
  return createUserContext(services, traits?.watchedHeaders() ?? headers, traits?.watchedPrincipal() ?? principal).then(
    answerFor,
    async (error: unknown) => {
      await pluginsOf(services)?.reportRefusal('contextCreationDidFail', error);
      throw error;
    },
  );
}

/** Compresses a body if the client accepts that, and says so in the reply's headers. */
function encode(request: IncomingMessage, { headers }: Reply, body: Buffer): Buffer | Promise<Buffer> {
  headers.vary = headers.vary ? `${headers.vary}, Accept-Encoding` : 'Accept-Encoding';
  const encoding = chooseEncoding(request.headers['accept-encoding']);
  if (!encoding) return body;
  return compress(body, encoding).then((compressed) => {
    headers['content-encoding'] = encoding;
    return compressed;
  });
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
