import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from 'pg';
import { EmbeddedDatabase } from '../database/embedded/embedded-database';
import { closeClient } from '../database/pipelined-client';
import { DatabaseUrl } from '../database/url/database-url';
import { DatabaseUrlError, malformedUrl } from '../database/url/url-parameters';
import { describeError } from './describe-error';

export interface DatabaseOptions {
  databaseUrl?: string;
  dataDir: string;
}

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

/** Compares file names, since loading the migrations would load MikroORM, which takes longer than a small import. */
function isUpToDate(executed: string[]): boolean {
  const files = readdirSync(join(__dirname, '..', '..', 'migrations'));
  const known = new Set(files.map((file) => file.split('.')[0]).filter((name) => name !== 'index'));
  return executed.length === known.size && executed.every((name) => known.has(name));
}

function executedMigrations(url: string): Promise<string[]> {
  return withFirstContact(url, async (client) => {
    const { rowCount } = await client.query(`select where to_regclass('stemma_migrations') is not null`);
    if (rowCount === 0) return [];
    const { rows } = await client.query<{ name: string }>('select name from stemma_migrations').catch((error) => {
      throw unusable(readUrl(url), error);
    });
    return rows.map((row) => row.name);
  });
}

function unusable({ location }: DatabaseUrl, cause: unknown): Error {
  return new Error(`Cannot use the database at ${location}: ${describeError(cause)}`, { cause });
}

/** A command's first contact with the database: refuses one that is out of reach or unfit, and then lets `work` read. */
export async function withFirstContact<T>(url: string, work: (client: Client) => Promise<T>): Promise<T> {
  const target = readUrl(url);
  let client: Client | undefined;
  let isFit = false;
  try {
    client = await target.connect();
    // A standby refuses the isolation level SERIALIZABLE, which may be the role's default.
    await client.query('begin isolation level read committed read only');
    const { rows } = await client.query<{ version: number; encoding: string }>(`
      select current_setting('server_version_num')::int / 10000 as version,
        current_setting('server_encoding') as encoding`);
    const [{ version, encoding }] = rows;
    if (version < 15) throw new Error(`it is PostgreSQL ${version}, and Stemma needs 15 or later`);
    if (encoding !== 'UTF8') throw new Error(`its encoding is ${encoding}, and Stemma needs UTF8`);
    isFit = true;
    return await work(client);
  } catch (error) {
    throw isFit ? error : unusable(target, error);
  } finally {
    // A pooler would close its own connection to the server if this one left in the middle of a transaction.
    await client?.query('rollback').catch(() => undefined);
    if (client) await closeClient(client);
  }
}

function readUrl(url: string): DatabaseUrl {
  try {
    if (!/^postgres(ql)?:\/\//.test(url)) throw malformedUrl();
    return new DatabaseUrl(url);
  } catch (error) {
    if (!(error instanceof DatabaseUrlError)) throw error;
    throw new Error(error.message.replace(/the database URL/i, '--database-url (DATABASE_URL)'), { cause: error });
  }
}
