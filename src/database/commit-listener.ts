import { setTimeout as sleep } from 'node:timers/promises';
import type { ConnectionChecks } from './connection-checks';
import type { PipelinedClient } from './pipelined-client';
import type { Session, Statement } from './statement';

/** How often history is polled. A commit that no server announces, as one of plain SQL, is seen this late. */
const POLL_MS = 100;
/** The least time between two announcements of one server. */
const ANNOUNCE_MS = 25;
/** How long to rely on polling alone after LISTEN failed, as it always does on a standby. */
const LISTEN_AGAIN_MS = 5000;

/** A statement whose answer changes when a subscriber's history grows, and where that subscriber may run it. */
export interface Probe {
  session: Session;
  statement: Statement;
}

export interface CommitListenerOptions {
  open(): Promise<PipelinedClient>;
  checks: ConnectionChecks;
  /** Sends a notification on the primary, in a transaction of its own. */
  notify(): Promise<unknown>;
  onError(error: unknown): void;
}

/**
 * Wakes waiting subscribers after a commit. It only wakes: they read history themselves, so a lost notification
 * costs one poll's delay and no event.
 */
export class CommitListener {
  /** Rises whenever there may be new history. */
  version = 0;
  private readonly waiters = new Map<() => void, Probe | undefined>();
  private connection: PipelinedClient | undefined;
  private mayListenAt = 0;
  private poller: NodeJS.Timeout | undefined;
  private polling = false;
  private readonly lastSeen = new Map<string, string | null>();
  private announcing = false;
  private unannounced = false;
  private closed = false;

  constructor(private readonly options: CommitListenerOptions) {}

  /** Resolves once `version` has passed `seen`, or when `signal` aborts. */
  wait(seen: number, signal: AbortSignal, probe?: Probe): Promise<void> {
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
      this.waiters.set(waiter, probe);
      signal.addEventListener('abort', waiter);
    });
  }

  /**
   * Tells every server's subscribers of a commit that has ended. The writer's transaction must not do that itself:
   * NOTIFY holds one lock for the whole cluster until the commit is durable. One that writes nothing else has no such wait.
   */
  announce(): void {
    this.unannounced = true;
    if (!this.announcing) void this.keepAnnouncing();
  }

  async close(): Promise<void> {
    this.closed = true;
    clearInterval(this.poller);
    await this.connection?.close();
  }

  private async keepAnnouncing(): Promise<void> {
    this.announcing = true;
    while (this.unannounced && !this.closed) {
      this.unannounced = false;
      await this.options.notify().catch(() => undefined);
      await sleep(ANNOUNCE_MS, undefined, { ref: false });
    }
    this.announcing = false;
  }

  private wake(): void {
    this.version++;
    for (const waiter of [...this.waiters.keys()]) waiter();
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
    // Each schema has a history of its own, and one subscriber's probe serves all of that history.
    const probes = new Map([...this.waiters.values()].map((probe) => [probe?.statement.text, probe]));
    let grown = false;
    for (const probe of probes.values()) if (probe && (await this.hasChanged(probe))) grown = true;
    this.polling = false;
    if (grown) this.wake();
  }

  /** A probe that fails counts as changed, so that the subscribers read, and meet the failure themselves. */
  private async hasChanged({ session, statement }: Probe): Promise<boolean> {
    const results = await session.send([statement]).catch(() => undefined);
    if (!results) return true;
    const [[answer]] = results[0].rows;
    const changed = answer !== this.lastSeen.get(statement.text);
    this.lastSeen.set(statement.text, answer);
    return changed;
  }
}
