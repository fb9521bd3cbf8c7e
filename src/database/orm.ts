import { MikroORM, type EntityClass, type MigrationObject, type Options } from '@mikro-orm/postgresql';
import { Client, type ClientConfig } from 'pg';

export const DEFAULT_POOL_SIZE = 10;
const CONNECT_TIMEOUT_MS = 10_000;

export interface OrmOptions {
  url: string;
  entities: EntityClass<object>[];
  poolSize?: number;
  migrations?: MigrationObject[];
}

/** Opens no connection until the first statement. */
export function openOrm({ url, entities, poolSize = DEFAULT_POOL_SIZE, migrations }: OrmOptions): Promise<MikroORM> {
  // `pg` reads the URL, since MikroORM ignores its parameters (sslmode, a socket's host).
  const connection = urlConfig(url);
  const options: Options = {
    entities,
    dbName: new Client(connection).database ?? 'postgres',
    driverOptions: { connection, log: { warn: () => undefined } },
    pool: { min: 0, max: poolSize, idleTimeoutMillis: 60_000 },
    connect: false,
    ensureDatabase: false,
    discovery: { disableDynamicFileAccess: true, warnWhenNoEntities: false },
    // Read by `migrate`, which runs them under its own lock.
    migrations: { tableName: 'stemma_migrations', migrationsList: migrations },
  };
  return MikroORM.init(options);
}

export function urlConfig(url: string): ClientConfig {
  return { connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS, keepAlive: true };
}

/** How to open further connections to the database that `orm` writes to. */
export function ormConfig(orm: MikroORM): ClientConfig {
  const { connection } = orm.config.get('driverOptions') as { connection?: ClientConfig };
  const { host, port, user, password, database } = orm.em.getConnection('write').getConnectionOptions();
  const currentPassword = async (): Promise<string> => {
    const value = typeof password === 'function' ? await password() : (password ?? '');
    return typeof value === 'string' ? value : value.password;
  };
  return {
    ...{ host, port, user, database, password: typeof password === 'function' ? currentPassword : password },
    ...{ connectionTimeoutMillis: CONNECT_TIMEOUT_MS, keepAlive: true },
    ...connection,
  };
}
