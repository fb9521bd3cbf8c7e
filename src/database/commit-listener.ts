import type { ConnectionChecks } from './connection-checks';
import type { PipelinedClient } from './pipelined-client';

/** How often history is polled. Behind a pooler, which passes no notifications on, live updates are this late. */
const POLL_MS = 500;
/** How long to rely on polling alone after LISTEN failed, as it always does on a standby. */
const LISTEN_AGAIN_MS = 5000;

export interface CommitListenerOptions {
  open(): Promise<PipelinedClient>;
  checks: ConnectionChecks;
  lastCommit(): Promise<string>;
  onError(error: unknown): void;
}

/**
 * Wakes waiting subscribers after a commit. It only wakes: they read history themselves, so a lost notification
 * costs one poll's delay and no event.
 */
export class CommitListener {
  /** Rises whenever there may be new history. */
  version = 0;
  private readonly waiters = new Set<() => void>();
  private connection: PipelinedClient | undefined;
  private mayListenAt = 0;
  private poller: NodeJS.Timeout | undefined;
  private polling = false;
  private lastSeen: string | undefined;
  private closed = false;

  constructor(private readonly options: CommitListenerOptions) {}

  /** Resolves once `version` has passed `seen`, or when `signal` aborts. */
  wait(seen: number, signal: AbortSignal): Promise<void> {
    if (this.version !== seen || signal.aborted) return Promise.resolve();
    if (!this.poller && !this.closed) {
      this.poller = setInterval(() => void this.poll(), POLL_MS).unref();
      void this.listen();
    }
    return new Promise((resolve) => {
      const waiter = (): void => {
        this.waiters.delete(waiter);
        signal.removeEventListener('abort', waiter);
        resolve();
      };
      this.waiters.add(waiter);
      signal.addEventListener('abort', waiter);
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.poller);
    await this.connection?.close();
  }

  private wake(): void {
    this.version++;
    for (const waiter of [...this.waiters]) waiter();
  }

  /** Opens the listening connection, unless a good one is open or being opened. */
  private async listen(): Promise<void> {
    const old = this.connection;
    if (performance.now() < this.mayListenAt || (old && !old.broken && !this.options.checks.isRetired(old))) return;
    void old?.close();
    this.connection = undefined;
    this.mayListenAt = Infinity;
    try {
      const connection = (this.connection = await this.options.open());
      if (this.closed) return await connection.close();
      connection.client.on('notification', () => this.wake());
      connection.client.once('error', (error) => this.closed || this.options.onError(error));
      await connection.send([{ text: `set application_name = 'stemma listener'` }, { text: 'listen stemma_change' }]);
      this.mayListenAt = 0;
      this.wake();
    } catch {
      void this.connection?.close();
      this.mayListenAt = performance.now() + LISTEN_AGAIN_MS;
    }
  }

  private async poll(): Promise<void> {
    if (this.polling || this.waiters.size === 0) return;
    void this.listen();
    this.polling = true;
    const last = await this.options.lastCommit().catch(() => undefined);
    this.polling = false;
    if (last !== undefined && last !== this.lastSeen) this.wake();
    this.lastSeen = last;
  }
}
