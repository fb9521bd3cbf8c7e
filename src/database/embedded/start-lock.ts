import { closeSync, futimesSync, openSync, rmSync, statSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { readIfPresent } from './data-folder';
import { isAlive } from './processes';

const HEARTBEAT_MS = 1000;
const ABANDONED_AFTER_MS = 15_000;

/**
 * Lets one process at a time create or start a cluster. This spares wasted work and races over stale files; what
 * keeps two servers off the same data is PostgreSQL's own interlock.
 */
export async function withStartLock<T>(path: string, work: () => Promise<T>): Promise<T> {
  const file = await acquire(path);
  const heartbeat = setInterval(() => futimesSync(file, new Date(), new Date()), HEARTBEAT_MS);
  try {
    writeSync(file, String(process.pid));
    return await work();
  } finally {
    clearInterval(heartbeat);
    closeSync(file);
    rmSync(path, { force: true });
  }
}

async function acquire(path: string): Promise<number> {
  for (;;) {
    try {
      return openSync(path, 'wx', 0o644);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
    }
    if (isAbandoned(path)) rmSync(path, { force: true });
    // The jitter keeps waiters from finding an abandoned lock at the same instant.
    else await sleep(25 + Math.random() * 50);
  }
}

/** The heartbeat covers a holder whose process id has since gone to another program. */
function isAbandoned(path: string): boolean {
  const holder = Number(readIfPresent(path));
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) return false;
  return (holder > 0 && !isAlive(holder)) || Math.abs(Date.now() - stats.mtimeMs) > ABANDONED_AFTER_MS;
}
