// Everything that Stemma knows of Kysely, the query builder behind MikroORM 7. Each function does what the one of the
// same name in knex.ts describes. test/versions/kysely-internals.test.ts holds each point.

import type { MikroORM } from '@mikro-orm/postgresql';
import type { Client, ClientBase, ClientConfig } from 'pg';
import type { OpenClient, OrmPoolHooks } from './knex';
import {
  failedBegins,
  interceptors,
  openThrough,
  sendThrough,
  watchPool,
  WHICH_CLIENT,
  type AroundStatement,
  type PgPool,
} from './pg-pool';

interface CompiledQuery {
  sql: string;
  parameters: unknown[];
}

interface KyselyConnection {
  executeQuery(query: CompiledQuery): Promise<{ rows: unknown[]; numAffectedRows?: bigint }>;
  streamQuery(query: CompiledQuery): AsyncIterable<{ rows: unknown[] }>;
}

interface ConnectionProvider {
  provideConnection<T>(use: (connection: KyselyConnection) => Promise<T>): Promise<T>;
}

/** A transaction context is one of these too. */
interface Kysely {
  constructor: new (props: object) => Kysely;
  isCommitted?: boolean;
  isRolledBack?: boolean;
  getExecutor(): ConnectionProvider & { withConnectionProvider(provider: ConnectionProvider): unknown };
}

interface OrmConnection {
  getClient(): Kysely;
  getNativeClient(): Promise<PgPool>;
  begin(options?: object): Promise<unknown>;
}

interface PoolState {
  hooks: Set<OrmPoolHooks>;
  /** MikroORM makes a new pool each time it reconnects. */
  pool?: PgPool;
}

const states = new WeakMap<OrmConnection, PoolState>();
const clients = new WeakMap<object, ClientBase>();
const borrowed = new WeakMap<object, { acquire(): Promise<ClientBase>; around?: AroundStatement }>();
const expiries = new WeakMap<Client, number>();

const connectionOf = (orm: MikroORM): OrmConnection => orm.em.getConnection('write') as unknown as OrmConnection;
const optionOf = <T>(orm: MikroORM, name: string): T | undefined => orm.config.get(name as never) as T | undefined;

function stateOf(orm: MikroORM): PoolState {
  const connection = connectionOf(orm);
  if (!states.has(connection)) {
    states.set(connection, { hooks: new Set() });
    const begin = connection.begin.bind(connection);
    connection.begin = async (options) => {
      await poolOf(orm);
      // Nothing has run yet, and the pool has dropped that connection, so one more try is safe.
      return begin(options).catch((error: Error) => (failedBegins.has(error) ? begin(options) : Promise.reject(error)));
    };
  }
  return states.get(connection)!;
}

async function poolOf(orm: MikroORM): Promise<PgPool> {
  const state = stateOf(orm);
  state.pool = await connectionOf(orm).getNativeClient();
  watchPool(state.pool, state.hooks);
  return state.pool;
}

/** What Kysely and MikroORM's hooks expect of a connection. A stream comes in one piece. */
function connectionOn(client: ClientBase, around?: AroundStatement): KyselyConnection {
  const executeQuery: KyselyConnection['executeQuery'] = async ({ sql, parameters }) => {
    const { rows = [], rowCount, command } = await sendThrough(around, sql, () => client.query(sql, parameters));
    return { rows, numAffectedRows: /^(INSERT|UPDATE|DELETE|MERGE)$/.test(command) ? BigInt(rowCount!) : undefined };
  };
  return {
    executeQuery,
    async *streamQuery(query) {
      yield await executeQuery(query);
    },
  };
}

export function driverOptionsFor(open: OpenClient): object {
  return { onPoolCreated: (pool: PgPool) => openThrough(pool, open) };
}

export async function openLikeOrm(orm: MikroORM, defaults: ClientConfig, open?: OpenClient): Promise<Client> {
  const { Client, options, openClient } = await poolOf(orm);
  const opener = open ?? openClient;
  // The pool hides the password from spreading.
  const config = { ...defaults, ...options, password: options.password };
  const client = opener ? await opener({ types: options.types }) : new Client(config);
  try {
    // Without a listener, a connection that breaks would end the process.
    client.on('error', () => undefined);
    if (!opener) await client.connect();
    await options.onConnect?.(client);
    await optionOf<(connection: KyselyConnection) => unknown>(orm, 'onCreateConnection')?.(connectionOn(client));
  } catch (error) {
    void client.end();
    throw error;
  }
  if (options.maxLifetimeSeconds > 0) expiries.set(client, performance.now() + options.maxLifetimeSeconds * 1000);
  return client;
}

export function configuredValidation(): (client: Client) => Promise<boolean> {
  return (client) => Promise.resolve(performance.now() < (expiries.get(client) ?? Infinity));
}

export function hookOrmPool(orm: MikroORM, hooks: OrmPoolHooks): () => void {
  const given = optionOf<object>(orm, 'driverOptions') ?? {};
  if ('createDriver' in given || 'getExecutor' in given) {
    throw new Error(
      "Stemma cannot open connections like those of a Kysely instance or dialect in MikroORM's `driverOptions`. Give the options of a `pg` pool there instead.",
    );
  }
  if (optionOf(orm, 'onReserveConnection')) {
    throw new Error(
      "Stemma's reads share connections, so MikroORM's `onReserveConnection` would not run for each request. Use `em.setSessionContext` or `databaseSettings` instead.",
    );
  }
  const state = stateOf(orm);
  state.hooks.add(hooks);
  return () => void state.hooks.delete(hooks);
}

export function ormPoolStats(orm: MikroORM): { total: number; idle: number; waiting: number } {
  const { pool } = stateOf(orm);
  return { total: pool?.totalCount ?? 0, idle: pool?.idleCount ?? 0, waiting: pool?.waitingCount ?? 0 };
}

export async function clientOf(context: unknown): Promise<ClientBase> {
  const transaction = context as Kysely;
  const known = borrowed.get(transaction)?.acquire() ?? clients.get(transaction);
  if (known) return known;
  const { rows } = await transaction
    .getExecutor()
    .provideConnection((connection) => connection.executeQuery({ sql: WHICH_CLIENT, parameters: [] }));
  if (rows.length === 0) throw new Error('The transaction belongs to another MikroORM than the one that Stemma has.');
  clients.set(transaction, rows[0] as ClientBase);
  return rows[0] as ClientBase;
}

export function hasEnded(context: unknown): boolean {
  const { isCommitted, isRolledBack } = context as Kysely;
  return Boolean(isCommitted || isRolledBack);
}

export function contextOn(
  orm: MikroORM,
  acquire: () => Promise<ClientBase>,
  release?: (client: ClientBase) => void,
): unknown {
  const kysely = connectionOf(orm).getClient();
  const executor = kysely.getExecutor().withConnectionProvider({
    async provideConnection(use) {
      const client = await acquire();
      return use(connectionOn(client, borrowed.get(context)!.around)).finally(() => release?.(client));
    },
  });
  const context = new kysely.constructor({ executor, config: {}, driver: {}, dialect: {} });
  borrowed.set(context, { acquire });
  return context;
}

/** A transaction of MikroORM's own must have been given to `clientOf` first. */
export function interceptStatements(context: unknown, around: AroundStatement): void {
  const lent = borrowed.get(context as object);
  if (lent) lent.around = around;
  else interceptors.set(clients.get(context as object)!, around);
}
