import type { Guard, Problem } from '../../core/engine/declaration';
import { DeclarationError } from '../../core/errors/declaration-error';
import { StemmaError } from '../../core/errors/stemma-error';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Table } from '../../core/metadata/table';
import { setTimeline } from '../../core/operation/as-of';
import type { Operation } from '../../core/operation/operation';
import { BoundDeclaration } from '../shared/bound-declaration';
import { checkKeys, type FieldNames } from '../shared/shared-options';
import { currentCommit } from './commits/commit-id';
import { sourceMakers } from './history-source';
import { lookUpIndexes } from './past/look-up-indexes';
import { PastTables } from './past/past-tables';
import { revertCommit, type RevertedRows, type RevertHooks } from './revert/revert-commit';
import { requireRoles } from './revert/revert-roles';
import { commitFields, commitsQuery, revertMutation } from './time-travel-fields';

/**
 * The options of `timeTravel`.
 *
 * @example
 * ```ts
 * import type { TimeTravelOptions } from 'stemma-graphql';
 *
 * const options: TimeTravelOptions = { mutations: { revert: 'undo' }, authorized: { write: ['admin'] } };
 * ```
 */
export interface TimeTravelOptions {
  /** Keeps to these entities and link entities. By default it covers all that have history. */
  entities?: Class[];
  queries?: FieldNames<'commits'>;
  mutations?: FieldNames<'revert'>;
  /** `read` guards the lists of commits, and `write` the mutation. Under `@asOf`, each field keeps its own roles. */
  authorized?: { read?: unknown[]; write?: unknown[] };
  /**
   * For rules that only your code holds: runs after a revert has written, and undoes it by throwing. `written` gives a
   * query for the primary keys of an entity's rows that were restored or changed, or undefined if none was.
   */
  checkRevert?(operation: Operation, written: RevertedRows): Promise<void>;
}

/**
 * Lets queries read the past with `@asOf`, and commits be listed and undone, for all declarations with `history: true`.
 *
 * @example
 * ```ts
 * import { timeTravel } from 'stemma-graphql';
 *
 * export const past = timeTravel({ queries: { commits: 'commits' }, mutations: { revert: 'revert' } });
 * ```
 */
export function timeTravel(options: TimeTravelOptions = {}): TimeTravel {
  return new TimeTravel(options);
}

/**
 * What `timeTravel` returns.
 *
 * @example
 * ```ts
 * import { timeTravel, type TimeTravel } from 'stemma-graphql';
 *
 * const past: TimeTravel = timeTravel();
 * ```
 */
export class TimeTravel extends BoundDeclaration {
  /** @internal */
  protected readonly label = 'timeTravel()';

  /** @internal */
  constructor(private readonly options: TimeTravelOptions) {
    super();
  }

  /**
   * For a mutation of your own: undoes a commit, and gives the id of the new one. The caller's filters and row-level
   * security hold, and roles are yours to check.
   *
   * @example
   * ```ts
   * import { timeTravel } from 'stemma-graphql';
   *
   * const past = timeTravel();
   * const undone = await past.revert(stemma, '1042-7f3a9c');
   * ```
   */
  revert(operation: Operation, commit: string): Promise<string> {
    return this.reverting(operation, commit);
  }

  /** @internal */
  register(catalog: Catalog): void {
    checkKeys(this.label, this.options, ['entities', 'queries', 'mutations', 'authorized', 'checkRevert']);
    const all = timeTravelsOf(catalog);
    if (!this.options.entities && all.some(({ options }) => !options.entities))
      throw new DeclarationError(`${this.label} is declared twice. Merge the two.`);
    all.push(catalog.bind(this, () => this));
    const covers = (table: Table): boolean => all.some((declaration) => declaration.covers(table));
    setTimeline(catalog, {
      viewAt: async (reader, present, asOf, steady) =>
        (await PastTables.open(reader, catalog, present, { asOf, steady, covers })).view,
      currentCommit: (reader) => currentCommit(reader, catalog),
    });
  }

  /** Its indexes are on history, which is where the tables with history are. @internal */
  storedIn(catalog: Catalog): Table | undefined {
    return sourceMakers(catalog).at(0)?.().table;
  }

  /** @internal */
  guards(catalog: Catalog): Guard[] {
    // The script of one declaration must not depend on whether another, such as the built-in model's, is beside it.
    const others = timeTravelsOf(catalog).filter((other) => other !== this && other.options.entities);
    return lookUpIndexes(catalog, (table) => this.covers(table) && !others.some((other) => other.covers(table)));
  }

  /** @internal */
  protected tableOfArgument(): undefined {
    return undefined;
  }

  /** @internal */
  protected findProblems(): Promise<Problem[]> {
    return Promise.resolve([]);
  }

  /** @internal */
  protected defineFields(catalog: Catalog): Class[] {
    if (sourceMakers(catalog).length === 0)
      throw new DeclarationError(`${this.label} has no past to read. Give a declaration \`history: true\`.`);
    const { queries, mutations, authorized: { read, write = read } = {} } = this.options;
    const revert = revertMutation(write, (operation, commit, context, info) =>
      this.reverting(operation, commit, (undos, sources) => requireRoles(undos, sources, context, info)),
    );
    return [
      ...(timeTravelsOf(catalog)[0] === this ? commitFields(read) : []),
      ...this.generate(catalog, 'queries', queries, { commits: commitsQuery(read) }),
      ...this.generate(catalog, 'mutations', mutations, { revert }),
    ];
  }

  private covers(table: Table): boolean {
    return this.options.entities?.includes(table.entity) ?? true;
  }

  private reverting(operation: Operation, commit: string, requireRights?: RevertHooks['authorize']): Promise<string> {
    this.bound(operation.catalog);
    const authorize: RevertHooks['authorize'] = async (undos, sources) => {
      if (!undos.every(({ history }) => this.covers(history.table)))
        throw new StemmaError('FORBIDDEN', 'The commit changed records that this revert does not cover.');
      await requireRights?.(undos, sources);
    };
    const check: RevertHooks['check'] = async (written) => {
      for (const { options } of timeTravelsOf(operation.catalog)) await options.checkRevert?.(operation, written);
    };
    return operation.write(() => revertCommit(operation, commit, { authorize, check }));
  }
}

function timeTravelsOf(catalog: Catalog): TimeTravel[] {
  return catalog.bind(timeTravelsOf, () => []);
}
