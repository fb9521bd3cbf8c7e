import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { existsSync } from 'node:fs';
import type { Account } from './account';

const WORKING_DIRECTORY = '/proc/self/cwd';

/**
 * Runs a PostgreSQL program on the data directory `cluster`. A borrowed account may have no way to that folder from
 * the root of the file system. So the child enters it while it is still root, and then knows it only by Linux's
 * name for the working directory, which passes through none of the folders above.
 */
export function spawnInside(
  cluster: string,
  account: Account,
  [program, ...args]: string[],
  stdio: StdioOptions,
): ChildProcess {
  const path = account.uid !== undefined && existsSync(WORKING_DIRECTORY) ? WORKING_DIRECTORY : cluster;
  const { PATH, SystemRoot, LD_LIBRARY_PATH } = process.env;
  return spawn(program, args, {
    ...account,
    cwd: cluster,
    // Neither the user's PG* and locale variables nor their secrets are PostgreSQL's business.
    env: { PATH, SystemRoot, LD_LIBRARY_PATH, PGDATA: path, LC_ALL: 'C', TZ: 'UTC' },
    stdio,
    // Ctrl-C must reach only us: requests have to finish, and other commands may still need the database.
    detached: true,
    windowsHide: true,
  });
}
