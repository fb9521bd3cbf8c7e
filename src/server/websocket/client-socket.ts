import type { IncomingHttpHeaders, IncomingMessage } from 'node:http';
import { CloseCode, type Server, type SubscribePayload } from 'graphql-ws';
import type { WebSocket } from 'ws';
import { parseMarkingLongNumbers } from '../../core/json/json-numbers';
import type { Principal } from '../access/principal';
import type { Variables } from '../internals/graphql-jit';
import { describeError } from '../monitoring/logger';
import type { Services } from '../services';

/** With this many messages waiting to be sent, the socket is no longer read, since what it sends would only add more. */
const maxUnsent = 128;
const closeTimeoutMs = 2000;
const longestTimerMs = 2 ** 31 - 1;

/**
 * One client's WebSocket. A send resolves only once the operating system has taken the message, so a subscription
 * reads history no faster than its client reads the socket.
 */
export class ClientSocket {
  headers: IncomingHttpHeaders;
  /** Set once the client's `connection_init` is accepted. */
  principal: Principal | undefined;
  /** Operations that are running or have not been sent in full. */
  operations = 0;
  readonly closed: Promise<void>;

  private unsent = 0;
  private answered = true;
  private expiry: NodeJS.Timeout | undefined;
  private ending: Promise<void> | undefined;
  private readonly markedVariables = new Map<unknown, Variables | undefined>();
  private readonly endOperations: () => Promise<void>;

  constructor(
    private readonly services: Services,
    protocol: Server<{ client: ClientSocket }>,
    private readonly socket: WebSocket,
    request: IncomingMessage,
  ) {
    this.headers = request.headers;
    // `ws` has already closed the socket with the fitting code: the message was malformed or too large.
    socket.on('error', () => void this.end());
    socket.on('pong', () => (this.answered = true));
    socket.on('ping', (data) => void this.write((done) => socket.pong(data, false, done)));
    this.closed = new Promise((resolve) => socket.on('close', () => resolve(this.end())));
    this.endOperations = protocol.opened(
      {
        protocol: socket.protocol,
        send: (data) => this.write((done) => socket.send(data, done)),
        close: (code, reason) => this.close(code, reason),
        onMessage: (handle) =>
          socket.on('message', (data: Buffer) => {
            if (socket.readyState !== socket.OPEN) return;
            const text = data.toString();
            this.markVariables(text);
            handle(text).catch((error: unknown) => this.fail(error));
          }),
      },
      { client: this },
    );
  }

  /** Closes the socket when its token expires, with a code after which clients reconnect and can bring a fresh one. */
  closeAt(time: number): void {
    if (this.ending) return;
    const wait = time - Date.now();
    if (wait <= 0) this.close(CloseCode.Forbidden, 'UNAUTHENTICATED: The token has expired.');
    else this.expiry = setTimeout(() => this.closeAt(time), Math.min(wait, longestTimerMs));
  }

  /** The variables of an operation as `parseMarkingLongNumbers` gives them, if it has such a number. */
  takeMarkedVariables(id: string): Variables | undefined {
    const variables = this.markedVariables.get(id);
    this.markedVariables.delete(id);
    return variables;
  }

  checkAlive(): void {
    if (!this.answered) return this.socket.terminate();
    this.answered = false;
    this.socket.ping();
  }

  /** Operations end at once, whether or not the client answers the closing handshake. */
  close(code: number = 1000, reason: string = ''): void {
    // The protocol allows 123 bytes for a reason, and graphql-ws puts the client's own text into some reasons.
    this.socket.close(code, reason.replace(/[^ -~]/g, '?').slice(0, 123));
    const timer = setTimeout(() => this.socket.terminate(), closeTimeoutMs).unref();
    this.socket.once('close', () => clearTimeout(timer));
    queueMicrotask(() => void this.end());
  }

  /** graphql-ws hands on only what it has parsed, in which a rounded number can no longer be recognized. */
  private markVariables(text: string): void {
    try {
      const message = parseMarkingLongNumbers(text) as
        { type: string; id: string; payload: SubscribePayload } | undefined;
      if (message?.type === 'subscribe') this.markedVariables.set(message.id, message.payload.variables ?? undefined);
    } catch {
      // The message is malformed, and graphql-ws closes the socket for that.
    }
  }

  private write(start: (done: () => void) => void): Promise<void> {
    if (this.socket.readyState !== this.socket.OPEN) return Promise.resolve();
    if (++this.unsent === maxUnsent) this.socket.pause();
    return new Promise((resolve) => {
      const { socket } = this;
      const before = socket.bufferedAmount;
      // `ws` never calls back at once, so `sent` is set by then.
      start(() => {
        sent?.();
        if (this.unsent-- === maxUnsent) socket.resume();
        resolve();
      });
      const waiting = socket.bufferedAmount - before;
      const sent = waiting > 0 ? this.services.backlog.hold(waiting, () => socket.terminate()) : undefined;
    });
  }

  private end(): Promise<void> {
    clearTimeout(this.expiry);
    return (this.ending ??= this.endOperations().catch((error: unknown) => this.log(error)));
  }

  private fail(error: unknown): void {
    this.log(error);
    this.close(CloseCode.InternalServerError, 'Internal server error');
  }

  private log(error: unknown): void {
    this.services.logger.error({ error: describeError(error, this.services.settings) }, 'a WebSocket failed');
  }
}
