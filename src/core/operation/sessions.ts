import type { EntityManager } from '@mikro-orm/postgresql';
import { CallerTransaction } from '../../database/caller-transaction';
import { askForReport } from '../../database/commit-report';
import type { Database } from '../../database/database';
import type { Session, StatementObserver, WriteSession } from '../../database/statement';
import { Transaction, type TransactionOptions } from '../../database/transaction';
import type { Caller } from './caller';

/** Decides where an operation's statements go at each moment, and keeps its EntityManagers there. */
export class Sessions {
  /** The transaction of the write that is under way. */
  writing: WriteSession | undefined;
  private reading: Session;
  private ownEm: EntityManager | undefined;

  constructor(
    private readonly caller: Caller,
    private readonly database: Database,
    private readonly statementTimeoutMs: number,
    private readonly observe: StatementObserver,
    /** The table of the commits that its writes make, and what is told the id of each. */
    private readonly history: { commits(): string; onCommit(id: string): void },
  ) {
    this.reading = database.anyConnection(caller.settings);
    this.moveEms();
  }

  get current(): Session {
    return this.writing ?? this.caller.transaction ?? this.reading;
  }

  /** Whether a write that began now would be only a part of its transaction. */
  get inTransaction(): boolean {
    return this.current !== this.reading;
  }

  /** Whether the operation has made an EntityManager of its own. */
  get hasOwnEm(): boolean {
    return this.ownEm !== undefined;
  }

  /** Whether a write is part of the application's transaction, which only the application can commit. */
  get isBorrowed(): boolean {
    return this.current instanceof CallerTransaction;
  }

  /** Sends reads to a query's snapshot from now on. */
  readFrom(snapshot: Session): void {
    this.reading = snapshot;
    this.moveEms();
  }

  /** Keeps the operation's own EntityManager on the current session. */
  lead(em: EntityManager): void {
    this.ownEm = em;
    this.moveEms();
  }

  /** A further EntityManager, which stays on the session that is current now. */
  forkHere(): EntityManager {
    const em = this.caller.baseEm.fork();
    em.setTransactionContext(this.current.ormContext(this.observe));
    return em;
  }

  /** Runs `work` so that all of it is kept or none: in a new transaction, or in a savepoint of one that is open. */
  allOrNothing<T>(work: () => Promise<T>): Promise<T> {
    if (this.writing) return this.writing.savepoint(work);
    const { caller, statementTimeoutMs, observe } = this;
    const borrowed = caller.transaction;
    if (borrowed) return borrowed.write(() => this.within(borrowed, work));
    const { database, history } = this;
    const options: TransactionOptions = {
      fork: () => caller.baseEm.fork(),
      settings: [...caller.writeSettings, askForReport(history.commits())],
      settingsMayFail: caller.settings.length > 0,
      statementTimeoutMs,
      lockQueues: database.lockQueues,
      observe,
      onCommit: (report) => {
        history.onCommit(report.id);
        return database.afterCommit(report);
      },
    };
    return Transaction.run(options, (own) => caller.joining(own, () => this.within(own, work)));
  }

  private async within<T>(transaction: WriteSession, work: () => Promise<T>): Promise<T> {
    this.writing = transaction;
    this.moveEms();
    try {
      return await work();
    } finally {
      this.writing = undefined;
      this.moveEms();
    }
  }

  private moveEms(): void {
    const { em, options } = this.caller;
    if (!this.ownEm && !options.emFollows) return;
    const context = this.current.ormContext(this.observe);
    this.ownEm?.setTransactionContext(context);
    if (options.emFollows) em!.setTransactionContext(context);
  }
}
