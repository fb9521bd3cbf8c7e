import { setTimeout as sleep } from 'node:timers/promises';
import { IsolationLevel, type EntityManager } from '@mikro-orm/postgresql';
import { onCommitReport, type CommitReport } from './commit-report';
import {
  CommitOutcomeUnknown,
  ConnectionLost,
  isConflict,
  isUnavailable,
  LockTimeout,
  sqlFailure,
  SteppedAside,
  wasCutOff,
} from './failures';
import { clientOf } from './internals/orm-connections';
import type { LockQueues } from './lock-queues';
import { shareConnection } from './orm-context';
import { PipelinedClient, SHOW_READ_ONLY } from './pipelined-client';
import { sessionSettings } from './session-settings';
import { withSavepoint, type Result, type Statement, type StatementObserver, type WriteSession } from './statement';

const MAX_ATTEMPTS = 5;
/** A statement that may leave the transaction holding a lock, on a hierarchy or on a row. */
const TAKES_LOCKS = /\b(insert|update|delete|stemma_lock)\b/i;

export interface TransactionOptions {
  /** Makes the EntityManager of one attempt. */
  fork(): EntityManager;
  statementTimeoutMs: number;
  /** The caller's role and settings, and the author for history. */
  settings: Statement[];
  /** Whether PostgreSQL could refuse one of them, as it can a role. */
  settingsMayFail: boolean;
  lockQueues: LockQueues;
  observe: StatementObserver;
  /** Told after the commit, if `settings` asked for a report and the transaction wrote history. */
  onCommit(report: CommitReport): Promise<void>;
}

/** A write transaction on a connection of MikroORM's pool, so that the engine and an EntityManager commit together. */
export class Transaction implements WriteSession {
  /** The MikroORM contexts of all such transactions, to tell them from those that the application opened. */
  static readonly contexts = new WeakSet<object>();

  /** Once it has ended, what further statements fail with. */
  private ending: Error | undefined;
  private lockTimer: NodeJS.Timeout | undefined;
  private expire: ((error: Error) => void) | undefined;
  private entered = new Set<string>();
  private stalledAt: string | undefined;
  private report: CommitReport | undefined;
  /** The settings, while they wait to go along with the first statement. */
  private opening: Statement[] = [];
  private commit: 'at the end' | 'next' | 'done' = 'at the end';

  private constructor(
    private readonly connection: PipelinedClient,
    private readonly context: unknown,
    private readonly options: TransactionOptions,
  ) {}

  /**
   * Commits what `work` did, or nothing. Runs it again after a deadlock or a serialization failure, and after it has
   * given its connection back to wait for a lock.
   */
  static async run<T>(options: TransactionOptions, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { lockQueues, statementTimeoutMs } = options;
    let stalledAt: string | undefined;
    for (let conflicts = 0; ;) {
      if (stalledAt !== undefined && !(await lockQueues.enterWithin(stalledAt, statementTimeoutMs)))
        throw new LockTimeout(
          'The write waited for other writers longer than the time limit allows. Nothing was written.',
        );
      const entered = new Set(stalledAt === undefined ? [] : [stalledAt]);
      let transaction: Transaction | undefined;
      let done: { result: T; report?: CommitReport } | undefined;
      try {
        const begun = await Transaction.begin(options);
        transaction = Object.assign(begun.transaction, { entered }) as Transaction;
        done = { result: await transaction.complete(begun.em, work), report: transaction.report };
      } catch (error) {
        stalledAt = transaction?.stalledAt;
        if (!isConflict(error) || (stalledAt === undefined && ++conflicts === MAX_ATTEMPTS)) throw error;
      } finally {
        for (const lock of entered) lockQueues.leave(lock);
      }
      if (done?.report) await options.onCommit(done.report);
      if (done) return done.result;
      await sleep(Math.random() * 10 * 2 ** conflicts);
    }
  }

  async send(statements: Statement[]): Promise<Result[]> {
    if (this.ending) throw this.ending;
    if (this.commit === 'next') return this.sendAndCommit(statements);
    const results = await this.sendOpened(statements);
    for (const { text } of statements) this.limitLocks(text);
    return results;
  }

  /** Makes the next round trip the last, with the COMMIT in it. */
  commitWithNext(): void {
    this.commit = 'next';
  }

  ormContext(): unknown {
    return this.context;
  }

  savepoint<T>(work: () => Promise<T>): Promise<T> {
    return withSavepoint((statements) => this.send(statements), work);
  }

  async queueFor(lock: string): Promise<void> {
    const { lockQueues } = this.options;
    if (this.entered.has(lock)) return;
    if (!(await lockQueues.enterUnlessStalled(lock))) throw new SteppedAside((this.stalledAt = lock));
    if (this.ending || this.entered.has(lock)) lockQueues.leave(lock);
    else this.entered.add(lock);
  }

  private async sendOpened(statements: Statement[]): Promise<Result[]> {
    const opening = this.opening.splice(0);
    return (await this.connection.send([...opening, ...statements])).slice(opening.length);
  }

  /** The connection for a statement of MikroORM's. If the settings fail, so does that statement after them. */
  private opened(): PipelinedClient {
    if (this.opening.length > 0 && !this.ending) this.sendOpened([]).catch(() => undefined);
    return this.connection;
  }

  private async sendAndCommit(statements: Statement[]): Promise<Result[]> {
    this.end();
    const results = await this.sendOpened([...statements, { text: 'commit' }]).catch((error: unknown) => {
      throw wasCutOff(error) ? new CommitOutcomeUnknown(error) : error;
    });
    this.commit = 'done';
    return results.slice(0, -1);
  }

  /** From its first lock on, a transaction has the time limit to finish, whatever the application's code waits for. */
  private limitLocks(statement: string): void {
    const { statementTimeoutMs } = this.options;
    if (this.lockTimer || this.ending || statementTimeoutMs === 0 || !TAKES_LOCKS.test(statement)) return;
    this.lockTimer = setTimeout(() => {
      this.ending = new LockTimeout('The write held its locks longer than the time limit allows, and was undone.');
      void this.connection.close();
      this.expire!(this.ending);
    }, statementTimeoutMs);
  }

  private end(): void {
    clearTimeout(this.lockTimer);
    this.ending ??= new Error('The transaction has ended.');
  }

  private async complete<T>(em: EntityManager, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const stopListening = onCommitReport(this.connection.client, (report) => (this.report = report));
    let result: T;
    try {
      result = await new Promise<T>((resolve, reject) => {
        this.expire = reject;
        work(this).then(resolve, reject);
      });
    } catch (error) {
      this.end();
      stopListening();
      // A rollback fails only on a lost connection, which undoes the transaction as well.
      await em.rollback().catch(() => undefined);
      throw error;
    }
    this.end();
    await em
      .commit()
      .finally(stopListening)
      .catch((error: unknown) => {
        throw !sqlFailure(error) || isUnavailable(error) ? new CommitOutcomeUnknown(error) : error;
      });
    return result;
  }

  /**
   * A pooled connection may have died, or may lead to a server that a failover has made read-only. The pool drops such
   * a connection once it has shown itself, and no work has run yet, so one more try is both safe and likely to succeed.
   */
  private static async begin(options: TransactionOptions): Promise<{ em: EntityManager; transaction: Transaction }> {
    for (let isLastTry = false; ; isLastTry = true) {
      const em = options.fork();
      // Each statement after a lock must see what the lock's last holder committed.
      await em.begin({ isolationLevel: IsolationLevel.READ_COMMITTED }).catch((error: unknown) => {
        throw new ConnectionLost(error);
      });
      try {
        const transaction = await Transaction.adopt(em.getTransactionContext(), options);
        if (isLastTry || !transaction.connection.readOnly) return { em, transaction };
      } catch (error) {
        if (isLastTry) {
          await em.rollback().catch(() => undefined);
          throw sqlFailure(error) ? error : new ConnectionLost(error);
        }
      }
      await em.rollback().catch(() => undefined);
    }
  }

  private static async adopt(context: unknown, options: TransactionOptions): Promise<Transaction> {
    const { statementTimeoutMs, settings, settingsMayFail, observe } = options;
    const connection = await PipelinedClient.of(await clientOf(context), statementTimeoutMs, 'in transaction');
    connection.statementTimeoutMs = statementTimeoutMs;
    const transaction = new Transaction(connection, context, options);
    Transaction.contexts.add(context as object);
    shareConnection(
      context,
      () => transaction.opened(),
      (report) => {
        transaction.limitLocks(report.sql);
        observe(report);
      },
      () => transaction.commit === 'done',
    );
    const opening = [...sessionSettings(statementTimeoutMs, 'transaction'), ...settings];
    // The answer to BEGIN shows that the server is there, and says if it has turned read-only, unless a pooler withholds
    // that. MikroORM can swallow a failure of BEGIN.
    const isSound = connection.inTransaction && !connection.broken && !connection.readOnly && !connection.pooled;
    if (!isSound || settingsMayFail) {
      const [{ rows }] = await connection.send([SHOW_READ_ONLY, ...opening], 'instant');
      connection.readOnly = rows[0][0] === 'on';
    } else transaction.opening = opening;
    return transaction;
  }
}
