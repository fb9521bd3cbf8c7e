import { Client, type ClientConfig } from 'pg';

/** Also the delay of live updates behind a pooler, which does not pass notifications on. */
const POLL_MS = 500;

/**
 * Wakes waiting subscribers after a commit. It only wakes: they read history themselves, so a lost notification
 * costs one poll's delay and no event.
 */
export class CommitListener {
  /** Rises whenever there may be new history. */
  version = 0;
  private readonly waiters = new Set<() => void>();
  private client: Client | undefined;
  private poller: NodeJS.Timeout | undefined;
  private polling = false;
  private lastSeen: string | undefined;
  private closed = false;

  constructor(
    private readonly config: ClientConfig,
    private readonly lastCommit: () => Promise<string>,
    private readonly onError: (error: unknown) => void,
  ) {}

  /** Resolves once `version` has passed `seen`, or when `signal` aborts. */
  wait(seen: number, signal: AbortSignal): Promise<void> {
    if (this.version !== seen || signal.aborted) return Promise.resolve();
    if (!this.poller && !this.closed) {
      this.poller = setInterval(() => void this.poll(), POLL_MS).unref();
      this.listen();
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
    const { client } = this;
    this.client = undefined;
    await client?.end().catch(() => undefined);
  }

  private wake(): void {
    this.version++;
    for (const waiter of [...this.waiters]) waiter();
  }

  private listen(): void {
    const client = (this.client = new Client({ ...this.config, application_name: 'stemma listener' }));
    const drop = (): void => {
      if (this.client === client) this.client = undefined;
      client.end().catch(() => undefined);
    };
    client.on('notification', () => this.wake());
    client.on('error', (error) => {
      if (this.client === client) this.onError(error);
      drop();
    });
    client
      .connect()
      .then(() => client.query('listen stemma_change'))
      .then(() => this.wake(), drop);
  }

  private async poll(): Promise<void> {
    if (this.polling || this.waiters.size === 0) return;
    if (!this.client) this.listen();
    this.polling = true;
    const last = await this.lastCommit().catch(() => undefined);
    this.polling = false;
    if (last !== undefined && last !== this.lastSeen) this.wake();
    this.lastSeen = last;
  }
}
