import type { PipelinedClient } from './pipelined-client';

/** A connection that has been quiet for this long must answer a question before it is used again. */
export const QUIET_MS = 1000;
/** How often a server that refuses writes makes Stemma look for one that takes them. */
const LOOK_AGAIN_MS = 1000;

/**
 * Decides which pooled connections to one address are still fit for use.
 *
 * After a failover the address leads to a new server, while open connections still lead to the old one, which is now
 * silent or read-only. So when one connection falls silent, all that are as old are retired with it. When one turns out
 * read-only, a new connection is tried, and the old ones are retired only if that can write. Otherwise the address
 * itself leads to a standby, and reconnecting would gain nothing.
 */
export class ConnectionChecks {
  private retiredBefore = 0;
  private looking: Promise<boolean> | undefined;
  /** When a new connection last failed to reach a server that takes writes. */
  private lookedInVainAt: number | undefined;

  /** `open` makes a new connection to the address. It is left out for replicas, which are meant to be read-only. */
  constructor(private readonly open?: () => Promise<PipelinedClient>) {}

  /** Whether a connection that has lain in a pool may be handed out. One that may not is closed. */
  async accepts(connection: PipelinedClient): Promise<boolean> {
    connection.onSilence ??= () => void (this.retiredBefore = performance.now());
    const wasQuiet = performance.now() - connection.answeredAt > QUIET_MS;
    if (wasQuiet && this.isCurrent(connection)) await connection.refresh().catch(() => void connection.close());
    if (connection.readOnly && this.open && this.isCurrent(connection)) {
      // Where the address is known to lead to a standby, steady traffic does not wait for each new look.
      if (wasQuiet || this.lookedInVainAt === undefined) await this.findWritableServer();
      else if (performance.now() - this.lookedInVainAt > LOOK_AGAIN_MS) void this.findWritableServer();
    }
    if (this.isCurrent(connection)) return true;
    void connection.close();
    return false;
  }

  /** Whether a new connection can write. If it can, every older connection is retired. */
  findWritableServer(): Promise<boolean> {
    return (this.looking ??= this.look().finally(() => (this.looking = undefined)));
  }

  /** Whether a connection is whole, unused, and not retired. It asks the server nothing. */
  isCurrent(connection: PipelinedClient): boolean {
    return !connection.broken && !connection.busy && !this.isRetired(connection);
  }

  isRetired(connection: PipelinedClient): boolean {
    return connection.openedAt < this.retiredBefore;
  }

  private async look(): Promise<boolean> {
    const fresh = await this.open?.().catch(() => undefined);
    const writable = fresh !== undefined && !fresh.readOnly;
    if (writable) this.retiredBefore = fresh.openedAt;
    this.lookedInVainAt = writable ? undefined : performance.now();
    void fresh?.close();
    return writable;
  }
}
