import type { EntityManager, MikroORM } from '@mikro-orm/postgresql';
import { CallerTransaction } from '../../database/caller-transaction';
import { localSettings } from '../../database/session-settings';
import type { Statement } from '../../database/statement';
import { Transaction } from '../../database/transaction';
import { checkText } from '../errors/check-input';
import { DeclarationError } from '../errors/declaration-error';
import { sessionSettingsOf } from '../internals/mikro-orm-7';

/**
 * PostgreSQL settings by name, such as `role` or `app.tenant`, that hold for all of one operation's statements.
 *
 * @example
 * ```ts
 * import { createStemma, type DatabaseSettings } from 'stemma-graphql';
 *
 * const stemma = await createStemma({ orm, declarations: [reporting] });
 * const databaseSettings: DatabaseSettings = { role: 'app_user', 'app.tenant': 42 };
 * const context = stemma.context({ databaseSettings });
 * ```
 */
export type DatabaseSettings = Record<string, string | number | boolean>;

/** Who an operation runs for. */
export interface CallerOptions {
  /** Its filters, schema and open transaction hold for Stemma's fields too. */
  em?: EntityManager;
  /** Who history names as the author. */
  actor?: string;
  databaseSettings?: DatabaseSettings;
  /** Whether `em` runs all its statements where the operation does. Only for one that Stemma made. @internal */
  emFollows?: boolean;
}

/** For each EntityManager that callers have given, how many operations use it, and the end of the write it has joined. */
const uses = new WeakMap<EntityManager, { operations: number; joined?: Promise<unknown> }>();

/** The application's side of an operation: its EntityManager, transaction, role and settings. */
export class Caller {
  /** What an operation's own EntityManagers are forked from. */
  readonly baseEm: EntityManager;
  /** The request's EntityManager. MikroORM's global one serves all requests, so it is never that. */
  readonly em: EntityManager | undefined;
  /** What each transaction of a read starts with. */
  readonly settings: Statement[];
  /** A transaction that was open at the start binds the whole operation: it may carry the caller's role. */
  private readonly initial: object | undefined;

  constructor(
    readonly options: CallerOptions,
    orm: MikroORM,
    private readonly statementTimeoutMs: number,
  ) {
    this.baseEm = (options.em ?? orm.em).getContext(false);
    this.em = this.baseEm.global ? undefined : this.baseEm;
    const session = sessionSettingsOf(this.baseEm);
    const given = options.databaseSettings || options.emFollows ? asText(options.databaseSettings) : undefined;
    this.settings = session || given ? [localSettings({ ...session, ...given })] : [];
    this.initial = this.openContext();
    if (this.initial && given) {
      throw new DeclarationError(
        '`databaseSettings` would stay behind in the transaction that `em` is in. Give them there yourself, with SET LOCAL.',
      );
    }
  }

  /** What each transaction of a write starts with. */
  get writeSettings(): Statement[] {
    const { actor } = this.options;
    return actor === undefined ? this.settings : [...this.settings, actorSetting(actor)];
  }

  /** The application's open transaction, if it has one. */
  get transaction(): CallerTransaction | undefined {
    const context = this.initial ?? this.openContext();
    return context && new CallerTransaction(context, this.statementTimeoutMs, this.writeSettings);
  }

  /** Counts `work` as an operation that uses the EntityManager, once that is free of another operation's transaction. */
  async use<T>(work: () => Promise<T>): Promise<T> {
    if (!this.em) return work();
    const use = uses.get(this.em) ?? { operations: 0 };
    uses.set(this.em, use);
    use.operations++;
    try {
      await use.joined?.catch(() => undefined);
      return await work();
    } finally {
      use.operations--;
    }
  }

  /**
   * Puts the EntityManager into Stemma's transaction while `work` runs, so that the application's own flush commits
   * with it and never waits for its locks. One that other operations are using too stays out.
   */
  joining<T>(transaction: Transaction, work: () => Promise<T>): Promise<T> {
    const { em } = this;
    const use = em && uses.get(em);
    if (use?.operations !== 1 || this.options.emFollows) return work();
    em!.setTransactionContext(transaction.ormContext());
    return (use.joined = work().finally(() => em!.resetTransactionContext()));
  }

  private openContext(): object | undefined {
    const context = this.options.emFollows ? undefined : (this.em?.getTransactionContext() as object | undefined);
    return context && !Transaction.contexts.has(context) ? context : undefined;
  }
}

function actorSetting(actor: string): Statement {
  return { text: `select set_config('stemma.actor', $1, true)`, values: [actor.replaceAll('\0', '')] };
}

/** A missing value is refused: leaving `role` out would give the caller the rights of the server's own login. */
function asText(settings: DatabaseSettings | undefined): Record<string, string> {
  if (typeof settings !== 'object' || settings === null || settings instanceof Promise)
    throw new DeclarationError('`databaseSettings` must give an object of settings, and not a promise of one.');
  const entries = Object.entries(settings).map(([name, value]): [string, string] => {
    if (['string', 'number', 'boolean', 'bigint'].includes(typeof value)) return [name, checkText(String(value))];
    throw new DeclarationError(
      `The database setting ${name} must be a text, a number or a boolean, not ${String(value)}.`,
    );
  });
  return Object.fromEntries(entries);
}
