import { STATUS_CODES, type IncomingMessage, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { handleProtocols, makeServer } from 'graphql-ws';
import { WebSocketServer } from 'ws';
import { splitUrl } from '../http/router';
import { ignoreUpgrade } from '../internals/node-http';
import { badRequest, notFound, Refusal, unavailable } from '../refusal';
import type { Services } from '../services';
import { ClientSocket } from './client-socket';
import { protocolOptions } from './protocol-options';

const keepAliveMs = 15_000;

/** Serves the graphql-ws protocol on /graphql. */
export function serveWebSockets(services: Services, server: Server): { close(): Promise<void> } {
  const { settings, admission, metrics } = services;
  const protocol = makeServer(protocolOptions(services));
  const clients = new Set<ClientSocket>();
  const upgrader = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    autoPong: false,
    maxPayload: settings.maxBodyBytes,
    handleProtocols,
  });
  const keepAlive = setInterval(() => clients.forEach((client) => client.checkAlive()), keepAliveMs).unref();

  server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    if (!asksForWebSocket(request)) return ignoreUpgrade(server, request, socket, head);
    try {
      services.checkSite(request.headers);
      if (splitUrl(request.url ?? '/')[0] !== '/graphql') throw notFound();
      if (admission.stopping) throw unavailable('The server is stopping.');
      if (clients.size >= settings.maxWebsockets) {
        throw unavailable(`The server has ${settings.maxWebsockets} WebSockets open (--max-websockets).`);
      }
    } catch (error) {
      return refuse(socket, error instanceof Refusal ? error : badRequest('The upgrade request is malformed.'));
    }
    upgrader.handleUpgrade(request, socket, head, (webSocket) => {
      const client = new ClientSocket(services, protocol, webSocket, request);
      metrics.websockets = clients.add(client).size;
      void client.closed.then(() => {
        clients.delete(client);
        metrics.websockets = clients.size;
      });
    });
  });

  return {
    async close() {
      clearInterval(keepAlive);
      for (const client of clients) client.close(1001, 'The server is stopping.');
      await Promise.all([...clients].map((client) => client.closed));
    },
  };
}

export function asksForWebSocket(request: IncomingMessage): boolean {
  return request.headers.upgrade?.toLowerCase() === 'websocket';
}

function refuse(socket: Duplex, refusal: Refusal): void {
  const body = JSON.stringify({ errors: [refusal] });
  const head = [
    `HTTP/1.1 ${refusal.status} ${STATUS_CODES[refusal.status]}`,
    'connection: close',
    'content-type: application/json; charset=utf-8',
    `content-length: ${Buffer.byteLength(body)}`,
  ];
  socket.on('error', () => socket.destroy());
  socket.end(`${head.join('\r\n')}\r\n\r\n${body}`, () => socket.destroy());
}
