import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from 'pg';
import { DatabaseUrl } from '../url/database-url';
import { type Address, connectionUrl } from './address';
import { type DataFolder, prepareDataFolder } from './data-folder';
import { ensurePostmaster, stopPostmaster } from './postmaster';

/** "stemmadb" in ASCII. */
const USERS_LOCK = 0x7374656d6d616462n;
const JOIN_TIMEOUT_MS = 30_000;
const RETRY_MS = 100;
const RESTART_RETRY_MS = 2000;

/**
 * One process's hold on the PostgreSQL in a data folder. Each holder keeps a session with a shared advisory lock,
 * which ends with the process however that dies. Whoever can then take the lock exclusively is the last, and stops
 * the server. A holder whose session breaks brings the server back.
 */
export class EmbeddedDatabase {
  private address?: Address;
  private session?: Client;
  private rejoining?: Promise<void>;
  private released = false;

  private constructor(
    private readonly folder: DataFolder,
    private readonly onError: (error: Error) => void,
  ) {}

  /** `onError` hears of each failed attempt to bring the server back. */
  static async open(path: string, onError: (error: Error) => void = () => {}): Promise<EmbeddedDatabase> {
    const database = new EmbeddedDatabase(prepareDataFolder(path), onError);
    await database.join();
    return database;
  }

  get url(): string {
    return connectionUrl(this.folder, this.address!);
  }

  get path(): string {
    return this.folder.root;
  }

  async release(): Promise<void> {
    this.released = true;
    await this.rejoining;
    const session = this.session;
    if (!session) return;
    this.session = undefined;
    try {
      if (await isLastUser(session)) await stopPostmaster(this.folder);
    } finally {
      await session.end();
    }
  }

  /** Tries again for a while, because the last user may be stopping the server that we have just found. */
  private async join(): Promise<void> {
    for (let deadline: number | undefined; ; await sleep(RETRY_MS)) {
      const address = await ensurePostmaster(this.folder, this.address);
      let session: Client | undefined;
      try {
        session = await new DatabaseUrl(connectionUrl(this.folder, address)).connect();
        await session.query(`select pg_advisory_lock_shared(${USERS_LOCK})`);
      } catch (error) {
        await session?.end();
        deadline ??= Date.now() + JOIN_TIMEOUT_MS;
        if (Date.now() < deadline && !isRefusal(error)) continue;
        throw new Error(`Cannot connect to the embedded PostgreSQL: ${(error as Error).message}`, { cause: error });
      }
      this.address = address;
      this.session = session.once('end', () => {
        this.session = undefined;
        if (!this.released) this.rejoining = this.rejoin();
      });
      return;
    }
  }

  private async rejoin(): Promise<void> {
    for (await sleep(RETRY_MS); !this.released; await sleep(RESTART_RETRY_MS)) {
      try {
        return await this.join();
      } catch (error) {
        this.onError(error as Error);
      }
    }
  }
}

async function isLastUser(session: Client): Promise<boolean> {
  try {
    // Letting go comes first, or two who leave together would each see the other and leave the server running.
    await session.query(`select pg_advisory_unlock_shared(${USERS_LOCK})`);
    return (await session.query<{ last: boolean }>(`select pg_try_advisory_lock(${USERS_LOCK}) as last`)).rows[0].last;
  } catch {
    return false; // The server has gone by itself.
  }
}

/** SQLSTATE class 28: waiting will not make the password right. */
function isRefusal(error: unknown): boolean {
  return String((error as { code?: string }).code).startsWith('28');
}
