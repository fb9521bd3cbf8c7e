import type { MikroORM } from '@mikro-orm/postgresql';
import type { Connection } from './connection';
import { borrowedOrmContext } from './orm-context';
import type { ReadPool } from './read-pool';
import type { Result, Session, Statement, StatementObserver } from './statement';

/**
 * Two equal snapshots see the same committed transactions, so the snapshot names the state of the data at no cost to
 * writers. The start time tells apart a server that was restored to an earlier point and reuses transaction ids.
 */
export const READ_REVISION: Statement = {
  text: `select pg_current_snapshot()::text || '@' || date_part('epoch', pg_postmaster_start_time())`,
};
const BEGIN: Statement = { text: 'begin isolation level repeatable read read only' };
const BEGIN_AGAIN: Statement = { text: 'commit and chain' };

/** One query's view of the database: a read-only transaction, opened together with its first statement. */
export class Snapshot implements Session {
  revision: string | undefined;
  /** The first failure. PostgreSQL refuses every later statement of the transaction. */
  failure: unknown;
  private connection: Connection | undefined;
  private opening: Promise<unknown> | undefined;
  private ended = false;

  constructor(
    private readonly pool: ReadPool,
    private readonly orm: MikroORM,
    /** Told the revision; left out where nobody needs it. */
    private readonly onRevision?: (revision: string) => void,
  ) {}

  async send(statements: Statement[]): Promise<Result[]> {
    try {
      if (!this.opening) return await (this.opening = this.open(statements));
      return await (await this.opened()).send(statements);
    } catch (error) {
      throw (this.failure ??= error);
    }
  }

  ormContext(observe: StatementObserver): unknown {
    return borrowedOrmContext(this.orm, observe, async () => {
      if (!this.opening) await this.send([{ text: 'select' }]);
      return this.opened();
    });
  }

  end(): void {
    this.ended = true;
    if (!this.connection) return;
    if (this.failure) this.pool.finish(this.connection);
    else this.pool.park(this.connection);
    this.connection = undefined;
  }

  private async opened(): Promise<Connection> {
    await this.opening;
    return this.current();
  }

  private current(): Connection {
    if (this.ended) this.end();
    if (!this.connection) throw new Error('The operation has ended, and its snapshot with it.');
    return this.connection;
  }

  private async open(statements: Statement[]): Promise<Result[]> {
    const parked = this.pool.takeParked();
    this.connection = parked ?? (await this.pool.acquire());
    if (this.ended && !parked) {
      // Nothing has begun on it yet, so it must not be parked.
      this.pool.release(this.connection);
      this.connection = undefined;
    }
    const connection = this.current();
    const opening = [parked ? BEGIN_AGAIN : BEGIN, ...this.pool.settingsFor(connection)];
    if (this.onRevision) opening.push(READ_REVISION);
    const results = await connection.send([...opening, ...statements]);
    this.onRevision?.((this.revision = results[opening.length - 1].rows[0][0]!));
    return results.slice(opening.length);
  }
}
