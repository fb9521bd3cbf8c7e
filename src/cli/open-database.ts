import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from 'pg';
import { EmbeddedDatabase } from '../database/embedded/embedded-database';
import { closeClient } from '../database/pipelined-client';
import { DatabaseUrl } from '../database/url/database-url';
import { DatabaseUrlError, malformedUrl } from '../database/url/url-parameters';
import type { DatabaseOptions } from './database-options';
import { describeError } from './describe-error';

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

/** This is a command's first contact with the database, so it also refuses one that is out of reach or unfit. */
async function executedMigrations(url: string): Promise<string[]> {
  const target = readUrl(url);
  let client: Client | undefined;
  try {
    client = await target.connect();
    // A standby refuses the isolation level SERIALIZABLE, which may be the role's default.
    await client.query('begin isolation level read committed');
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
    throw new Error(`Cannot use the database at ${target.location}: ${describeError(error)}`, {
      cause: error,
    });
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
