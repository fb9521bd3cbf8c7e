// Everything that Stemma knows of knex, the query builder behind MikroORM 6, which owns MikroORM's pool and
// transactions. test/engine/knex-internals.test.ts holds each point.

import { PostgreSqlKnexDialect, type MikroORM } from '@mikro-orm/postgresql';
import type { Client, ClientBase, ClientConfig } from 'pg';

/** A client in knex's hands. Knex replaces one that is marked as disposed. */
type KnexConnection = Client & { __knexUid?: string; __knex__disposed?: unknown };

interface KnexQuery {
  sql?: string;
  response?: { rowCount?: number };
  __knexUid?: string;
  __knexTxId?: string;
}

interface KnexClient {
  transacting?: boolean;
  /** Set by `driverOptionsFor`: no statement of the application's own goes through this pool. */
  belongsToStemma?: boolean;
  version?: string;
  config: { pool?: object };
  connectionSettings: ClientConfig;
  pool?: { used: { resource: KnexConnection }[]; numUsed(): number; numFree(): number; numPendingAcquires(): number };
  on(event: 'query', listener: (query: KnexQuery) => void): void;
  off(event: 'query', listener: (query: KnexQuery) => void): void;
  getPoolSettings(config?: object): { create(): Promise<Client>; validate(client: Client): Promise<boolean> };
  _acquireOnlyConnection(): Promise<Client>;
  validateConnection(client: Client): boolean | Promise<boolean>;
  acquireConnection(): Promise<ClientBase>;
  releaseConnection(client: ClientBase): Promise<void>;
  query(client: ClientBase, query: KnexQuery | string): Promise<KnexQuery>;
}

/** Opens a connection. `extra` has the type parsers that MikroORM needs on it. */
export type OpenClient = (extra?: Pick<ClientConfig, 'types'>) => Promise<Client>;

/** Knex asks a server for its version unless it is told one, and on a standby that statement can fail. */
const LOWEST_VERSION = '15';

const knexOf = (orm: MikroORM): KnexClient => orm.em.getConnection('write').getKnex().client as KnexClient;
const knexIn = (context: unknown): KnexClient => (context as { client: KnexClient }).client;

async function openForKnex(knex: KnexClient, open: OpenClient): Promise<Client> {
  const client: KnexConnection = await open({ types: knex.connectionSettings?.types });
  const dispose = (error?: Error): void => void (client.__knex__disposed = error ?? 'The connection has ended.');
  return client.on('error', dispose).on('end', dispose);
}

/** MikroORM's `driverOptions` for a pool that gets its connections from `open`. */
export function driverOptionsFor(open: OpenClient): object {
  class Dialect extends PostgreSqlKnexDialect {
    get belongsToStemma(): boolean {
      return true;
    }

    _acquireOnlyConnection(): Promise<Client> {
      return openForKnex(this as unknown as KnexClient, open);
    }
  }
  return { client: Dialect, version: LOWEST_VERSION, log: { warn: () => undefined } };
}

/**
 * Opens a connection outside MikroORM's pool, but exactly as that pool would: with its driver options, current
 * password, search path and `afterCreate`. `open` leads to another server, and `defaults` fill what is not configured.
 */
export async function openLikeOrm(orm: MikroORM, defaults: ClientConfig, open?: OpenClient): Promise<Client> {
  const knex = knexOf(orm);
  const copy = Object.create(knex) as KnexClient;
  copy.version ??= LOWEST_VERSION;
  let opened: Client | undefined;
  copy._acquireOnlyConnection = async () => {
    // Knex hides the password from spreading.
    const { password } = copy.connectionSettings;
    if (typeof copy.connectionSettings === 'object') {
      copy.connectionSettings = { ...defaults, ...copy.connectionSettings, password };
    }
    return (opened = await (open ? openForKnex(copy, open) : knex._acquireOnlyConnection.call(copy)));
  };
  try {
    return await copy.getPoolSettings(knex.config.pool).create();
  } catch (error) {
    // Knex leaves the connection open when `afterCreate` fails.
    void opened?.end();
    throw error;
  }
}

/** The check that MikroORM's pool is configured to make before each use: `pool.validate` and the maximum lifetime. */
export function configuredValidation(orm: MikroORM): (client: Client) => Promise<boolean> {
  const knex = knexOf(orm);
  const copy = Object.assign(Object.create(knex) as KnexClient, { validateConnection: () => true });
  return copy.getPoolSettings(knex.config.pool).validate;
}

export interface OrmPoolHooks {
  /** Asked before the pool hands a connection out. After false, the pool closes it and takes another. */
  accepts(client: Client): Promise<boolean>;
  /** Told just before BEGIN is sent, which is earlier than the caller of `em.begin` learns of its connection. */
  onBegin(client: Client): void;
  /** Told just before a statement outside any transaction is sent, but only in a pool that Stemma opened. */
  onLoneStatement(client: Client): void;
}

/** Returns the function that takes the hooks off again. */
export function hookOrmPool(orm: MikroORM, hooks: OrmPoolHooks): () => void {
  const knex = knexOf(orm);
  const earlier = knex.validateConnection;
  let hooked = true;
  const validate = async (client: Client): Promise<boolean> =>
    (await earlier.call(knex, client)) && (!hooked || hooks.accepts(client));
  const onQuery = ({ sql = '', __knexUid, __knexTxId }: KnexQuery): void => {
    const begins = /^BEGIN( TRANSACTION[a-z ]*)?;$/i.test(sql);
    if (!begins && (__knexTxId !== undefined || !knex.belongsToStemma)) return;
    const client = knex.pool?.used.find(({ resource }) => resource.__knexUid === __knexUid)?.resource;
    if (client) hooks[begins ? 'onBegin' : 'onLoneStatement'](client);
  };
  knex.validateConnection = validate;
  knex.on('query', onQuery);
  return () => {
    hooked = false;
    if (knex.validateConnection === validate) knex.validateConnection = earlier;
    knex.off('query', onQuery);
  };
}

export function ormPoolStats(orm: MikroORM): { total: number; idle: number; waiting: number } {
  const { pool } = knexOf(orm);
  const idle = pool?.numFree() ?? 0;
  return { total: idle + (pool?.numUsed() ?? 0), idle, waiting: pool?.numPendingAcquires() ?? 0 };
}

/** The `pg` client that an open MikroORM transaction runs on. */
export function clientOf(context: unknown): Promise<ClientBase> {
  return knexIn(context).acquireConnection();
}

/** Whether a MikroORM transaction has been committed or rolled back. */
export function hasEnded(context: unknown): boolean {
  return (context as { isCompleted(): boolean }).isCompleted();
}

/** A transaction context whose statements go to the client that `acquire` gives. It cannot begin or end anything. */
export function contextOn(
  orm: MikroORM,
  acquire: () => Promise<ClientBase>,
  release?: (client: ClientBase) => void,
): unknown {
  const client = Object.create(knexOf(orm)) as KnexClient;
  client.transacting = true;
  client.acquireConnection = acquire;
  client.releaseConnection = (used) => Promise.resolve(release?.(used));
  return { client };
}

/** One statement of a transaction context. `control` marks knex's own COMMIT, ROLLBACK and savepoints. */
export interface OrmStatement {
  sql: string;
  control: boolean;
  /** Sends it, and gives the number of rows. */
  send(): Promise<number>;
}

/** Has every statement of a transaction context go through `around`, which must call its `send`, unless it is a COMMIT. */
export function interceptStatements(context: unknown, around: (statement: OrmStatement) => Promise<void>): void {
  const knex = knexIn(context);
  const original = knex.query.bind(knex);
  knex.query = async (client, query) => {
    let result!: KnexQuery;
    const control = typeof query === 'string';
    const send = async (): Promise<number> => (result = await original(client, query)).response?.rowCount ?? 0;
    await around({ sql: control ? query : (query.sql ?? ''), control, send });
    return result;
  };
}
