import { StemmaError } from '../../graph/errors';
import type { Operation } from '../../graph/operation';
import { decodeCursor } from '../../graph/paging/cursor';
import { allOf } from '../../graph/sql';
import { LAST_COMMIT } from '../../database/database';
import type { Row } from '../../database/statement';
import type { Shape } from '../shape';
import { execute } from '../writes/statements';
import type { Change } from './change';
import { AFTER_ALL, CHANGE_KEY_TYPES, inCommitOrder, touches, visibility, type Audience } from './changes-sql';
import { CHANGE_CURSOR, changeColumns, readChange } from './read-change';
import { wasUnder } from './under-sql';

/** All that a subscription holds in memory, however far behind it is. */
const CHANGES_PER_READ = 100;
const RETRY_MS = 500;

export interface FeedOptions {
  audience: Audience;
  /** A plain id. */
  node?: string;
  under?: { shape: Shape; root: string };
  after?: string | null;
}

/** Reads history from a cursor, only when the next change is asked for. Notifications merely wake it. */
export class Feed implements AsyncIterableIterator<Change> {
  private readonly stopped = new AbortController();
  private waiting: Row[] = [];

  private constructor(
    private readonly operation: Operation,
    private readonly options: FeedOptions,
    private cursor: string[],
  ) {}

  static async open(operation: Operation, options: FeedOptions): Promise<Feed> {
    if (options.after != null)
      return new Feed(operation, options, decodeCursor(options.after, CHANGE_CURSOR, CHANGE_KEY_TYPES));
    const [[last]] = await execute(operation, () => LAST_COMMIT);
    return new Feed(operation, options, [last!, AFTER_ALL]);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Change>> {
    const { signal } = this.stopped;
    while (this.waiting.length === 0 && !signal.aborted) await this.readOrWait(signal);
    if (signal.aborted) return { done: true, value: undefined };
    this.operation.renew();
    this.operation.budget.reset();
    return { done: false, value: readChange(this.operation.catalog, this.waiting.shift()!) };
  }

  return(): Promise<IteratorResult<Change>> {
    this.stopped.abort();
    return Promise.resolve({ done: true, value: undefined });
  }

  private async readOrWait(signal: AbortSignal): Promise<void> {
    const { listener } = this.operation.options.database;
    // Noted before the read, so that a commit during it is not slept through.
    const version = listener.version;
    try {
      const scanned = await this.read();
      if (scanned < CHANGES_PER_READ && this.waiting.length === 0) await listener.wait(version, signal);
    } catch (error) {
      if (!(error instanceof StemmaError) || error.code !== 'UNAVAILABLE') throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS).unref());
    }
  }

  /** Changes that do not match come without their values, so that the cursor still moves past them. */
  private async read(): Promise<number> {
    const { audience, node, under } = this.options;
    const { where, before, after } = visibility(audience, await this.operation.view());
    const rows = await execute(this.operation, (bind) => {
      const cursor = this.cursor.map((key) => bind(key, 'bigint'));
      const { each: commits, where: changes } = inCommitOrder({ after: cursor });
      const viewpoint = node === undefined ? 'null::text' : bind(node, 'text');
      const matches = allOf(
        where,
        node !== undefined && touches(viewpoint),
        under && wasUnder(under.shape, bind(under.root, under.shape.node.id.type)),
      );
      const page =
        `select c.position, c.at, c.actor, h.* from ${commits} cross join lateral (select * from stemma_change h ` +
        `where ${changes} and (c.position, h.id) > (${cursor.join(', ')}) order by h.id limit ${CHANGES_PER_READ}) h ` +
        `order by c.position, h.id limit ${CHANGES_PER_READ}`;
      const values = `select ${changeColumns(before, after, viewpoint).join(', ')} from (select h.position, h.at, h.actor) c where ${matches} offset 0`;
      return `select h.position, h.id, v.* from (${page}) h left join lateral (${values}) v on true order by 1, 2`;
    });
    if (rows.length > 0) this.cursor = rows.at(-1)!.slice(0, 2) as string[];
    this.waiting = rows.filter((row) => row[2] !== null).map((row) => row.slice(2));
    return rows.length;
  }
}
