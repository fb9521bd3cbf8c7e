import { setImmediate as endOfTurn } from 'node:timers/promises';
import type { ReadPool } from './read-pool';
import type { Statement } from './statement';

/**
 * A revision names the state of the data, at no cost to writers: two equal snapshots see the same committed
 * transactions. The start time tells apart a server that was restored to an earlier point and reuses transaction ids.
 * A standby has no revision. Its snapshots do not list running transactions, so equal ones can hold different data.
 */
export const READ_REVISION: Statement = {
  text: `
    select
      case when not pg_is_in_recovery() then
        pg_current_snapshot()::text || '@' || date_part('epoch', pg_postmaster_start_time())
      end as revision`,
};

/** The two parts of a revision. */
export function parseRevision(revision: string): { snapshot: string; server: string } {
  const [snapshot, server] = revision.split('@');
  return { snapshot, server };
}

/** After this long without an answer, callers do better to run their query on another connection. */
const PATIENCE_MS = 500;

/** Asks the primary for its revision, with one statement for all the callers that are waiting. */
export class Revisions {
  /** The revision last seen. The current one may be newer. */
  latest: string | undefined;
  private underWay: Promise<unknown> = Promise.resolve();
  private next: Promise<string | undefined> | undefined;

  constructor(private readonly pool: ReadPool) {}

  /**
   * The revision as of some moment after this call, or undefined if there is none or it is slow to come. Callers share
   * a statement only if it has not been sent yet: one that is under way may have missed a write that they know of.
   */
  current(): Promise<string | undefined> {
    const ask = (): Promise<string | undefined> => {
      this.next = undefined;
      return this.ask();
    };
    // Requests that arrived together are read in one turn of the event loop, and can then share a statement.
    if (!this.next) this.underWay = this.next = this.underWay.then(endOfTurn, endOfTurn).then(ask);
    return this.next;
  }

  private ask(): Promise<string | undefined> {
    return new Promise((resolve, reject) => {
      // While the pool is full, a query would only join the same queue.
      const timer = setInterval(() => this.pool.full || resolve(undefined), PATIENCE_MS);
      void this.pool
        .value(READ_REVISION, 'instant')
        .then((revision) => resolve((this.latest = revision ?? undefined)), reject)
        .finally(() => clearInterval(timer));
    });
  }
}
