import { LRUCache } from 'lru-cache';
import type { Outcome, Runtime } from '../../core/engine/runtime';
import { ChangeLog } from '../../core/footprint/change-log';
import { parseRevision } from '../../database/revisions';
import type { ResponseBody } from './response-body';

export interface CachedResponse {
  body: ResponseBody;
  operationName: string | undefined;
  /** The revision of the database that it was read from. */
  revision: string;
  /** The end that the revisions of that PostgreSQL server share until it restarts. */
  server: string;
  /** What it rests on. Without this, it is good for that one revision only. */
  facts: Int32Array | undefined;
  /** The step of the change log up to which it is known to be right. */
  step: number;
}

const bytesPerEntry = 400;
/** New entries may never be asked for again, so history is read for their sake at most this many times each second. */
const EARLY_READINGS = 20;

/** Whole responses, each good until a commit changes, or may have changed, something that it rests on. */
export class ResponseCache {
  hits = 0;
  misses = 0;
  readonly enabled: boolean;
  private readonly entries: LRUCache<string, CachedResponse>;
  private readonly database: Runtime['database'];
  private readonly changes: ChangeLog | undefined;
  private earlyReadings = { second: 0, count: 0 };

  constructor({ database, catalog }: Runtime, maxBytes: number) {
    this.enabled = maxBytes > 0;
    this.database = database;
    this.changes = ChangeLog.of(database, catalog);
    this.entries = new LRUCache({
      maxSize: Math.max(maxBytes, 1),
      // One huge response must not push out all the others.
      maxEntrySize: Math.ceil(maxBytes / 4) + 1,
      sizeCalculation: ({ body, revision, facts }, key) =>
        bytesPerEntry +
        2 * (key.length + revision.length) +
        body.length * (typeof body === 'string' ? 2 : 1) +
        (facts?.byteLength ?? 0),
    });
  }

  get bytes(): number {
    return this.entries.calculatedSize;
  }

  /** To be read before a query starts, and given to `store`. Unset where there is no history to check responses by. */
  get step(): number | undefined {
    return this.changes?.step;
  }

  /** Finds an entry that is current as far as this server knows. It may be served only after `confirm`. */
  find(key: string): CachedResponse | undefined {
    const entry = this.entries.get(key);
    return entry && (entry.revision === this.database.latestRevision || this.isSpared(entry)) ? entry : undefined;
  }

  /** Asks the database now, after the request arrived, so that every write committed before it counts. */
  async confirm(entry: CachedResponse): Promise<boolean> {
    // If that fails, executing the query reports the outage, or finds a replica that still answers.
    const revision = await this.database.revision().catch(() => undefined);
    if (revision === undefined) return false;
    if (revision !== entry.revision) {
      const { changes } = this;
      if (!changes || !entry.facts || !revision.endsWith(entry.server)) return false;
      if (!(changes.isAt(revision) || (await changes.reach(revision))) || !this.isSpared(entry)) return false;
    }
    this.hits++;
    return true;
  }

  /** Keeps a query's response, unless it has errors or came from a standby. */
  store(key: string, outcome: StorableOutcome, response: Pick<CachedResponse, 'body' | 'operationName'>): void {
    const { result, revision, facts, step = 0 } = outcome;
    if (revision === undefined || result.errors) return;
    this.misses++;
    const entry = { ...response, revision, server: parseRevision(revision).server, facts, step };
    this.entries.set(key, entry);
    if (facts && this.changes) void this.skipSeenChanges(entry, this.changes);
  }

  /** The change log may lag behind a new entry. Commits that its query has seen should not be held against it. */
  private async skipSeenChanges(entry: CachedResponse, changes: ChangeLog): Promise<void> {
    if (!changes.isAt(entry.revision)) {
      const second = Math.floor(performance.now() / 1000);
      if (this.earlyReadings.second !== second) this.earlyReadings = { second, count: 0 };
      if (this.earlyReadings.count++ < EARLY_READINGS) await changes.reach(entry.revision);
    }
    if (changes.isAt(entry.revision)) entry.step = changes.step;
  }

  private isSpared(entry: CachedResponse): boolean {
    if (!entry.facts || !this.changes?.spares(entry.facts, entry.step)) return false;
    entry.step = this.changes.step;
    return true;
  }
}

/** An outcome, with the cache's `step` from before its query started. */
export type StorableOutcome = Outcome & { step?: number };
