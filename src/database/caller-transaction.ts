import { clientOf, hasEnded } from './internals/orm-connections';
import { PipelinedClient } from './pipelined-client';
import { underOwnSettings } from './session-settings';
import { withSavepoint, type Result, type Statement, type WriteSession } from './statement';

/** For each transaction, the end of the last write that Stemma began in it. */
const lastWrites = new WeakMap<object, Promise<unknown>>();

/**
 * A transaction that the application opened. Stemma's statements run inside it, with its role and its settings, and are
 * committed or undone with it.
 */
export class CallerTransaction implements WriteSession {
  constructor(
    readonly context: object,
    private readonly statementTimeoutMs: number,
    /** What `databaseSettings` gives, and the author for history. */
    private readonly settings: Statement[],
  ) {}

  async send(statements: Statement[]): Promise<Result[]> {
    const { before, after } = underOwnSettings(this.statementTimeoutMs);
    const opening = [...before, ...this.settings];
    const results = await this.sendAsTheyAre([...opening, ...statements, after]);
    return results.slice(opening.length, -1);
  }

  ormContext(): unknown {
    return this.context;
  }

  savepoint<T>(work: () => Promise<T>): Promise<T> {
    // After a failure PostgreSQL takes nothing but the rollback, so these go without the settings.
    return withSavepoint((statements) => this.sendAsTheyAre(statements), work);
  }

  /** The application's connection is not Stemma's to give back, so it waits for a lock in PostgreSQL alone. */
  queueFor(): Promise<void> {
    return Promise.resolve();
  }

  /** Runs one write. Operations that share the transaction take turns, or one's rollback would undo another's work. */
  write<T>(work: () => Promise<T>): Promise<T> {
    const start = (): Promise<T> => this.savepoint(work);
    const result = (lastWrites.get(this.context) ?? Promise.resolve()).then(start, start);
    lastWrites.set(this.context, result);
    return result;
  }

  private async sendAsTheyAre(statements: Statement[]): Promise<Result[]> {
    const connection = await PipelinedClient.of(
      await clientOf(this.context),
      this.statementTimeoutMs,
      'in transaction',
    );
    // By now the connection may serve another request.
    if (hasEnded(this.context)) {
      throw new Error(
        'The transaction of the EntityManager given to stemma.context has ended before the operation. Keep it open until the response is made, or give `databaseSettings` instead.',
      );
    }
    return connection.send(statements);
  }
}
