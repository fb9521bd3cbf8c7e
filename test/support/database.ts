import { randomBytes } from 'node:crypto';
import { Client, Pool } from 'pg';
import { queryOnce } from './query-once';

const clusterUrl = process.env.STEMMA_TEST_CLUSTER_URL!;
const prefix = process.env.STEMMA_TEST_PREFIX!;

export interface TestDatabase {
  url: string;
  /** The rows of a statement, or of the last one of several. */
  query(sql: string, parameters?: unknown[]): Promise<any[]>;
  drop(): Promise<void>;
}

/** A database of the caller's own: a clone of the run's migrated template, or an empty one. */
export async function createTestDatabase({ migrated = true } = {}): Promise<TestDatabase> {
  const name = `${prefix}_${randomBytes(4).toString('hex')}`;
  const template = migrated ? await migratedTemplate() : 'template0';
  await queryOnce(clusterUrl, `create database ${name} template ${template}`);
  const url = urlOf(name);
  const pool = new Pool({ connectionString: url, allowExitOnIdle: true }).on('error', () => {});
  return {
    url,
    query: async (sql, parameters) => [await pool.query(sql, parameters)].flat().at(-1)!.rows,
    async drop() {
      if (!pool.ending) await pool.end();
      await queryOnce(clusterUrl, `drop database if exists ${name} with (force)`);
    },
  };
}

function urlOf(database: string) {
  return Object.assign(new URL(clusterUrl), { pathname: `/${database}` }).href;
}

/** The first test to ask builds it, under another name until it is whole. */
async function migratedTemplate() {
  const [template, draft] = [`${prefix}_template`, `${prefix}_draft`];
  const client = new Client(clusterUrl);
  await client.connect();
  try {
    await client.query('select pg_advisory_lock(hashtext($1))', [template]);
    if ((await client.query('select from pg_database where datname = $1', [template])).rowCount === 0) {
      await client.query(`drop database if exists ${draft} with (force)`);
      await client.query(`create database ${draft} template template0`);
      const { migrateBuiltInModel } = await import('../../src/cli/migrate-built-in-model');
      await migrateBuiltInModel(urlOf(draft));
      await client.query(`alter database ${draft} rename to ${template}`);
    }
    return template;
  } finally {
    await client.end();
  }
}
