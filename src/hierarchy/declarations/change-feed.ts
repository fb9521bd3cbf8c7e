import { ID } from 'type-graphql';
import type { Catalog } from '../../graph/catalog';
import { StemmaError, quoted } from '../../graph/errors';
import { decodeId } from '../../graph/global-id';
import { rolesOf } from '../../graph/graphql-metadata';
import { loadPage } from '../../graph/load';
import { DeclarationError, type Class, type Problem } from '../../graph/model';
import type { Operation } from '../../graph/operation';
import { resolveRefs } from '../../graph/refs';
import { connectionType, PAGE_ARGS, type PageArgs } from '../../graph/types/connection';
import { Ref } from '../../graph/types/inputs';
import { Change } from '../history/change';
import { allChanges, type Audience } from '../history/changes-sql';
import { changesOfRecord } from '../history/record-changes-sql';
import { Feed } from '../history/feed';
import { sourceMakers } from '../history/source';
import { BoundDeclaration } from './base';
import type { Hierarchy } from './hierarchy';
import { checkKeys, type FieldName } from './options';

export interface ChangeFeedOptions {
  /** Keeps to the changes that touch this entity. Needed for the argument `node` unless entities implement `Node`. */
  of?: Class;
  query?: FieldName;
  subscription?: FieldName;
  /** Gives the subscription an argument `under`, which keeps to one subtree of this hierarchy. */
  under?: Hierarchy<object>;
  authorized?: { read?: unknown[] };
}

/** A query and a subscription over the history of the declarations that have `history: true`. */
export function changeFeed(options: ChangeFeedOptions): ChangeFeed {
  return new ChangeFeed(options);
}

interface FeedArgs extends PageArgs {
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
  guards(): string[] {
    return [];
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
      'options',
      { query, subscription },
      {
        query: () => ({
          on: 'Query',
          roles,
          type: connectionType(Change),
          args: { node, ...PAGE_ARGS },
          description: 'Changes in commit order. A reader that follows the cursor misses none.',
          resolve: (_root, args: FeedArgs, operation, info) => {
            const owner = this.plainId(operation, args.node);
            return loadPage(operation, info, owner, args, () =>
              (owner ? changesOfRecord : allChanges)(this.audience(operation)),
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
