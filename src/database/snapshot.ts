import type { MikroORM } from '@mikro-orm/postgresql';
import { borrowedOrmContext } from './orm-context';
import type { PipelinedClient } from './pipelined-client';
import type { ReadPool } from './read-pool';
import { READ_REVISION } from './revisions';
import type { Result, Session, Statement, StatementObserver } from './statement';

const BEGIN: Statement = { text: 'begin isolation level repeatable read read only' };
/** Ends the transaction that a parked connection is still in, and begins another of the same kind. */
const BEGIN_AGAIN: Statement = { text: 'commit and chain' };

/** One query's view of the database: a read-only transaction, opened together with its first statement. */
export class Snapshot implements Session {
  revision: string | undefined;
  /** The first failure. PostgreSQL refuses every later statement of the transaction. */
  failure: unknown;
  private connection: PipelinedClient | undefined;
  private opening: Promise<unknown> | undefined;
  private ended = false;

  constructor(
    private readonly pool: ReadPool,
    private readonly orm: MikroORM,
    /** The caller's role and settings. */
    private readonly settings: Statement[],
    /** Told the snapshot's revision. Without this, the revision is not read. */
    private readonly onRevision?: (revision: string | undefined) => void,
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
    return borrowedOrmContext(this.orm, observe, () => this.begun());
  }

  /** Its connection, for statements that do not come through `send`. */
  async begun(): Promise<PipelinedClient> {
    if (!this.opening) await this.send([{ text: 'select' }]);
    return this.opened();
  }

  end(): void {
    this.ended = true;
    if (!this.connection) return;
    if (this.failure) this.pool.finish(this.connection);
    else this.pool.park(this.connection);
    this.connection = undefined;
  }

  private async opened(): Promise<PipelinedClient> {
    await this.opening;
    return this.current();
  }

  private current(): PipelinedClient {
    if (this.ended) this.end();
    if (!this.connection) throw new Error('The operation has ended, and its snapshot with it.');
    return this.connection;
  }

  private async open(statements: Statement[]): Promise<Result[]> {
    const parked = this.pool.takeParked();
    this.connection = parked ?? (await this.pool.acquire());
    if (this.ended && !parked) {
      // The operation ended while it waited. Only a connection with an open transaction may be parked.
      this.pool.release(this.connection);
      this.connection = undefined;
    }
    const connection = this.current();
    const opening = [parked ? BEGIN_AGAIN : BEGIN, ...this.pool.settingsFor(connection), ...this.settings];
    if (this.onRevision) opening.push(READ_REVISION);
    const results = await connection.send([...opening, ...statements]);
    this.onRevision?.((this.revision = results[opening.length - 1].rows[0][0] ?? undefined));
    return results.slice(opening.length);
  }
}
