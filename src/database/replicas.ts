import type { ReadPool } from './read-pool';

/** How long a replica that failed is left alone. */
const REST_MS = 2000;
const WAL_POSITION = /^[0-9A-F]{1,8}\/[0-9A-F]{1,8}$/i;

/** Streaming replicas, taken in turn. */
export class Replicas {
  private readonly restingUntil = new Map<ReadPool, number>();
  private turn = 0;

  constructor(readonly pools: ReadPool[]) {}

  /** A replica that has replayed the log up to `readAfter`. Without one, the caller reads the primary. */
  async pick(readAfter: string | undefined): Promise<ReadPool | undefined> {
    const healthy = this.pools.filter((pool) => (this.restingUntil.get(pool) ?? 0) <= Date.now());
    const pool = healthy.at(this.turn++ % Math.max(healthy.length, 1));
    if (!pool || readAfter === undefined) return pool;
    if (!WAL_POSITION.test(readAfter)) return undefined;
    try {
      // Asked before the snapshot is taken, so that the snapshot cannot be older than the answer.
      const reached = await pool.value({ text: 'select pg_last_wal_replay_lsn() >= $1::pg_lsn', values: [readAfter] });
      return reached === 't' ? pool : undefined;
    } catch {
      this.rest(pool);
      return undefined;
    }
  }

  rest(pool: ReadPool): void {
    this.restingUntil.set(pool, Date.now() + REST_MS);
  }
}
