import { GraphQLDateTime } from 'graphql-scalars';
import { ID } from 'type-graphql';
import type { Hierarchy } from '../hierarchy/hierarchy';
import type { Guard, Problem } from '../../core/engine/declaration';
import { DeclarationError } from '../../core/errors/declaration-error';
import { quoted, StemmaError } from '../../core/errors/stemma-error';
import { rolesOf } from '../../core/internals/type-graphql-metadata';
import { resolveRefs } from '../../core/loaders/resolve-refs';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import { decodeId } from '../../core/metadata/global-id';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { connectionType, PAGE_ARGS, type PageArgs } from '../../core/schema/connection';
import { Ref } from '../../core/schema/input-types';
import { Change } from '../history/change';
import { Feed } from '../history/feed';
import { BoundDeclaration } from '../shared/bound-declaration';
import { checkKeys, type FieldName } from '../shared/shared-options';
import { allChanges } from './all-changes';
import { changesOfRecord } from './changes-of-record';
import { loadChanges } from './history-gone';
import { sourceMakers } from './history-source';
import type { Period } from './period';
import type { Audience } from './visible-changes';

/**
 * The options of `changeFeed`.
 *
 * @example
 * ```ts
 * import { changeFeed, type ChangeFeedOptions } from 'stemma-graphql';
 *
 * const options: ChangeFeedOptions = { of: Employee, query: 'auditTrail', authorized: { read: ['auditor'] } };
 * const feed = changeFeed(options);
 * ```
 */
export interface ChangeFeedOptions {
  /** Keeps to the changes that touch this entity. Needed for the argument `node` unless entities implement `Node`. */
  of?: Class;
  query?: FieldName;
  subscription?: FieldName;
  /** Gives the subscription an argument `under`, which keeps to one subtree of this hierarchy. */
  under?: Hierarchy<object>;
  authorized?: { read?: unknown[] };
}

/**
 * A query and a subscription over the history of the declarations that have `history: true`.
 *
 * @example
 * ```ts
 * import { changeFeed, tree } from 'stemma-graphql';
 *
 * const reporting = tree(Employee, { parent: 'manager', history: true });
 * const feed = changeFeed({ of: Employee, query: 'changes', subscription: 'changed', under: reporting });
 * ```
 */
export function changeFeed(options: ChangeFeedOptions): ChangeFeed {
  return new ChangeFeed(options);
}

interface FeedArgs extends PageArgs, Period {
  node?: string | null;
  under?: Ref | null;
}

export class ChangeFeed extends BoundDeclaration {
  /** @internal */
  protected readonly label = 'changeFeed()';

  /** @internal */
  constructor(private readonly options: ChangeFeedOptions) {
    super();
  }

  /** @internal */
  register(catalog: Catalog): void {
    checkKeys(this.label, this.options, ['of', 'query', 'subscription', 'under', 'authorized']);
    if (this.options.of) catalog.table(this.options.of);
  }

  /** @internal */
  guards(): Guard[] {
    return [];
  }

  /** @internal */
  storedIn(): undefined {
    return undefined;
  }

  /** @internal */
  protected tableOfArgument(catalog: Catalog): Table | undefined {
    return this.options.under?.shape(catalog).node;
  }

  /** @internal */
  protected findProblems(): Promise<Problem[]> {
    return Promise.resolve([]);
  }

  /** @internal */
  protected defineFields(catalog: Catalog): Class[] {
    const { query, subscription, under } = this.options;
    const names = sourceMakers(catalog).map((make) => make().name);
    if (names.length === 0)
      throw new DeclarationError(`${this.label} has nothing to show. Give a declaration \`history: true\`.`);
    if (under && !names.includes(under.shape(catalog).name))
      throw new DeclarationError(`The hierarchy \`under\` of ${this.label} needs \`history: true\`.`);
    const { roles } = this;
    const node = {
      type: () => ID,
      nullable: true,
      description: 'Only the changes of this record and its links. It may have been deleted.',
    };
    return this.generate(
      catalog,
      'options',
      { query, subscription },
      {
        query: () => ({
          on: 'Query',
          roles,
          type: connectionType(Change),
          args: {
            node,
            since: {
              type: () => GraphQLDateTime,
              nullable: true,
              description: 'Only changes made at or after this time.',
            },
            until: {
              type: () => GraphQLDateTime,
              nullable: true,
              description: 'Only changes made at or before this time.',
            },
            ...PAGE_ARGS,
          },
          description: 'Changes in commit order. A reader that follows the cursor misses none.',
          resolve: (_root, args: FeedArgs, operation, info) => {
            const owner = this.plainId(operation, args.node);
            return loadChanges(operation, info, owner, args, () =>
              (owner ? changesOfRecord : allChanges)(this.audience(operation), args),
            );
          },
        }),
        subscription: () => ({
          on: 'Subscription',
          roles,
          type: () => Change,
          description: 'Each committed change, in commit order.',
          args: {
            node,
            ...(under && {
              under: {
                type: () => Ref,
                nullable: true,
                description: "Only changes in this record's subtree, moves in and out included.",
              },
            }),
            after: {
              type: () => String,
              nullable: true,
              description: 'Resumes after this cursor, with nothing missed or repeated. By default, from now on.',
            },
          },
          subscribe: (args: FeedArgs, operation) => this.open(operation, args),
          resolve: (change) => change,
        }),
      },
    );
  }

  private get roles(): unknown[] | undefined {
    const { of, authorized } = this.options;
    return authorized?.read ?? (of && rolesOf(of));
  }

  private audience({ catalog }: Operation): Audience {
    return { catalog, roles: this.roles, of: this.options.of && catalog.table(this.options.of) };
  }

  private plainId(operation: Operation, id: string | null | undefined): string | undefined {
    if (id == null) return undefined;
    const table = this.audience(operation).of ?? operation.catalog.named(decodeId(id)?.type ?? '');
    const key = table?.parseId(id);
    if (key === undefined) throw new StemmaError('NOT_FOUND', `No record has ever had the id ${quoted(id)}.`);
    return `${table!.name}:${key}`;
  }

  private async open(operation: Operation, { node, under, after }: FeedArgs): Promise<Feed> {
    const shape = under && this.options.under!.shape(operation.catalog);
    // An id is taken as it is, so that a client can resume and learn that the subtree was deleted meanwhile.
    const known = after != null && under?.key == null ? shape?.node.parseId(under?.id ?? '') : undefined;
    const subtree = shape
      ? { shape, root: known ?? (await resolveRefs(operation, shape.node, [under]))[0] }
      : undefined;
    return Feed.open(operation, {
      audience: this.audience(operation),
      node: this.plainId(operation, node),
      under: subtree,
      after,
    });
  }
}
