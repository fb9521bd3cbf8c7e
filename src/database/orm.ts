import type { EntityClass, MigrationObject, MikroORM } from '@mikro-orm/postgresql';
import { driverOptionsFor, type OpenClient } from './internals/orm-connections';
import { initWithoutEnvironment } from './internals/mikro-orm';
import { applyPivotOrders } from './internals/pivot-order';
import { closeClient, PipelinedClient } from './pipelined-client';
import { readCommitted, textFormats } from './session-settings';
import { CONNECT_DEFAULTS, DatabaseUrl } from './url/database-url';

export const DEFAULT_POOL_SIZE = 10;

export interface OrmOptions {
  url: string;
  entities: EntityClass<object>[];
  poolSize?: number;
  migrations?: MigrationObject[];
}

/** Opens no connection until the first statement. */
export async function openOrm({ url, entities, poolSize, migrations }: OrmOptions): Promise<MikroORM> {
  // MikroORM is not given the URL, since it would ignore the parameters and all hosts but one.
  const target = new DatabaseUrl(url);
  const open: OpenClient = async (extra) => {
    const client = await target.connect(extra);
    try {
      const connection = await PipelinedClient.of(client, CONNECT_DEFAULTS.connectionTimeoutMillis, 'idle');
      // For what an EntityManager reads outside Stemma's transactions, which set the formats themselves.
      if (!connection.pooled) await connection.send(readCommitted(textFormats('session')));
      return client;
    } catch (error) {
      void closeClient(client);
      throw error;
    }
  };
  return initWithoutEnvironment({
    entities,
    dbName: target.database,
    driverOptions: driverOptionsFor(open),
    pool: { min: 0, max: poolSize ?? DEFAULT_POOL_SIZE, idleTimeoutMillis: 60_000 },
    connect: false,
    ensureDatabase: false,
    discovery: { disableDynamicFileAccess: true, warnWhenNoEntities: false, afterDiscovered: applyPivotOrders },
    // Read by `migrate`, which runs them under its own lock.
    migrations: { tableName: 'stemma_migrations', migrationsList: migrations },
  });
}
