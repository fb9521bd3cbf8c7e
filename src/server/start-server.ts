import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import type { Runtime } from '../core/engine/runtime';
import type { ExtraRoutes } from './http/extra-route';
import { createRouter } from './http/router';
import { stopListening } from './internals/node-http';
import { describeError } from './monitoring/logger';
import { createServices } from './services';
import { resolveSettings, type ServerSettings } from './settings';
import { asksForWebSocket, serveWebSockets } from './websocket/serve-websockets';

export interface RunningServer {
  /** The GraphQL endpoint. */
  url: string;
  /** Lets running requests finish, then closes every connection. The Runtime stays open. */
  stop(): Promise<void>;
}

export async function startServer(
  runtime: Runtime,
  given: Partial<ServerSettings> = {},
  routes: ExtraRoutes = {},
): Promise<RunningServer> {
  const settings = resolveSettings(given);
  const services = await createServices(runtime, settings);
  const { admission, apollo, logger } = services;
  const server = createServer(
    {
      // A request that arrives slowly counts towards `maxRequests`, so it gets less time than Node's five minutes.
      requestTimeout: 60_000,
      connectionsCheckingInterval: 5000,
      // Longer than the minute for which load balancers commonly reuse an idle connection.
      keepAliveTimeout: 65_000,
      // Newer versions of Node ask this before they treat a request as an upgrade. Older ones need `ignoreUpgrade`.
      ...{ shouldUpgradeCallback: asksForWebSocket },
    },
    createRouter(services, routes),
  );
  const webSockets = serveWebSockets(services, server);

  try {
    await once(server.listen(settings.port, settings.host), 'listening');
  } catch (error) {
    await Promise.all([webSockets.close(), apollo.stop()]);
    throw new Error(describeListenFailure(error as NodeJS.ErrnoException, settings), { cause: error });
  }
  server.on('error', (error) =>
    logger.error({ error: describeError(error, settings) }, 'could not accept a connection'),
  );

  async function stop(): Promise<void> {
    const closed = stopListening(server);
    if (!(await admission.drain(settings.shutdownTimeoutMs))) {
      logger.warn({ requests: admission.running }, 'stopping before every request has finished');
    }
    server.close().closeAllConnections();
    await webSockets.close();
    await closed;
    await apollo.stop();
  }

  let stopping: Promise<void> | undefined;
  return { url: urlOf(server, settings.host), stop: () => (stopping ??= stop()) };
}

function urlOf(server: Server, host: string): string {
  const name = host === '0.0.0.0' || host === '::' ? 'localhost' : host;
  return `http://${isIPv6(name) ? `[${name}]` : name}:${(server.address() as AddressInfo).port}/graphql`;
}

function describeListenFailure({ code, message }: NodeJS.ErrnoException, { host, port }: ServerSettings): string {
  if (code === 'EADDRINUSE') return `Port ${port} on ${host} is already in use. Choose another with --port.`;
  if (code === 'EACCES') return `This user may not listen on port ${port}. Choose another with --port.`;
  if (code === 'EADDRNOTAVAIL' || code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
    return `${host} is not an address of this machine. Choose another with --host.`;
  }
  return `Cannot listen on ${host}, port ${port}: ${message}`;
}
