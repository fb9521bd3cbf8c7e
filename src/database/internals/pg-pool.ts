// Everything that Stemma knows of the pool of `pg`, which MikroORM 7 hands to Kysely.
// test/versions/kysely-internals.test.ts holds each point.

import type { Client, ClientBase, ClientConfig, QueryResult } from 'pg';
import { Pool as TarnPool } from 'tarn';
import type { OpenClient, OrmPoolHooks, OrmStatement } from './knex';

type PooledClient = Client & { release(discard?: boolean): void };
export type AroundStatement = (statement: OrmStatement) => Promise<void>;

export interface PgPool {
  Client: new (config: ClientConfig) => Client;
  options: ClientConfig & {
    max: number;
    idleTimeoutMillis: number;
    maxLifetimeSeconds: number;
    onConnect?(client: ClientBase): unknown;
  };
  /** Set by `openThrough`: no statement of the application's own goes through this pool. */
  openClient?: OpenClient;
  _clients: PooledClient[];
  totalCount: number;
  idleCount: number;
  waitingCount: number;
  connect(callback?: unknown): Promise<PooledClient>;
  end(): Promise<unknown>;
}

/** Kysely keeps a connection's client to itself. A watched client answers this statement with one row: itself. */
export const WHICH_CLIENT = '-- Which client is this?';

const BEGINS = /^(begin|start transaction[a-z ]*)$/;
const CONTROLS = /^(commit$|rollback\b|savepoint |release )/;

const watched = new WeakSet<PgPool | Client>();
/** For each client that a transaction of Stemma's is using, what its statements go through. */
export const interceptors = new WeakMap<ClientBase, AroundStatement>();

/** The errors of transactions that could not begin on a connection that the pool had given. */
export const failedBegins = new WeakSet<object>();

/** Has a pool that is still empty get its connections from `open`. By itself it can only call a constructor. */
export function openThrough(pool: PgPool, open: OpenClient): void {
  const { types, max, idleTimeoutMillis } = pool.options;
  const ended = new WeakSet<Client>();
  const clients = new TarnPool<Client>({
    create: async () => {
      const client = await open({ types });
      const end = (): void => void ended.add(client);
      return client.on('error', end).on('end', end);
    },
    validate: (client) => !ended.has(client),
    destroy: (client) => client.end(),
    min: 0,
    max,
    idleTimeoutMillis,
    acquireTimeoutMillis: 60_000,
    createTimeoutMillis: 60_000,
    propagateCreateError: true,
  });
  pool.connect = async () => {
    const client = await clients.acquire().promise;
    const release = (discard?: boolean): void => {
      if (discard) ended.add(client);
      clients.release(client);
    };
    return Object.assign(client, { release });
  };
  pool.end = () => clients.destroy();
  Object.defineProperties(pool, {
    totalCount: { get: () => clients.numUsed() + clients.numFree() },
    idleCount: { get: () => clients.numFree() },
    waitingCount: { get: () => clients.numPendingAcquires() },
  });
  pool.openClient = open;
}

/** From now on the pool asks and tells whichever hooks are in the set. */
export function watchPool(pool: PgPool, hooks: Set<OrmPoolHooks>): void {
  if (watched.has(pool)) return;
  watched.add(pool);
  const watch = (client: PooledClient): void => watchClient(client, hooks, pool.openClient !== undefined);
  pool._clients.forEach(watch);
  const connect = pool.connect.bind(pool);
  const isAccepted = async (client: Client): Promise<boolean> => {
    for (const hook of hooks) if (!(await hook.accepts(client))) return false;
    return true;
  };
  pool.connect = async (callback) => {
    if (callback) return connect(callback);
    // Each idle connection may be turned down, and so may a new one, if the only server there is refuses writes.
    for (let turnsLeft = pool.totalCount; ; turnsLeft--) {
      const client = await connect();
      watch(client);
      if ((await isAccepted(client)) || turnsLeft === 0) return client;
      client.release(true);
    }
  };
}

function watchClient(client: PooledClient, hooks: Set<OrmPoolHooks>, belongsToStemma: boolean): void {
  if (watched.has(client)) return;
  watched.add(client);
  const query = client.query.bind(client) as (...args: unknown[]) => Promise<QueryResult>;
  let inTransaction = false;

  const run = async (sql: string, values: unknown): Promise<QueryResult> => {
    const [begins, ends] = [BEGINS.test(sql), sql === 'commit' || sql === 'rollback'];
    const around = interceptors.get(client);
    if (begins) for (const hook of hooks) hook.onBegin(client);
    else if (belongsToStemma && !inTransaction) for (const hook of hooks) hook.onLoneStatement(client);
    if (begins || ends) inTransaction = begins;
    if (ends) interceptors.delete(client);
    try {
      return await sendThrough(around, sql, () => query(sql, values));
    } catch (error) {
      // Kysely never gives a connection back if it fails to begin or end a transaction. After a failed commit the
      // application may still roll back, but Stemma does not.
      if (begins || sql === 'rollback' || (ends && around)) client.release(true);
      if (begins) failedBegins.add(error as object);
      throw error;
    }
  };
  client.query = ((...args: unknown[]) => {
    const [sql, values] = args;
    if (sql === WHICH_CLIENT) return Promise.resolve({ rows: [client] });
    // Kysely always gives a text and its values. Anything else is a cursor, a pipeline or the application's own call.
    return typeof sql === 'string' && Array.isArray(values) && args.length === 2 ? run(sql, values) : query(...args);
  }) as never;
}

export async function sendThrough(
  around: AroundStatement | undefined,
  sql: string,
  query: () => Promise<QueryResult>,
): Promise<QueryResult> {
  if (!around) return query();
  let result: QueryResult = { rows: [], fields: [], rowCount: 0, command: '', oid: 0 };
  const send = async (): Promise<number> => (result = await query()).rowCount ?? 0;
  await around({ sql: sql === 'rollback' ? 'ROLLBACK' : sql, control: CONTROLS.test(sql), send });
  return result;
}
