import { setTimeout as sleep } from 'node:timers/promises';
import { IsolationLevel, type EntityManager } from '@mikro-orm/postgresql';
import { CommitOutcomeUnknown, ConnectionLost, isConflict, isUnavailable, sqlFailure } from './failures';
import { clientOf } from './internals/knex';
import { shareConnection } from './orm-context';
import { PipelinedClient, SHOW_READ_ONLY } from './pipelined-client';
import { sessionSettings } from './session-settings';
import type { Result, Session, Statement, StatementObserver } from './statement';

const MAX_ATTEMPTS = 5;

export interface TransactionOptions {
  /** Makes the EntityManager of one attempt. */
  fork(): EntityManager;
  statementTimeoutMs: number;
  /** Who history names as the author. */
  actor?: string;
  observe: StatementObserver;
}

/** A write transaction on a connection of MikroORM's pool, so that the engine and an EntityManager commit together. */
export class Transaction implements Session {
  private ended = false;

  private constructor(
    private readonly connection: PipelinedClient,
    private readonly context: unknown,
  ) {}

  /** Commits what `work` did, or nothing. Runs it again after a deadlock or a serialization failure. */
  static async run<T>(options: TransactionOptions, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await Transaction.attempt(options, work);
      } catch (error) {
        if (!isConflict(error) || attempt === MAX_ATTEMPTS) throw error;
        await sleep(Math.random() * 10 * 2 ** attempt);
      }
    }
  }

  async send(statements: Statement[]): Promise<Result[]> {
    if (this.ended) throw new Error('The transaction has ended.');
    return this.connection.send(statements);
  }

  ormContext(): unknown {
    return this.context;
  }

  /** Undoes `work` alone if it fails. */
  async savepoint<T>(work: () => Promise<T>): Promise<T> {
    await this.send([{ text: 'savepoint stemma_field' }]);
    try {
      const result = await work();
      await this.send([{ text: 'release stemma_field' }]);
      return result;
    } catch (error) {
      await this.send([{ text: 'rollback to stemma_field' }]);
      throw error;
    }
  }

  private static async attempt<T>(
    options: TransactionOptions,
    work: (transaction: Transaction) => Promise<T>,
  ): Promise<T> {
    const { em, transaction } = await Transaction.begin(options);
    let result: T;
    try {
      result = await work(transaction);
    } catch (error) {
      transaction.ended = true;
      // A rollback fails only on a lost connection, which undoes the transaction as well.
      await em.rollback().catch(() => undefined);
      throw error;
    }
    transaction.ended = true;
    await em.commit().catch((error: unknown) => {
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
    const { statementTimeoutMs, actor } = options;
    const connection = await PipelinedClient.of(await clientOf(context), statementTimeoutMs, 'in transaction');
    connection.statementTimeoutMs = statementTimeoutMs;
    shareConnection(context, () => connection, options.observe);
    const setActor = {
      text: `select set_config('stemma.actor', $1, true)`,
      values: [actor?.replaceAll('\0', '') ?? ''],
    };
    const opening = [SHOW_READ_ONLY, ...sessionSettings(statementTimeoutMs, 'transaction'), setActor];
    const [{ rows }] = await connection.send(opening, 'instant');
    connection.readOnly = rows[0][0] === 'on';
    return new Transaction(connection, context);
  }
}
