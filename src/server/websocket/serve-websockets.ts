import { STATUS_CODES, type IncomingMessage, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { handleProtocols, makeServer } from 'graphql-ws';
import { WebSocketServer } from 'ws';
import { splitUrl } from '../http/router';
import { badRequest, notFound, Refusal, unavailable } from '../refusal';
import type { Services } from '../services';
import { Connection } from './connection';
import { protocolOptions } from './protocol-options';

const keepAliveMs = 15_000;

/** Serves the graphql-ws protocol on /graphql. */
export function serveWebSockets(services: Services, server: Server): { close(): Promise<void> } {
  const { settings, admission, metrics } = services;
  const protocol = makeServer(protocolOptions(services));
  const connections = new Set<Connection>();
  const upgrader = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    autoPong: false,
    maxPayload: settings.maxBodyBytes,
    handleProtocols,
  });
  const keepAlive = setInterval(
    () => connections.forEach((connection) => connection.checkAlive()),
    keepAliveMs,
  ).unref();

  server.on('upgrade', (request: IncomingMessage, socket: Duplex, head: Buffer) => {
    if (!asksForWebSocket(request)) return ignoreUpgrade(server, request, socket, head);
    try {
      services.checkSite(request.headers);
      if (splitUrl(request.url ?? '/')[0] !== '/graphql') throw notFound();
      if (admission.stopping) throw unavailable('The server is stopping.');
      if (connections.size >= settings.maxWebsockets) {
        throw unavailable(`The server has ${settings.maxWebsockets} WebSockets open (--max-websockets).`);
      }
    } catch (error) {
      return refuse(socket, error instanceof Refusal ? error : badRequest('The upgrade request is malformed.'));
    }
    upgrader.handleUpgrade(request, socket, head, (webSocket) => {
      const connection = new Connection(services, protocol, webSocket, request);
      metrics.websockets = connections.add(connection).size;
      void connection.closed.then(() => {
        connections.delete(connection);
        metrics.websockets = connections.size;
      });
    });
  });

  return {
    async close() {
      clearInterval(keepAlive);
      for (const connection of connections) connection.close(1001, 'The server is stopping.');
      await Promise.all([...connections].map((connection) => connection.closed));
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

/**
 * Java's HTTP client and `curl --http2` offer an upgrade to HTTP/2 with ordinary requests, and Node takes the socket
 * away from HTTP for any offer. This hands it back, to be read again without the offer.
 */
function ignoreUpgrade(server: Server, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const lines = [`${request.method} ${request.url} HTTP/${request.httpVersion}`];
  for (let index = 0; index < request.rawHeaders.length; index += 2) {
    const [name, value] = request.rawHeaders.slice(index, index + 2);
    if (name.toLowerCase() !== 'upgrade') lines.push(`${name}: ${value}`);
  }
  socket.unshift(Buffer.concat([Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1'), head]));
  server.emit('connection', socket);
}
