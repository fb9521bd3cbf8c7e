import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chownSync, closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { accountFor } from '../../src/database/embedded/account';
import { runnableBinaries } from '../../src/database/embedded/binaries';
import { freePort } from '../../src/database/embedded/free-port';
import { queryOnce } from './query-once';
import { waitFor } from './wait-for';

const SETTINGS = ['fsync=off', 'full_page_writes=off', 'jit=off', 'max_connections=400', 'unix_socket_directories='];

/** A private folder that PostgreSQL's user can reach, which root's own TMPDIR may not be. */
export function makeServiceFolder() {
  const { uid, gid } = accountFor();
  const folder = mkdtempSync(join(uid === undefined ? tmpdir() : '/tmp', 'stemma-test-'));
  if (uid !== undefined) chownSync(folder, uid, gid!);
  return folder;
}

/**
 * A throwaway PostgreSQL on a loopback port: the embedded one's programs, or those in the folder `bin`.
 * With `replicaOf`, it is a streaming replica of the cluster at that URL.
 */
export async function startCluster({
  bin,
  replicaOf,
  settings: own = [],
}: { bin?: string; replicaOf?: string; settings?: string[] } = {}) {
  const account = accountFor();
  const programs = bin ?? runnableBinaries(account);
  const folder = makeServiceFolder();
  const data = join(folder, 'data');
  const options = { ...account, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: 'C' } };
  const password = replicaOf ? new URL(replicaOf).password : randomBytes(16).toString('hex');
  const run = (program: string, args: string[]) =>
    execFileSync(join(programs, program), ['-D', data, '--no-sync', ...args], { ...options, stdio: 'pipe' });

  if (replicaOf) {
    run('pg_basebackup', ['-d', replicaOf, '--write-recovery-conf', '--checkpoint=fast']);
  } else {
    writeFileSync(join(folder, 'password'), password);
    if (account.uid !== undefined) chownSync(join(folder, 'password'), account.uid, account.gid!);
    const locale = process.platform === 'linux' ? 'C.UTF-8' : 'en_US.UTF-8';
    // A plain password check, because SCRAM spends milliseconds on each of the suite's many connections.
    run('initdb', ['-U', 'postgres', '-A', 'password', '--pwfile=password', '-E', 'UTF8', `--locale=${locale}`]);
  }

  const port = await freePort();
  const url = `postgresql://postgres:${password}@127.0.0.1:${port}/postgres`;
  let server: ReturnType<typeof spawn>;

  async function start() {
    const log = openSync(join(folder, 'log'), 'a');
    const settings = [...SETTINGS, ...own, 'listen_addresses=127.0.0.1', `port=${port}`].flatMap((line) => [
      '-c',
      line,
    ]);
    server = spawn(join(programs, 'postgres'), ['-D', data, ...settings], { ...options, stdio: ['ignore', log, log] });
    closeSync(log);
    await waitFor(async () => {
      if (server.exitCode !== null) throw new Error(readFileSync(join(folder, 'log'), 'utf8'));
      return queryOnce(url, 'select 1').catch(() => false);
    });
  }

  /** SIGINT is PostgreSQL's fast shutdown, and SIGQUIT its immediate one, which is a crash to its clients. */
  async function stop(signal: NodeJS.Signals = 'SIGINT') {
    if (server.exitCode !== null || server.signalCode !== null) return;
    server.kill(signal);
    await once(server, 'exit');
  }

  async function remove() {
    await stop('SIGQUIT');
    if (existsSync(folder)) rmSync(folder, { recursive: true });
  }

  await start();
  return { url, port, start, stop, remove };
}

export type Cluster = Awaited<ReturnType<typeof startCluster>>;
