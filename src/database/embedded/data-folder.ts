import * as fs from 'node:fs';
import { join, resolve } from 'node:path';
import { embeddedMajorVersion } from './binaries';

/** Where everything of one embedded database lies. */
export interface DataFolder {
  root: string;
  /** PostgreSQL's own data directory, which also holds its socket. */
  cluster: string;
  log: string;
  startLock: string;
  passwordFile: string;
}

/** Creates the folder if need be, and refuses one that this user or this PostgreSQL cannot use. */
export function prepareDataFolder(path: string): DataFolder {
  try {
    // A folder that we make keeps itself out of the repository that it may lie in.
    if (fs.mkdirSync(path, { recursive: true, mode: 0o700 })) fs.writeFileSync(join(path, '.gitignore'), '*\n');
    // All users must agree on the socket's path, by whichever link they came.
    const root = fs.realpathSync(path);
    const folder: DataFolder = {
      root,
      cluster: join(root, 'postgres'),
      log: join(root, 'postgres.log'),
      startLock: join(root, 'postgres.starting'),
      passwordFile: join(root, 'postgres', 'stemma.password'),
    };
    fs.accessSync(root, fs.constants.W_OK);
    if (fs.existsSync(folder.cluster)) assertUsableCluster(folder);
    return folder;
  } catch (error) {
    throw new Error(`Cannot use the data folder ${resolve(path)}: ${(error as Error).message}`, { cause: error });
  }
}

function assertUsableCluster({ cluster, passwordFile }: DataFolder): void {
  fs.accessSync(cluster, fs.constants.R_OK);
  const versionFile = join(cluster, 'PG_VERSION');
  const [found, wanted] = [readIfPresent(versionFile)?.trim(), embeddedMajorVersion()];
  if (found !== undefined && found !== wanted) {
    throw new Error(
      `it was written by PostgreSQL ${found}, and this release of Stemma embeds PostgreSQL ${wanted}. ` +
        'Run `stemma dump` with the release that wrote it, then `stemma restore` into a new folder.',
    );
  }
  if (found === undefined || !fs.existsSync(passwordFile)) throw new Error(`${cluster} is not a Stemma database.`);
}

/** A short name for one cluster, which marks its processes. A copy of the folder gets another. */
export function clusterName({ cluster }: DataFolder): string {
  const { dev, ino } = fs.statSync(cluster, { bigint: true });
  return `stemma-${dev.toString(36)}-${ino.toString(36)}-db`;
}

export function readIfPresent(path: string): string | undefined {
  try {
    return fs.readFileSync(path, 'utf8');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}
