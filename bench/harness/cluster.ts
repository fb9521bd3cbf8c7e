import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { atEnd, requireFromProject, startChild, waitUntilReady } from './processes.ts';

const { accountFor } = requireFromProject('./dist/src/database/embedded/account.js');
const { runnableBinaries } = requireFromProject('./dist/src/database/embedded/binaries.js');
export const freePort: () => Promise<number> = requireFromProject('./dist/src/database/embedded/free-port.js').freePort;

// Commits stay durable. JIT is off because compiling costs more than any of these statements, the peers' above all.
const SETTINGS = [
  'listen_addresses=127.0.0.1',
  'unix_socket_directories=',
  'shared_buffers=512MB',
  'max_wal_size=4GB',
  'random_page_cost=1.1',
  'jit=off',
  'shared_preload_libraries=pg_stat_statements',
];

export interface Database {
  /** The checkout of Stemma that it belongs to, if that is not this one. */
  checkout?: string;
  url: string;
  /** Runs SQL on a connection of its own, and gives the rows of its last statement. */
  sql(text: string, params?: unknown[]): Promise<pg.QueryResultRow[]>;
}

export interface Cluster {
  admin: Database;
  database(name: string): Database;
}

/** Starts the PostgreSQL that Stemma ships, on a loopback port. Its files are removed at the end unless kept. */
export async function startCluster(keepIn: string | undefined): Promise<Cluster> {
  const account: { uid?: number; gid?: number } = accountFor();
  const programs: string = runnableBinaries(account);
  // Not TMPDIR, which the account that PostgreSQL runs as may be unable to enter.
  const folder = keepIn ?? fs.mkdtempSync('/tmp/stemma-bench-data-');
  if (!keepIn) atEnd(() => fs.rmSync(folder, { recursive: true, force: true }));
  const [data, passwordFile] = [join(folder, 'data'), join(folder, 'password')];
  const asAccount = { ...account, cwd: '/', env: { PATH: process.env.PATH, LC_ALL: 'C' } };

  if (!fs.existsSync(join(data, 'PG_VERSION'))) {
    fs.mkdirSync(folder, { recursive: true });
    if (fs.readdirSync(folder).length > 0) throw new Error(`${folder} holds other files. Give --keep a new folder.`);
    fs.writeFileSync(passwordFile, randomBytes(16).toString('hex'), { mode: 0o600 });
    if (account.uid !== undefined)
      for (const path of [folder, passwordFile]) fs.chownSync(path, account.uid, account.gid!);
    const locale = process.platform === 'linux' ? 'C.UTF-8' : 'en_US.UTF-8';
    const args = [
      '-D',
      data,
      '-U',
      'postgres',
      '-A',
      'scram-sha-256',
      `--pwfile=${passwordFile}`,
      `--locale=${locale}`,
    ];
    execFileSync(join(programs, 'initdb'), args, asAccount);
  }

  const port = await freePort();
  const password = fs.readFileSync(passwordFile, 'utf8');
  const database = (name: string): Database =>
    openDatabase(`postgresql://postgres:${password}@127.0.0.1:${port}/${name}`);
  const settings = [...SETTINGS, `port=${port}`].flatMap((setting) => ['-c', setting]);
  const server = startChild(join(programs, 'postgres'), ['-D', data, ...settings], asAccount);
  const admin = database('postgres');
  await waitUntilReady(server, () => admin.sql('create extension if not exists pg_stat_statements'));
  await trackStatements(admin, 'none');
  return { admin, database };
}

function openDatabase(url: string): Database {
  return {
    url,
    async sql(text, params) {
      const client = new pg.Client(url).on('error', () => {});
      await client.connect();
      try {
        return [await client.query(text, params)].flat().at(-1)!.rows;
      } finally {
        await client.end();
      }
    },
  };
}

async function trackStatements(admin: Database, level: 'none' | 'top'): Promise<void> {
  await admin.sql(`alter system set pg_stat_statements.track = '${level}'`);
  await admin.sql('select pg_reload_conf(), pg_sleep(0.1)');
}

/** Counts every statement that clients send, BEGIN and COMMIT too. Tracking costs time, so it is on only here. */
export async function countStatements({ admin }: Cluster, work: () => Promise<unknown>): Promise<number> {
  await trackStatements(admin, 'top');
  await admin.sql('select pg_stat_statements_reset()');
  await work();
  const [{ calls }] = await admin.sql(`select coalesce(sum(calls), 0) as calls from pg_stat_statements
    where dbid <> (select oid from pg_database where datname = current_database())`);
  await trackStatements(admin, 'none');
  return Number(calls);
}
