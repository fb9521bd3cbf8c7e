import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { prepareDataFolder } from '../../src/database/embedded/data-folder';
import { stopPostmaster } from '../../src/database/embedded/postmaster';
import { findPostmaster } from '../../src/database/embedded/processes';

/** A place for an embedded database, below a folder that only the current user can enter. */
export function createDataFolder(name = 'data') {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'stemma-')));
  const path = join(parent, name);
  const pidFile = join(path, 'postgres', 'postmaster.pid');
  return {
    parent,
    path,
    pidFile,
    /** The process id of its PostgreSQL, while that runs. */
    postmaster: () => findPostmaster(prepareDataFolder(path)),
    log: () => readFileSync(join(path, 'postgres.log'), 'utf8'),
    async remove() {
      if (existsSync(pidFile)) await stopPostmaster(prepareDataFolder(path));
      rmSync(parent, { recursive: true, force: true });
    },
  };
}
