import type { EntityManager } from '@mikro-orm/postgresql';
import DataLoader from 'dataloader';
import { types } from 'pg';
import type { Database } from '../database/database';
import { isConflict } from '../database/failures';
import type { Result, Session, Statement, StatementObserver } from '../database/statement';
import { Transaction } from '../database/transaction';
import type { Catalog } from './catalog';
import { explainFailure } from './guard-errors';
import { IdentityMap } from './identity-map';
import type { Limits } from './limits';
import type { Class } from './model';
import { ResultBudget } from './result-budget';
import { Parameters, type Sql } from './sql';
import type { Table } from './table';
import { View } from './view';

/** @internal */
export interface OperationOptions {
  catalog: Catalog;
  database: Database;
  limits: Limits;
  observe: StatementObserver;
  /** Supplies the parameters of MikroORM filters. */
  em?: EntityManager;
  actor?: string;
}

/** What Stemma's fields need in the GraphQL context. */
export interface StemmaContext {
  stemma: Operation;
}

/** One query, mutation or subscription: its EntityManager, identity map, loaders and budget. */
export class Operation {
  /** @internal */
  readonly catalog: Catalog;
  /** @internal */
  readonly budget: ResultBudget;
  /** @internal */
  identities = new IdentityMap();
  /** Where statements go. @internal */
  session: Session;
  /** Set where the executor can drop the whole operation at once. @internal */
  onAbort: ((error: unknown) => void) | undefined;
  /** A deadlock or serialization failure inside a transaction that spans the operation. @internal */
  conflict: unknown;
  private memos = new Map<unknown, unknown>();
  private manager: EntityManager | undefined;
  private writing = false;

  /** @internal */
  constructor(
    /** @internal */
    readonly options: OperationOptions,
  ) {
    this.catalog = options.catalog;
    this.budget = new ResultBudget(options.limits.resultSize);
    this.session = options.database.anyConnection;
  }

  /** This operation's EntityManager. In a query it reads the query's snapshot; inside `write`, it is in the transaction. */
  get em(): EntityManager {
    if (!this.manager) {
      this.manager = this.baseEm.fork();
      this.manager.setTransactionContext(this.session.ormContext(this.options.observe));
    }
    return this.manager;
  }

  /** Runs `work` in one transaction, flushes `em`, and commits. After a deadlock, `work` runs again. Calls nest. */
  async write<T>(work: () => Promise<T>): Promise<T> {
    if (this.writing) return work();
    const step = async (): Promise<T> => {
      this.renew();
      this.writing = true;
      try {
        const result = await work();
        await this.flush();
        return result;
      } finally {
        this.writing = false;
      }
    };
    try {
      return await (this.session instanceof Transaction ? this.session.savepoint(step) : this.inTransaction(step));
    } catch (error) {
      if (isConflict(error)) this.conflict = error;
      throw explainFailure(error, this.catalog);
    } finally {
      // What the write returned stays in the identity map, and may go on loading through the manager that tracks it.
      // Everything else is read anew.
      this.manager?.setTransactionContext(this.session.ormContext(this.options.observe));
      this.memos = new Map();
      this.manager = undefined;
    }
  }

  /** Runs SQL where the operation's other statements run. MikroORM's filters do not apply to it. */
  async query<Row = Record<string, unknown>>(statement: Sql): Promise<Row[]> {
    const parameters = new Parameters();
    const { rows, columns } = await this.run(parameters.statement(statement.render(parameters)));
    const parsers = columns.map(({ dataTypeID }) => types.getTypeParser(dataTypeID) as (text: string) => unknown);
    const entries = (row: (string | null)[]): [string, unknown][] =>
      row.map((text, index) => [columns[index].name, text === null ? null : parsers[index](text)]);
    return rows.map((row) => Object.fromEntries(entries(row)) as Row);
  }

  /** The same record, fully loaded and tracked by `em`. Calls in one tick share a statement. */
  managed<T extends object>(entity: T): Promise<T> {
    const table = this.catalog.table(entity.constructor as Class);
    const loader = (): DataLoader<object, object> =>
      new DataLoader((entities) => this.track(table, entities), { cache: false });
    return this.once(table, loader).load(entity) as Promise<T>;
  }

  /** Works something out once per `key`, until the next write or subscription event. */
  once<T>(key: unknown, make: () => T): T {
    let value = this.memos.get(key) as T | undefined;
    if (value === undefined) this.memos.set(key, (value = make()));
    return value;
  }

  /** @internal */
  async run(statement: Statement): Promise<Result> {
    return (await this.runTogether([statement]))[0];
  }

  /** One round trip. Its time is reported in equal shares, since the answers come together. @internal */
  async runTogether(statements: Statement[]): Promise<Result[]> {
    const start = performance.now();
    try {
      const results = await this.session.send(statements);
      const durationMs = (performance.now() - start) / statements.length;
      statements.forEach(({ text, batchSize = 1, batchFrom }, index) => {
        const size = batchFrom === undefined ? batchSize : results[batchFrom].rows.length;
        this.options.observe({ sql: text, batchSize: size, rows: results[index].rows.length, durationMs });
      });
      return results;
    } catch (error) {
      throw explainFailure(error, this.catalog);
    }
  }

  /** Sends what `em` has pending, so that the engine's next statement sees it. @internal */
  async flush(): Promise<void> {
    await this.manager?.flush();
  }

  /** @internal */
  track(table: Table, entities: readonly object[], refresh = false): Promise<object[]> {
    return this.identities.track(this.em, table, entities, refresh);
  }

  /** The EntityManager whose instances reads may reuse. During a write, the engine's SQL can outdate them. @internal */
  get reusableEm(): EntityManager | undefined {
    return this.writing ? undefined : this.manager;
  }

  /** @internal */
  view(): View | Promise<View> {
    if (!View.hasFilters(this.catalog, this.baseEm)) return View.unfiltered();
    return this.once(View, () => View.of(this.catalog, this.em));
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

  /** Forgets everything that was read. @internal */
  renew(): void {
    this.identities = new IdentityMap();
    this.memos = new Map();
    this.manager = undefined;
  }

  /** @internal */
  inTransaction<T>(work: () => Promise<T>): Promise<T> {
    const { limits, actor, observe } = this.options;
    const before = this.session;
    const fork = (): EntityManager => this.baseEm.fork();
    return Transaction.run({ fork, actor, observe, statementTimeoutMs: limits.statementTimeoutMs }, (transaction) => {
      this.session = transaction;
      return work().finally(() => (this.session = before));
    });
  }

  private get baseEm(): EntityManager {
    return this.options.em ?? this.catalog.orm.em;
  }
}
