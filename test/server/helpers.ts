import { request, type IncomingHttpHeaders, type OutgoingHttpHeaders } from 'node:http';
import { createClient } from 'graphql-ws';
import { Client } from 'pg';
import pino from 'pino';
import { WebSocket } from 'ws';
import type { ServerSettings } from '../../src/server/settings';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';

const cleanUps: (() => unknown)[] = [];

/** Undoes what the helpers below started, newest first. */
export async function cleanUp() {
  while (cleanUps.length > 0) await cleanUps.pop()!();
}

export function afterTest(undo: () => unknown) {
  cleanUps.push(undo);
}

/** Another server on the same database, stopped by `cleanUp`. */
export async function serverBeside(first: { databaseUrl: string }, settings: Partial<ServerSettings> = {}) {
  const server = await startTestServer(settings, { databaseUrl: first.databaseUrl });
  cleanUps.push(server.stop);
  return server;
}

/** A database session of its own, for holding a transaction open. */
export async function sessionBeside(server: TestServer) {
  const client = new Client(server.databaseUrl);
  await client.connect();
  cleanUps.push(() => client.end());
  return client;
}

export function untilBlocked(server: TestServer, sessions = 1) {
  const blocked = `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
  return waitFor(async () => (await server.sql(blocked)).length >= sessions);
}

export const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
export const codeOf = (body: any) => body.errors?.[0].extensions.code;

export async function statusAndCode(pending: Promise<Response>) {
  const response = await pending;
  return [response.status, codeOf(await response.json())];
}

/** Unlike `fetch`, sends the path and every header as given, and does not decompress. */
export function rawRequest(
  url: string,
  options: { path?: string; method?: string; headers?: OutgoingHttpHeaders; body?: string | Buffer },
) {
  return new Promise<{ status: number; headers: IncomingHttpHeaders; body: Buffer }>((resolve, reject) => {
    const { body, ...rest } = options;
    const outgoing = request(url, { agent: false, ...rest }, async (response) => {
      resolve({
        status: response.statusCode!,
        headers: response.headers,
        body: Buffer.concat(await response.toArray()),
      });
    });
    outgoing.on('error', reject).end(body);
  });
}

export async function metric(server: { url: string }, name: string, headers = {}) {
  const text = await (await fetch(new URL('/metrics', server.url), { headers })).text();
  const line = text.split('\n').find((candidate) => candidate.startsWith(`${name} `));
  return Number(line?.slice(name.length) ?? 0);
}

export function captureLogs() {
  const lines: any[] = [];
  return { lines, logger: pino({ level: 'debug' }, { write: (line: string) => void lines.push(JSON.parse(line)) }) };
}

export async function createCategory(server: TestServer, key: string, parent?: string) {
  const { createCategory } = await server.data(
    'mutation ($input: CreateCategoryInput!) { createCategory(input: $input) { category { id } } }',
    { input: { key, name: key, parent: parent && { key: parent } } },
  );
  return createCategory.category.id as string;
}

export function moveCategory(server: TestServer, key: string, to: string) {
  return server.request(
    'mutation ($key: String, $to: String) { moveCategory(input: { category: { key: $key }, to: { key: $to } }) { __typename } }',
    { key, to },
  );
}

/** A graphql-ws client that does not reconnect. */
export function connectSocket(server: { url: string }, connectionParams?: Record<string, unknown>) {
  let socket: WebSocket;
  let onClosed: (event: { code: number; reason: string }) => void;
  const closed = new Promise<{ code: number; reason: string }>((resolve) => (onClosed = resolve));
  const client = createClient({
    url: server.url.replace('http', 'ws'),
    webSocketImpl: WebSocket,
    connectionParams,
    lazy: false,
    retryAttempts: 0,
    onNonLazyError: () => {},
    on: {
      opened: (opened) => (socket = opened as WebSocket),
      closed: (event: any) => onClosed({ code: event.code, reason: event.reason }),
    },
  });
  cleanUps.push(() => {
    socket?.terminate();
    return Promise.resolve(client.dispose()).catch(() => {});
  });

  function subscribe(query: string, variables?: Record<string, unknown>) {
    const results: any[] = [];
    let stop!: () => void;
    const ended = new Promise<any>((resolve) => {
      const sink = { next: (result: any) => results.push(result), error: (errors: any) => resolve({ errors }) };
      stop = client.subscribe({ query, variables }, { ...sink, complete: () => resolve(results[0]) });
    });
    /** The changes so far, once there are `count` or more. */
    const changes = async (count: number) => {
      await waitFor(() => results.length >= count);
      return results.map((result) => result.data?.changed ?? result);
    };
    return { results, ended, stop, changes };
  }

  return {
    closed,
    subscribe,
    request: (query: string, variables?: Record<string, unknown>) => subscribe(query, variables).ended,
    pause: () => socket.pause(),
    resume: () => socket.resume(),
  };
}

export function untilSubscriptions(server: { url: string }, count: number, headers = {}) {
  return waitFor(async () => (await metric(server, 'stemma_subscriptions', headers)) === count);
}
