import { StemmaError } from '../../core/errors/stemma-error';
import { decodeCursor } from '../../core/lists/cursor';
import type { Catalog } from '../../core/metadata/catalog';
import type { Operation } from '../../core/operation/operation';
import { settledPosition } from '../../core/sql/settled-position';
import { allOf, hidden, join, literal, sql, type Sql } from '../../core/sql/sql';
import type { Probe } from '../../database/commit-listener';
import { sqlFailure } from '../../database/failures';
import type { Row } from '../../database/statement';
import type { Shape } from '../hierarchy/shape';
import { AFTER_ALL, inCommitOrder, touches } from './all-changes';
import type { Change } from './change';
import { commitTime, historyGone, requireCursor } from './history-gone';
import { CHANGE_CURSOR, CHANGE_CURSOR_TYPES, changeColumns, readChange } from './read-change';
import { visibleChanges, type Audience } from './visible-changes';
import { wasUnder } from './was-under';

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
    /** What `markOf` gave for the cursor's commit. */
    private cursorTime: string | null,
  ) {}

  static async open(operation: Operation, options: FeedOptions): Promise<Feed> {
    const { after } = options;
    // This refuses a schema without guards, before a missing table can.
    await operation.view();
    if (after != null) {
      const time = await requireCursor(operation, after);
      return new Feed(operation, options, decodeCursor(after, CHANGE_CURSOR, CHANGE_CURSOR_TYPES), time);
    }
    const { catalog } = operation;
    const [{ position, time }] = await operation.rows(sql`
      select newest.position, ${markOf(catalog, sql`newest.position`)} as time
      from (${newestSettled(catalog)} offset 0) newest`);
    return new Feed(operation, options, [position!, AFTER_ALL], time);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Change>> {
    const { signal } = this.stopped;
    while (this.waiting.length === 0 && !signal.aborted) await this.readOrWait(signal);
    if (signal.aborted) return { done: true, value: undefined };
    this.operation.forget();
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
      if (scanned < CHANGES_PER_READ && this.waiting.length === 0) await listener.wait(version, signal, this.probe());
    } catch (error) {
      // While a database is being made anew for a restore, the tables of history do not exist.
      if (sqlFailure(error)?.code === '42P01') throw historyGone();
      if (!(error instanceof StemmaError) || error.code !== 'UNAVAILABLE') throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS).unref());
    }
  }

  private probe(): Probe {
    return { session: this.operation.sessions.current, statement: newestSettled(this.operation.catalog).statement() };
  }

  /** Changes that do not match come without their values, so that the cursor still moves past them. */
  private async read(): Promise<number> {
    const { audience, node, under } = this.options;
    const { catalog } = audience;
    const viewpoint = hidden(node, 'text');
    const view = await this.operation.view();
    const { where, before, after } = visibleChanges(audience, view, true, node === undefined ? undefined : viewpoint);
    const cursor = this.cursor.map((key) => hidden(key, 'bigint'));
    const isSettled = sql`position <= (${newestSettled(catalog)})`;
    const { each: commits, where: inCommit } = inCommitOrder(catalog, { after: cursor }, [isSettled]);
    const most = literal(CHANGES_PER_READ);
    const matches = allOf(
      where,
      node !== undefined && touches(viewpoint),
      under && wasUnder(catalog, under.shape, under.root),
    );
    const statement = sql`
      select start.time, h.position, h.id, extract(epoch from h.at)::text, shown.*
      from (select ${markOf(catalog, cursor[0], this.cursor[1] === AFTER_ALL ? undefined : cursor[1])} as time) start
      left join (
        select c.position, c.at, c.actor, h.* from ${commits}
        cross join lateral (
          select * from ${catalog.shared('stemma_change')} h
          where ${inCommit} and (c.position, h.id) > (${join(cursor)}) order by h.id limit ${most}
        ) h
        order by c.position, h.id limit ${most}
      ) h on true
      left join lateral (
        select ${join(changeColumns(before, after, viewpoint))}
        from (select h.position, h.at, h.actor) c where ${matches} offset 0
      ) shown on true
      order by h.position, h.id`;
    const { rows } = await this.operation.run(statement.statement());
    const [startTime, position, id, time] = rows.at(-1)!;
    if (startTime !== this.cursorTime) throw historyGone();
    if (position === null) return 0;
    this.cursor = [position, id!];
    this.cursorTime = time;
    this.waiting = rows.map((row) => row.slice(4)).filter((change) => change[0] !== null);
    return rows.length;
  }
}

function newestSettled(catalog: Catalog): Sql {
  return sql`select ${settledPosition(catalog.shared('stemma_commit'))} as position`;
}

/**
 * What tells the commit at a position from one that a restore has put there: its time. Before the first commit, it is
 * the file of the empty table, which a restore replaces.
 */
function markOf(catalog: Catalog, position: Sql, changeId?: Sql): Sql {
  const file = sql`pg_relation_filenode(${literal(catalog.shared('stemma_commit').script())})::text`;
  return sql`case when ${position} = 0 then ${file} else ${commitTime(catalog, position, changeId)} end`;
}
