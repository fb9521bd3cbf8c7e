import { once } from 'node:events';
import { connect } from 'node:net';

export interface Operation {
  query: string;
  variables?: object;
}
/** Gives the next request to send, as the bytes of HTTP. */
export type Requests = () => Buffer;
export interface Sample {
  perSecond: number;
  latencies: number[];
}

export const CONNECTIONS = 8;

/** One request outside a measurement: the whole response. */
export async function post(port: number, operation: Operation) {
  const response = await fetch(`http://127.0.0.1:${port}/graphql`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(operation),
  });
  return JSON.parse(await response.text());
}

export async function ask(port: number, operation: Operation) {
  const { data, errors } = await post(port, operation);
  if (errors) throw new Error(`${operation.query} failed: ${JSON.stringify(errors)}`);
  return data;
}

export function encode(operation: Operation): Buffer {
  const body = JSON.stringify(operation);
  const headers = `host: 127.0.0.1\r\ncontent-type: application/json\r\ncontent-length: ${Buffer.byteLength(body)}`;
  return Buffer.from(`POST /graphql HTTP/1.1\r\n${headers}\r\n\r\n${body}`);
}

/** The operations in turn, without end. */
export function rotate(operations: Operation[]): Requests {
  const encoded = operations.map(encode);
  let sent = 0;
  return () => encoded[sent++ % encoded.length];
}

function isComplete(response: Buffer): boolean {
  const headEnd = response.indexOf('\r\n\r\n');
  if (headEnd < 0) return false;
  const length = /content-length: (\d+)/i.exec(response.toString('latin1', 0, headEnd));
  if (length) return response.length >= headEnd + 4 + Number(length[1]);
  return response.toString('latin1', response.length - 7) === '\r\n0\r\n\r\n';
}

/** Sends a request whenever the last is answered, until `next` has none. */
async function drive(port: number, next: () => Buffer | undefined, latencies: number[]): Promise<void> {
  // A bare socket that parses no JSON, because the load shares its cores with what it measures.
  const socket = connect({ port, host: '127.0.0.1', noDelay: true });
  await once(socket, 'connect');
  return new Promise<void>((resolve, reject) => {
    let received: Buffer | undefined;
    let sentAt = 0;
    function send(): void {
      const request = next();
      received = undefined;
      sentAt = performance.now();
      if (request) socket.write(request);
      else resolve();
    }
    socket.on('data', (chunk) => {
      received = received ? Buffer.concat([received, chunk]) : chunk;
      if (!isComplete(received)) return;
      if (received.toString('latin1', 9, 12) !== '200' || received.includes('"errors":')) {
        return reject(new Error(`A request failed:\n${received.toString('utf8', 0, 2000)}`));
      }
      latencies.push(performance.now() - sentAt);
      send();
    });
    socket.setTimeout(60_000, () => reject(new Error('A request got no answer for a minute')));
    socket.on('error', reject).on('close', () => reject(new Error('The server closed a connection')));
    send();
  }).finally(() => socket.destroy());
}

/** A closed loop that goes on until it has both lasted `seconds` and sent `atLeast` requests. */
export async function load(
  port: number,
  requests: Requests,
  { seconds = 0, atLeast = 1, connections = CONNECTIONS },
): Promise<Sample> {
  const latencies: number[] = [];
  const start = performance.now();
  let sent = 0;
  const next = (): Buffer | undefined =>
    sent++ < atLeast || performance.now() - start < seconds * 1000 ? requests() : undefined;
  await Promise.all(Array.from({ length: connections }, () => drive(port, next, latencies)));
  return { perSecond: (latencies.length * 1000) / (performance.now() - start), latencies };
}
