import type { IncomingMessage } from 'node:http';
import { preventCsrf } from '../access/prevent-csrf';
import { requireRead, requireWrite } from '../access/principal';
import { finishLog } from '../monitoring/request-log';
import { badRequest } from '../refusal';
import type { Services } from '../services';
import { sendErrors, type Reply } from './respond';

export interface RouteCall {
  services: Services;
  request: IncomingMessage;
  parameters: URLSearchParams;
  reply: Reply;
  /** Who is calling, for history. */
  actor: string | undefined;
  /** Fires when the response has been sent or the client has gone. */
  signal: AbortSignal;
}

/** Routes that a higher layer adds, by path and method. A GET has the rights of a query, and a POST of a mutation. */
export type ExtraRoutes = Record<string, Methods>;
type Methods = Partial<Record<'GET' | 'POST', (call: RouteCall) => Promise<void> | void>>;

/** Puts a request through the checks that a GraphQL request passes, and then hands it to its route. Never rejects. */
export async function serveExtraRoute(
  services: Services,
  methods: Methods,
  request: IncomingMessage,
  search: string,
  reply: Reply,
): Promise<void> {
  const { headers, method } = request;
  const { log, response } = reply;
  const closed = new AbortController();
  response.once('close', () => closed.abort());
  let admitted = false;
  try {
    const serve = method === 'GET' || method === 'POST' ? methods[method] : undefined;
    const allow = Object.keys(methods).join(', ');
    if (!serve) throw badRequest(`This path takes ${allow} only.`, 405, { allow });
    log.type = method === 'GET' ? 'query' : 'mutation';
    services.admission.enter();
    admitted = true;

    const principal = await services.authenticate(headers.authorization);
    const actor = (log.actor = principal.subject);
    requireRead(principal);
    if (method === 'POST') requireWrite(principal);
    preventCsrf(headers);
    await serve({ services, request, parameters: new URLSearchParams(search), reply, actor, signal: closed.signal });
  } catch (error) {
    if (!closed.signal.aborted) sendErrors(services, reply, [error]);
  }
  finishLog(log, response.statusCode, services.logger, services.metrics);
  if (admitted) services.admission.leave();
}
