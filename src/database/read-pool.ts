import { Pool } from 'tarn';
import { QUIET_MS, type ConnectionChecks } from './connection-checks';
import { ConnectionLost } from './failures';
import type { AnswerDue, PipelinedClient } from './pipelined-client';
import { sessionSettings } from './session-settings';
import type { Result, Statement } from './statement';

/** How often parked connections are looked at. One that no reader took by the second look goes back to the pool. */
const SWEEP_MS = 10;
/** Enough to give up on one silent host, at the default of ten seconds, and then to reach the next. */
const ACQUIRE_TIMEOUT_MS = 12_000;

export interface ReadPoolOptions {
  open(): Promise<PipelinedClient>;
  /** The application's own check of a connection. */
  validate(connection: PipelinedClient): Promise<boolean>;
  checks: ConnectionChecks;
  size: number;
  statementTimeoutMs: number;
}

/**
 * The connections that reads use on one server. Writes have their own, so that a queue for a lock stalls no query.
 *
 * Ending a read-only transaction would cost a round trip of its own. So a reader "parks" its connection with the
 * transaction still open, and the next reader ends that transaction in the same round trip as its first statement.
 */
export class ReadPool {
  private readonly pool: Pool<PipelinedClient>;
  private readonly checkedAt = new WeakMap<PipelinedClient, number>();
  private parked: PipelinedClient[] = [];
  private parkedEarlier: PipelinedClient[] = [];
  private sweeper: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(private readonly options: ReadPoolOptions) {
    const validate = async (connection: PipelinedClient): Promise<boolean> => {
      this.checkedAt.set(connection, performance.now());
      return (await options.checks.accepts(connection)) && options.validate(connection);
    };
    this.pool = new Pool({
      create: () => this.open(),
      // Tarn awaits this, although its types do not say so.
      validate: validate as unknown as () => boolean,
      destroy: (connection) => connection.close(),
      min: 0,
      max: options.size,
      idleTimeoutMillis: 60_000,
      acquireTimeoutMillis: ACQUIRE_TIMEOUT_MS,
      propagateCreateError: true,
    });
  }

  /** Whether every connection that the pool may open is in use. */
  get full(): boolean {
    return this.pool.numUsed() >= this.options.size;
  }

  /** A connection that is still inside an earlier reader's transaction, if there is one. */
  takeParked(): PipelinedClient | undefined {
    for (;;) {
      const connection = this.parked.pop() ?? this.parkedEarlier.pop();
      if (!connection || this.options.checks.isCurrent(connection)) return connection;
      this.discard(connection);
    }
  }

  async acquire(): Promise<PipelinedClient> {
    if (this.closed) throw new ConnectionLost('The pool has been closed.');
    if (this.pool.numFree() === 0) this.finish(this.takeParked());
    try {
      return await this.pool.acquire().promise;
    } catch (error) {
      throw new ConnectionLost(error);
    }
  }

  /** What must go before the first statement of each transaction on this connection. */
  settingsFor(connection: PipelinedClient): Statement[] {
    return connection.pooled ? sessionSettings(this.options.statementTimeoutMs, 'transaction') : [];
  }

  /** The first value of one statement's result. */
  async value(statement: Statement, due?: AnswerDue): Promise<string | null> {
    return (await this.send([statement], due))[0].rows[0][0];
  }

  /** Runs statements in a transaction of their own. */
  async send(statements: Statement[], due?: AnswerDue): Promise<Result[]> {
    const connection = await this.acquire();
    try {
      return (await connection.send([...this.settingsFor(connection), ...statements], due)).slice(-statements.length);
    } finally {
      this.release(connection);
    }
  }

  /** Takes back a connection whose read-only transaction is healthy and still open. */
  park(connection: PipelinedClient): void {
    // Under steady load a connection could stay parked for ever, and so escape the checks that the pool makes.
    const checkIsDue = performance.now() - this.checkedAt.get(connection)! > QUIET_MS;
    if (checkIsDue || connection.pooled || connection.busy || this.closed || this.pool.numPendingAcquires() > 0) {
      return this.finish(connection);
    }
    this.parked.push(connection);
    this.sweeper ??= setInterval(() => this.sweep(), SWEEP_MS);
  }

  /** Ends the connection's transaction and takes it back. */
  finish(connection: PipelinedClient | undefined): void {
    connection?.send([{ text: 'rollback', prepare: false }], 'instant').then(
      () => this.release(connection),
      () => this.discard(connection),
    );
  }

  release(connection: PipelinedClient): void {
    if (connection.broken) void connection.close();
    this.pool.release(connection);
  }

  stats(): { total: number; idle: number; waiting: number } {
    const free = this.pool.numFree();
    const idle = free + this.parked.length + this.parkedEarlier.length;
    return { total: free + this.pool.numUsed(), idle, waiting: this.pool.numPendingAcquires() };
  }

  async close(): Promise<void> {
    this.closed = true;
    while (this.sweeper) this.sweep();
    await this.pool.destroy();
  }

  private discard(connection: PipelinedClient): void {
    connection.broken = true;
    this.release(connection);
  }

  private async open(): Promise<PipelinedClient> {
    const connection = await this.options.open();
    if (connection.pooled) return connection;
    try {
      // For the statements that run outside a snapshot. A stricter level could fail them or make them wait.
      await connection.send([{ text: `set default_transaction_isolation = 'read committed'`, prepare: false }]);
      await connection.send(sessionSettings(this.options.statementTimeoutMs, 'session'));
      return connection;
    } catch (error) {
      void connection.close();
      throw error;
    }
  }

  private sweep(): void {
    for (const connection of this.parkedEarlier) this.finish(connection);
    this.parkedEarlier = this.parked;
    this.parked = [];
    if (this.parkedEarlier.length > 0) return;
    clearInterval(this.sweeper);
    this.sweeper = undefined;
  }
}
