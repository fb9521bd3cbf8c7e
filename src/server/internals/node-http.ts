import type { IncomingMessage, Server, ServerResponse } from 'node:http';
import { Server as NetServer, type Socket } from 'node:net';
import type { Duplex } from 'node:stream';

// What Stemma needs of Node's HTTP server beyond its documentation. test/server/internals.test.ts holds each point.

/**
 * Stops accepting connections, and resolves once the open ones have closed. The HTTP server's own `close` would also
 * cut a connection whose response is complete but still waits in memory, so this calls that of its base class.
 */
export function stopListening(server: Server): Promise<unknown> {
  return new Promise((resolve) => NetServer.prototype.close.call(server, resolve));
}

/**
 * Java's HTTP client and `curl --http2` offer an upgrade to HTTP/2 with ordinary requests, and Node takes the socket
 * away from HTTP for any offer. This writes the request back into the socket without the offer, and hands the socket
 * to the server as if it were new.
 */
export function ignoreUpgrade(server: Server, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const lines = [`${request.method} ${request.url} HTTP/${request.httpVersion}`];
  for (let index = 0; index < request.rawHeaders.length; index += 2) {
    const [name, value] = request.rawHeaders.slice(index, index + 2);
    if (name.toLowerCase() !== 'upgrade') lines.push(`${name}: ${value}`);
  }
  socket.unshift(Buffer.concat([Buffer.from(`${lines.join('\r\n')}\r\n\r\n`, 'latin1'), head]));
  server.emit('connection', socket);
}

/**
 * Calls `listener` once, when a response has been sent or its client is gone. A pipelined response that still waits
 * behind another emits no "close" when the client goes, so the socket is watched too.
 */
export function onResponseClosed(response: ServerResponse, socket: Socket, listener: () => void): void {
  let called = false;
  const closed = (): void => {
    // A closing socket first closes its response, and then calls this again although it has been removed by then.
    if (called) return;
    called = true;
    response.off('close', closed);
    socket.off('close', closed);
    listener();
  };
  response.on('close', closed);
  socket.setMaxListeners(0).on('close', closed);
}
