import type { EntityManager } from '@mikro-orm/postgresql';
import DataLoader from 'dataloader';
import { isConflict } from '../../database/failures';
import type { Result, SmallRead, Statement } from '../../database/statement';
import { explainFailure, nameVisibleRecords } from '../errors/explain-failure';
import type { Footprint } from '../footprint/footprint';
import { rewriteStatements } from '../internals/mikro-orm-statements';
import { checkpoint, expireAll, isTrackedBy } from '../internals/mikro-orm-tracking';
import type { Catalog } from '../metadata/catalog';
import type { Class } from '../metadata/class';
import { byName } from '../sql/row-reader';
import { sql, type Sql } from '../sql/sql';
import { View } from '../sql/view';
import { timelineOf, type AsOf } from './as-of';
import { Caller } from './caller';
import { IdentityMap } from './identity-map';
import type { OperationOptions } from './operation-options';
import { parseRows } from './parse-rows';
import { openView } from './open-view';
import { ResultBudget } from './result-budget';
import { Sessions } from './sessions';

/**
 * What Stemma's fields need in the GraphQL context.
 *
 * @example
 * ```ts
 * import type { StemmaContext } from 'stemma-graphql';
 *
 * interface Context extends StemmaContext {
 *   email: string;
 * }
 * const me = ({ stemma, email }: Context) => stemma.em.findOne(Employee, { email });
 * ```
 */
export interface StemmaContext {
  stemma: Operation;
}

function ignore(): void {}

/** @internal */
export function operationOf(context: Partial<StemmaContext>): Operation {
  if (context.stemma) return context.stemma;
  throw new Error('The GraphQL context has no `stemma`. Spread `stemma.context()` into it.');
}

/**
 * One query, mutation or subscription: its EntityManager, identity map, loaders and budget.
 *
 * @example
 * ```ts
 * import type { Operation } from 'stemma-graphql';
 *
 * // Both moves commit, or neither does.
 * function swapRoles(stemma: Operation, manager: string, report: string) {
 *   return stemma.write(async () => {
 *     await reporting.move(stemma, { record: { id: report }, to: null });
 *     await reporting.move(stemma, { record: { id: manager }, to: { id: report } });
 *   });
 * }
 * ```
 */
export class Operation {
  /** @internal */
  readonly catalog: Catalog;
  /** @internal */
  readonly budget: ResultBudget;
  /** @internal */
  identities!: IdentityMap;
  /** Set where the executor can drop the whole operation at once. @internal */
  onAbort: ((error: unknown) => void) | undefined;
  /** A deadlock or serialization failure inside a transaction that spans the operation. @internal */
  conflict: unknown;
  /** In an application's own server, refuses the request if a number in it may have been rounded. @internal */
  checkNumbers: (() => void) | undefined;
  /** The response keys of the mutation's fields that have written something. @internal */
  readonly written = new Set<string>();
  /** The ids of the commits that it has made, where the model has a timeline. @internal */
  readonly commits = new Set<string>();
  /** Gives the moment of a query with `@asOf`. @internal */
  asOf: (() => AsOf) | undefined;
  /** Gathers what a query's response rests on, if that is to be cached. @internal */
  footprint: Footprint | undefined;
  /** @internal */
  readonly caller: Caller;
  /** @internal */
  readonly sessions: Sessions;
  private field = '';
  private memos = new Map<unknown, unknown>();
  private ownEm: EntityManager | undefined;
  private writing = false;

  /** @internal */
  constructor(
    /** @internal */
    readonly options: OperationOptions,
  ) {
    const { database, limits, observe } = options;
    this.caller = new Caller(options.caller, database.orm, limits.statementTimeoutMs);
    this.catalog = options.catalogFor(this.caller.baseEm.schema);
    this.budget = new ResultBudget(limits.resultSize);
    this.sessions = new Sessions(this.caller, database, limits.statementTimeoutMs, observe, {
      commits: () => this.catalog.shared('stemma_commit').script(),
      onCommit: (id) => this.commits.add(id),
    });
    this.forget();
  }

  /** This operation's EntityManager. In a query it reads the query's snapshot; inside `write`, it is in the transaction. */
  get em(): EntityManager {
    if (!this.ownEm) {
      // MikroORM runs the application's hooks, filters and formulas.
      this.footprint?.giveUp();
      this.ownEm = this.caller.baseEm.fork();
      if (this.asOf) rewriteStatements(this.ownEm, async (text) => (await this.view()).past!.rewrite(text));
      this.identities.connect(this.ownEm);
      this.sessions.lead(this.ownEm);
    }
    return this.ownEm;
  }

  /**
   * Runs `work` in one transaction, flushes `em`, and commits. Calls nest. After a deadlock, or a long wait for a
   * hierarchy's lock, all of it is undone and `work` runs again.
   */
  async write<T>(work: () => Promise<T>): Promise<T> {
    if (this.writing) return work();
    // A transaction that ends with this write reports its commit by itself. One that goes on has to be asked.
    const timeline = this.sessions.inTransaction ? timelineOf(this.catalog) : undefined;
    try {
      const { result, commit } = await this.allOrNothing(async () => {
        this.memos = new Map();
        this.writing = true;
        try {
          const value = await work();
          await this.flush();
          return { result: value, commit: await timeline?.currentCommit(this) };
        } finally {
          this.writing = false;
        }
      });
      if (commit) this.commits.add(commit);
      if (!this.sessions.isBorrowed) this.written.add(this.field);
      return result;
    } catch (error) {
      if (isConflict(error)) this.conflict = error;
      throw await nameVisibleRecords(this.explain(error), this);
    } finally {
      this.memos = new Map();
    }
  }

  /**
   * For raw SQL: the rows of an entity that the caller may see, to put in a FROM clause. With `action`, only those that
   * its filters also let it update or delete.
   */
  async visible(entity: Class, action?: 'update' | 'delete'): Promise<Sql> {
    // The table comes first, so that the view knows its filters even if no declaration has named it.
    const [table, view] = [this.catalog.table(entity), await this.view()];
    const allowed = action && (await view.allows(table, action, 'stored'));
    return allowed ? sql`(select * from ${table.sql} stored where ${allowed})` : view.from(table);
  }

  /** Runs SQL where the operation's other statements run. MikroORM's filters do not apply to it. */
  async query<Row = Record<string, unknown>>(statement: Sql): Promise<Row[]> {
    return parseRows(await this.run(statement.statement()), this);
  }

  /** The same record, fully loaded and tracked by `em`. Calls in one tick share a statement. */
  managed<T extends object>(entity: T): Promise<T> {
    const table = this.catalog.table(entity.constructor as Class);
    const loader = (): DataLoader<object, object> =>
      new DataLoader((entities) => this.identities.load(table, entities, false), { cache: false });
    return this.once(table, loader).load(entity) as Promise<T>;
  }

  /** Works something out once per `key`, until the next write or subscription event. */
  once<T>(key: unknown, make: () => T): T {
    let value = this.memos.get(key) as T | undefined;
    if (value === undefined) this.memos.set(key, (value = make()));
    return value;
  }

  /** Like `query`, with every value as PostgreSQL's text, which is how the engine keeps ids. @internal */
  async rows<Row = Record<string, string | null>>(statement: Sql, batchSize?: number): Promise<Row[]> {
    return byName(await this.run(statement.statement(batchSize)), (text) => text);
  }

  /** @internal */
  async run(statement: Statement): Promise<Result> {
    return (await this.runTogether([statement]))[0];
  }

  /** One round trip. Its time is reported in equal shares, since the answers come together. @internal */
  async runTogether(statements: Statement[], read?: SmallRead): Promise<Result[]> {
    const start = performance.now();
    try {
      const results = await this.sessions.current.send(statements, read);
      const durationMs = (performance.now() - start) / statements.length;
      statements.forEach(({ text, batchSize = 1, batchFrom, itemized = false }, index) => {
        this.footprint?.addStatement(text, itemized);
        const size = batchFrom === undefined ? batchSize : results[batchFrom].rows.length;
        this.options.observe({ sql: text, batchSize: size, rows: results[index].rows.length, durationMs });
      });
      return results;
    } catch (error) {
      throw this.explain(error);
    }
  }

  /** Sends what `em` has pending, so that the engine's next statement sees it. @internal */
  async flush(): Promise<void> {
    await this.ownEm?.flush();
  }

  /** @internal */
  view(): View | Promise<View> {
    return openView(this);
  }

  /** The error that the caller should see for a failed statement, or the failure itself if it is unexpected. @internal */
  explain(failure: unknown): unknown {
    const hidesRows =
      View.hasFilters(this.catalog, this.caller.baseEm) || this.catalog.all().some(({ softDelete }) => softDelete);
    return explainFailure(failure, this.catalog, hidesRows);
  }

  /**
   * Fails the whole operation. Where the executor can drop it, the caller is left waiting: rejecting a batch of
   * 100,000 would build as many errors. @internal
   */
  abort(error: unknown): Promise<never> {
    if (!this.onAbort || this.writing) return Promise.reject(error as Error);
    this.onAbort(error);
    return new Promise(() => undefined);
  }

  /** Before each field of a mutation: instances stay the same objects, but what is in them is read anew. @internal */
  startField(responseKey: string | number): void {
    const { em } = this.caller;
    this.field = String(responseKey);
    this.memos = new Map();
    if (this.ownEm) expireAll(this.ownEm, (entity) => !!em && isTrackedBy(em, entity));
  }

  /** Starts afresh, for the next event of a subscription or after a write that was undone. @internal */
  forget(): void {
    this.identities = new IdentityMap(this.catalog, () => this.em);
    // The application's own instances must not take on values of the past.
    if (this.caller.em && !this.asOf) this.identities.connect(this.caller.em);
    this.memos = new Map();
    this.ownEm = undefined;
  }

  /**
   * After a query. An operation that waited long for the database counts as long-lived, and until the next full garbage
   * collection it would keep all that it has read alive. That doubles the collector's work under load. @internal
   */
  dropResults(): void {
    this.memos.clear();
    this.footprint = undefined;
    this.identities.dropIfUnshared();
    // This function leads to the response. Fields that outlive an abort must still find one.
    this.onAbort &&= ignore;
  }

  /** Runs `work` so that all of it is kept or none, in the database and in the EntityManagers alike. @internal */
  allOrNothing<T>(work: () => Promise<T>): Promise<T> {
    return this.sessions.allOrNothing(async () => {
      const { em } = this.caller;
      const restore = em?.isInTransaction() ? checkpoint(em) : undefined;
      try {
        return await work();
      } catch (error) {
        restore?.();
        this.forget();
        throw error;
      }
    });
  }
}
