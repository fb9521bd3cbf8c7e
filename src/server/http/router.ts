import type { IncomingMessage, RequestListener } from 'node:http';
import { requireRead } from '../access/principal';
import type { Contents } from '../contents';
import { startLog } from '../monitoring/request-log';
import { badRequest, notFound, unauthenticated, unavailable } from '../refusal';
import { pluginsOf, type Services } from '../services';
import { restrictsAccess } from '../settings';
import { serveExtraRoute, type ExtraRoutes } from './extra-route';
import { serveGraphql } from './graphql-route';
import { prefersHtml } from './media-types';
import { send, sendErrors, sendJson, type Reply } from './respond';
import { StaticFiles } from './static-files';

const readyTimeoutMs = 5000;

export function createRouter(services: Services, routes: ExtraRoutes): RequestListener {
  const files = new StaticFiles(services);
  const { explorer = true, contents = { builtInModel: true, trees: [] } } = services.settings;

  async function servePath(path: string, request: IncomingMessage, reply: Reply): Promise<void> {
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      throw badRequest('This path takes GET only. The API is at /graphql.', 405, { allow: 'GET, HEAD' });
    }
    if (path === '/healthz') return sendJson(services, reply, 200, { status: 'ok' });
    if (path === '/readyz') return serveReadiness(services, reply);
    if (path === '/metrics') return serveMetrics(services, request, reply);
    if (path === '/access') {
      const { canRead, canWrite } = await services.authenticate(request.headers.authorization);
      return sendJson(services, reply, 200, { read: canRead, write: canWrite });
    }
    if (path === '/examples') {
      const { examples } = services.settings;
      if (!examples) return send(services, reply, 204);
      requireRead(await services.authenticate(request.headers.authorization));
      return sendJson(services, reply, 200, examples);
    }
    if (path === '/contents' && explorer) {
      requireRead(await services.authenticate(request.headers.authorization));
      return sendJson(services, reply, 200, { ...contents, routes: Object.keys(routes) } satisfies Contents);
    }
    if (path === '/graphql') return files.serve('playground/index.html', request, reply);
    if (path === '/' && explorer) return files.serve('explorer/index.html', request, reply);
    if (path.startsWith('/assets/playground/') || (explorer && path.startsWith('/assets/explorer/'))) {
      return files.serve(path.slice('/assets/'.length), request, reply);
    }
    throw notFound();
  }

  return (request, response) => {
    const { headers, method } = request;
    const log = startLog(headers['x-request-id']);
    const reply: Reply = {
      response,
      log,
      headers: { 'x-request-id': log.id, 'cache-control': 'no-store', 'x-content-type-options': 'nosniff' },
    };
    const [path, search] = splitUrl(request.url ?? '/');
    try {
      // Health probes reach a container by any address, so they skip the host check. They reveal none of the data.
      if (path !== '/healthz' && path !== '/readyz') {
        services.checkSite(headers);
        if (headers.origin !== undefined) allowOrigin(request, reply);
      }
    } catch (error) {
      services.logger.info({ requestId: log.id, host: headers.host, origin: headers.origin }, 'foreign site refused');
      if (path === '/graphql') void pluginsOf(services)?.reportRefusal('invalidRequestWasReceived', error);
      return sendErrors(services, reply, [error]);
    }

    if (method === 'OPTIONS') send(services, reply, 204);
    else if (path === '/graphql' && (method === 'POST' || !wantsPlayground(request, search))) {
      void serveGraphql(services, request, search, reply);
    } else if (Object.hasOwn(routes, path)) void serveExtraRoute(services, routes[path], request, search, reply);
    else servePath(path, request, reply).catch((error: unknown) => sendErrors(services, reply, [error]));
  };
}

export function splitUrl(url: string): [path: string, search: string] {
  const mark = url.indexOf('?');
  const path = mark === -1 ? url : url.slice(0, mark);
  return [path === '/graphql/' ? '/graphql' : path, mark === -1 ? '' : url.slice(mark)];
}

function wantsPlayground({ method, headers }: IncomingMessage, search: string): boolean {
  if (method !== 'GET' && method !== 'HEAD') return false;
  return !new URLSearchParams(search).has('query') && prefersHtml(headers.accept);
}

function allowOrigin(request: IncomingMessage, { headers }: Reply): void {
  headers['access-control-allow-origin'] = request.headers.origin;
  headers['access-control-expose-headers'] = 'X-Request-Id, Stemma-WAL-Position, Idempotency-Replayed, Retry-After';
  headers.vary = 'Origin';
  if (request.method !== 'OPTIONS') return;
  headers['access-control-allow-methods'] = 'GET, POST';
  // Every header is allowed, because a `context` hook may read headers that only the application knows.
  headers['access-control-allow-headers'] = request.headers['access-control-request-headers'] ?? '';
  headers['access-control-max-age'] = '600';
}

async function serveReadiness(services: Services, reply: Reply): Promise<void> {
  if (services.admission.stopping) throw unavailable('The server is stopping.');
  const writable = await new Promise<boolean | undefined>((resolve) => {
    const timer = setTimeout(resolve, readyTimeoutMs, undefined);
    void services.runtime.database
      .isWritable()
      .then(resolve, () => resolve(undefined))
      .finally(() => clearTimeout(timer));
  });
  if (writable === undefined) throw unavailable('The database cannot be reached.');
  // A server on which nobody may write works as well on a standby.
  const { settings } = services;
  const hasWriters = !restrictsAccess(settings) || Boolean(settings.token ?? settings.jwksUrl);
  const takesWrites = hasWriters && !!services.runtime.schema.getMutationType();
  if (takesWrites && !writable) throw unavailable('The database is read-only.');
  sendJson(services, reply, 200, { status: 'ok' });
}

async function serveMetrics(services: Services, request: IncomingMessage, reply: Reply): Promise<void> {
  const principal = await services.authenticate(request.headers.authorization);
  // --public-read opens the data, not the server's inner state.
  if (principal.kind === 'anonymous' && restrictsAccess(services.settings)) {
    throw unauthenticated('Metrics need a bearer token.');
  }
  requireRead(principal);
  const { registry } = services.metrics;
  const text = await registry.metrics();
  reply.headers['content-type'] = registry.contentType;
  send(services, reply, 200, text);
}
