import { Pool, type PoolClient, type PoolConfig } from 'pg';
import { Connection, sessionSettings } from './connection';
import { ConnectionLost } from './failures';
import type { Result, Statement } from './statement';

/** How often connections with a finished snapshot are looked at. Each waits for its next reader two turns at most. */
const SWEEP_MS = 10;

/** The connections that reads use on one server. Writes have their own, so that a queue for a lock stalls no query. */
export class ReadPool {
  private readonly pool: Pool;
  // Connections whose finished read-only transaction is still open: the next reader ends it within its own round trip.
  private parked: Connection[] = [];
  private parkedEarlier: Connection[] = [];
  private sweeper: NodeJS.Timeout | undefined;
  private closed = false;

  constructor(
    config: PoolConfig,
    private readonly statementTimeoutMs: number,
  ) {
    this.pool = new Pool({ idleTimeoutMillis: 60_000, ...config });
    // The pool drops an idle connection that fails; the next reader opens another.
    this.pool.on('error', () => undefined);
  }

  /** A connection that is still inside an earlier reader's transaction, if there is one. */
  takeParked(): Connection | undefined {
    for (;;) {
      const connection = this.parked.pop() ?? this.parkedEarlier.pop();
      if (!connection?.broken) return connection;
      this.release(connection);
    }
  }

  async acquire(): Promise<Connection> {
    if (this.pool.idleCount === 0) this.finish(this.takeParked());
    let client: PoolClient | undefined;
    try {
      client = await this.pool.connect();
      return Connection.known(client) ?? (await this.setUp(client));
    } catch (error) {
      client?.release(true);
      throw new ConnectionLost(error);
    }
  }

  /** What must go before the first statement of each transaction on this connection. */
  settingsFor(connection: Connection): Statement[] {
    return connection.pooled ? [sessionSettings(this.statementTimeoutMs, 'transaction')] : [];
  }

  /** The first value of one statement's result. */
  async value(statement: Statement): Promise<string | null> {
    return (await this.send([statement]))[0].rows[0][0];
  }

  /** Runs statements in a transaction of their own. */
  async send(statements: Statement[]): Promise<Result[]> {
    const connection = await this.acquire();
    try {
      return (await connection.send([...this.settingsFor(connection), ...statements])).slice(-statements.length);
    } finally {
      this.release(connection);
    }
  }

  /** Takes back a connection whose read-only transaction is healthy and still open. */
  park(connection: Connection): void {
    if (connection.pooled || connection.busy || this.closed || this.pool.waitingCount > 0) {
      return this.finish(connection);
    }
    this.parked.push(connection);
    this.sweeper ??= setInterval(() => this.sweep(), SWEEP_MS);
  }

  /** Ends the connection's transaction and takes it back. */
  finish(connection: Connection | undefined): void {
    connection?.send([{ text: 'rollback', prepare: false }]).then(
      () => this.release(connection),
      () => (connection.client as PoolClient).release(true),
    );
  }

  release(connection: Connection): void {
    (connection.client as PoolClient).release(connection.broken);
  }

  stats(): { total: number; idle: number; waiting: number } {
    const idle = this.pool.idleCount + this.parked.length + this.parkedEarlier.length;
    return { total: this.pool.totalCount, idle, waiting: this.pool.waitingCount };
  }

  async close(): Promise<void> {
    this.closed = true;
    while (this.sweeper) this.sweep();
    await this.pool.end();
  }

  private async setUp(client: PoolClient): Promise<Connection> {
    const connection = await Connection.adopt(client, this.statementTimeoutMs);
    if (!connection.pooled) await connection.send([sessionSettings(this.statementTimeoutMs, 'session')]);
    return connection;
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
