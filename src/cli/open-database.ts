import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { EmbeddedDatabase } from '../database/embedded/embedded-database';
import type { DatabaseOptions } from './database-options';
import { describeError } from './describe-error';

const CONNECT_TIMEOUT_MS = 10_000;

export interface OpenDatabase {
  url: string;
  /** Where the data is, if the database is the embedded one. */
  dataFolder?: string;
  /** The migrations that opening it applied. */
  applied: string[];
  /** Whether it had no tables until now. */
  isNew: boolean;
  release(): Promise<void>;
}

/** Reaches the database at the URL, or else starts or joins the embedded one, and migrates it. */
export async function openDatabase(
  { databaseUrl, dataDir }: DatabaseOptions,
  onError?: (error: Error) => void,
): Promise<OpenDatabase> {
  // An empty DATABASE_URL is most often a variable that failed to expand, so it does not mean "embedded".
  const embedded = databaseUrl === undefined ? await EmbeddedDatabase.open(dataDir, onError) : undefined;
  const url = databaseUrl ?? embedded!.url;
  const release = async (): Promise<void> => embedded?.release();
  try {
    const executed = await executedMigrations(url);
    const { applied, isNew } = isUpToDate(executed)
      ? { applied: [], isNew: false }
      : await (await import('./migrate-built-in-model.js')).migrateBuiltInModel(url);
    return { url, dataFolder: embedded?.path, applied, isNew, release };
  } catch (error) {
    await release();
    throw error;
  }
}

/** By the migrations' file names, since loading MikroORM would be most of the time that a small import takes. */
function isUpToDate(executed: string[]): boolean {
  const files = readdirSync(join(__dirname, '..', '..', 'migrations'));
  const known = new Set(files.map((file) => file.split('.')[0]).filter((name) => name !== 'index'));
  return executed.length === known.size && executed.every((name) => known.has(name));
}

/** Being the first contact, it also refuses a database that is out of reach or unfit. */
async function executedMigrations(url: string): Promise<string[]> {
  const client = createClient(url);
  try {
    await client.connect();
    const { rows } = await client.query<{ version: number; encoding: string; migrated: boolean }>(`
      select current_setting('server_version_num')::int / 10000 as version,
        current_setting('server_encoding') as encoding,
        to_regclass('stemma_migrations') is not null as migrated`);
    const [{ version, encoding, migrated }] = rows;
    if (version < 15) throw new Error(`it is PostgreSQL ${version}, and Stemma needs 15 or later`);
    if (encoding !== 'UTF8') throw new Error(`its encoding is ${encoding}, and Stemma needs UTF8`);
    if (!migrated) return [];
    return (await client.query<{ name: string }>('select name from stemma_migrations')).rows.map((row) => row.name);
  } catch (error) {
    throw new Error(`Cannot use the database at ${client.host}:${client.port}: ${describeError(error)}`, {
      cause: error,
    });
  } finally {
    await client.end();
  }
}

/** The message leaves the URL out, since it may hold a password. */
function createClient(url: string): Client {
  try {
    if (!/^postgres(ql)?:\/\//.test(url)) throw new TypeError('Invalid URL');
    return new Client({ connectionString: url, connectionTimeoutMillis: CONNECT_TIMEOUT_MS }).on('error', () => {});
  } catch (error) {
    if (!(error instanceof TypeError || error instanceof URIError)) throw error;
    throw new Error(
      '--database-url (DATABASE_URL) must look like postgresql://user:password@host:5432/database, ' +
        'with special characters percent-encoded.',
      { cause: error },
    );
  }
}
