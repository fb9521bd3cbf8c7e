import { LRUCache } from 'lru-cache';
import type { Runtime } from '../../core/engine/runtime';
import type { ResponseBody } from './response-body';

export interface CachedResponse {
  body: ResponseBody;
  revision: string;
  operationName: string | undefined;
}

const bytesPerEntry = 300;

/** Whole responses, each good for exactly the revision of the database that it was read from. */
export class ResponseCache {
  hits = 0;
  misses = 0;
  readonly enabled: boolean;
  private readonly entries: LRUCache<string, CachedResponse>;

  constructor(
    private readonly database: Runtime['database'],
    maxBytes: number,
  ) {
    this.enabled = maxBytes > 0;
    this.entries = new LRUCache({
      maxSize: Math.max(maxBytes, 1),
      // One huge response must not push out all the others.
      maxEntrySize: Math.ceil(maxBytes / 4) + 1,
      sizeCalculation: ({ body, revision }, key) =>
        bytesPerEntry + 2 * (key.length + revision.length) + body.length * (typeof body === 'string' ? 2 : 1),
    });
  }

  get bytes(): number {
    return this.entries.calculatedSize;
  }

  /** Finds an entry that is current as far as this server knows. It may be served only after `confirm`. */
  find(key: string): CachedResponse | undefined {
    const entry = this.entries.get(key);
    return entry?.revision === this.database.latestRevision ? entry : undefined;
  }

  /** Asks the database now, after the request arrived, so that every write committed before it counts. */
  async confirm(entry: CachedResponse): Promise<boolean> {
    try {
      if ((await this.database.revision()) !== entry.revision) return false;
    } catch {
      // Executing the query reports the outage, or finds a replica that still answers.
      return false;
    }
    this.hits++;
    return true;
  }

  store(key: string, entry: CachedResponse): void {
    this.misses++;
    this.entries.set(key, entry);
  }
}
