import type { MikroORM } from '@mikro-orm/postgresql';
import type { ClientBase } from 'pg';
import type { Connection } from './connection';
import type { StatementObserver } from './statement';

// The only place that knows the shape of MikroORM's transaction context.

interface DriverQuery {
  sql?: string;
  response?: { rowCount?: number };
}

interface DriverClient {
  transacting?: boolean;
  acquireConnection(): Promise<ClientBase>;
  releaseConnection(): Promise<void>;
  query(client: ClientBase, query: DriverQuery | string): Promise<DriverQuery>;
  pool?: { numUsed(): number; numFree(): number; numPendingAcquires(): number };
}

interface OrmContext {
  client: DriverClient;
}

function driverClient(orm: MikroORM): DriverClient {
  return orm.em.getConnection('write').getKnex().client as DriverClient;
}

/** The `pg` client that an open MikroORM transaction runs on. */
export function clientOf(context: unknown): Promise<ClientBase> {
  return (context as OrmContext).client.acquireConnection();
}

/** Makes the EntityManager's statements take turns with the engine's, and reports them. */
export function shareConnection(context: unknown, connection: () => Connection, observe: StatementObserver): void {
  const { client } = context as OrmContext;
  const send = client.query.bind(client);
  client.query = async (pgClient, query) => {
    const start = performance.now();
    const result = await connection().inTurn(() => send(pgClient, query));
    // The driver sends its own COMMIT and ROLLBACK as bare strings.
    if (typeof query !== 'string') {
      const rows = result.response?.rowCount ?? 0;
      observe({ sql: query.sql ?? '', batchSize: 1, rows, durationMs: performance.now() - start });
    }
    return result;
  };
}

/** A transaction context for a transaction that MikroORM did not open. */
export function borrowedOrmContext(
  orm: MikroORM,
  observe: StatementObserver,
  open: () => Promise<Connection>,
): unknown {
  let connection: Connection;
  const client = Object.create(driverClient(orm)) as DriverClient;
  client.transacting = true;
  client.acquireConnection = async () => (connection = await open()).client;
  client.releaseConnection = () => Promise.resolve();
  const context: OrmContext = { client };
  shareConnection(context, () => connection, observe);
  return context;
}

export function ormPoolStats(orm: MikroORM): { total: number; idle: number; waiting: number } {
  const { pool } = driverClient(orm);
  const idle = pool?.numFree() ?? 0;
  return { total: idle + (pool?.numUsed() ?? 0), idle, waiting: pool?.numPendingAcquires() ?? 0 };
}
