import type { GraphQLResolveInfo } from 'graphql';
import type { Hierarchy } from '../hierarchy/hierarchy';
import type { Guard, Problem } from '../../core/engine/declaration';
import { DeclarationError } from '../../core/errors/declaration-error';
import { StemmaError } from '../../core/errors/stemma-error';
import { rolesOf } from '../../core/internals/type-graphql-metadata';
import type { ListArgs } from '../../core/lists/window';
import { loadPage } from '../../core/loaders/load-field';
import { loadRecords } from '../../core/loaders/load-records';
import { distinctIds, resolveRefs } from '../../core/loaders/resolve-refs';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { parseWhere, type WhereInput } from '../../core/questions/where';
import type { Connection } from '../../core/schema/connection';
import type { Ref } from '../../core/schema/input-types';
import { checkMaxDepth } from '../../core/sql/walk';
import { historyTriggers } from '../history/history-guards';
import { addHistorySource } from '../history/add-source';
import type { LinkShape } from '../links/link-shape';
import type { LinkSelection } from '../links/sides';
import { BoundDeclaration } from '../shared/bound-declaration';
import { findProblems } from '../shared/find-problems';
import { refuseSoftDeletedLinks } from '../shared/link-end';
import { checkKeys } from '../shared/shared-options';
import { shortestPath } from '../shared/shortest-path';
import { bindLinks, type AnyLinksOptions } from './bind-links';
import { linkFields, linkMutations, type LinkDeclaration } from './link-fields';
import { linkChecks, linkGuards } from './link-guards';
import { linksSource } from './link-history';
import { farEnds, mutual, neighbors } from './link-lists';
import { addLinkTests } from './link-tests';
import { addLink, removeLinks, updateLink, type LinkIds, type LinkRef } from './link-writes';
import { linkNetwork } from './sides';
import type { CollectionLinksOptions, LinksOptions } from './links-options';

/** Called once for each batch. */
export type SelectLinks = () => LinkSelection | Promise<LinkSelection>;

export interface Linked<Link, From, To> {
  link: Link;
  from: From;
  to: To;
}

/**
 * Links with their own typed columns, between one type or two. One row is the link, and both ends read it.
 *
 * @example
 * ```ts
 * import { links } from 'stemma-graphql';
 *
 * const mentorships = links(Mentorship, {
 *   from: 'mentor',
 *   to: 'mentee',
 *   fields: { targets: 'mentees', sources: 'mentors' },
 *   mutations: { unlink: 'endMentorship' },
 * });
 * ```
 */
export function links<Link extends object, From extends object = object, To extends object = From>(
  entity: Class<Link>,
  options: LinksOptions<Link>,
): Links<Link, From, To>;
/**
 * The links of a `@ManyToMany`, with no link entity.
 *
 * @example
 * ```ts
 * import { Collection } from '@mikro-orm/postgresql';
 * import { links } from 'stemma-graphql';
 *
 * declare class Member {
 *   friends: Collection<Member>;
 * }
 * const friendships = links(Member, { targets: 'friends', symmetric: true, fields: { targets: 'friends' } });
 * ```
 */
export function links<From extends object, To extends object = From>(
  entity: Class<From>,
  options: CollectionLinksOptions<From>,
): Links<object, From, To>;
export function links(entity: Class, options: AnyLinksOptions): Links<object> {
  return new Links(entity, options);
}

/**
 * What `links` returns. Its methods serve resolvers of your own.
 *
 * @example
 * ```ts
 * import { links, type Links } from 'stemma-graphql';
 *
 * const mentorships: Links<Mentorship, Employee> = links(Mentorship, { from: 'mentor', to: 'mentee' });
 * const { link } = await mentorships.link(stemma, { from: { id: '2' }, to: { id: '7' }, values: { topic: 'SQL' } });
 * ```
 */
export class Links<
  Link extends object,
  From extends object = object,
  To extends object = From,
> extends BoundDeclaration {
  /** @internal */
  protected readonly label: string;
  private mappedRoles: unknown[] | undefined;

  /** @internal */
  constructor(
    private readonly entity: Class,
    /** @internal */
    readonly options: AnyLinksOptions,
  ) {
    super();
    this.label = `links(${entity.name})`;
  }

  /** For a field resolver on the `to` type: the `from` ends. With `below`, also those of the record's descendants there, as far as `args.through` lets the walk go. */
  sources(
    operation: Operation,
    info: GraphQLResolveInfo,
    record: To,
    args: ListArgs & { through?: WhereInput | null },
    below?: Hierarchy<To>,
  ): Promise<Connection<From>> {
    const shape = this.shape(operation.catalog);
    return loadPage(operation, info, shape.to.table.idOf(record), args, () => {
      if (args.through && !below)
        throw new StemmaError('BAD_USER_INPUT', '`through` steers a walk, and this list does not walk.');
      const through = parseWhere(operation.catalog, shape.to.table, args.through);
      return farEnds(shape, 'incoming', below?.shape(operation.catalog), through);
    });
  }

  /**
   * For a field resolver, on links within one type: one entry for each link, with the other end as its node. Each edge
   * also has `direction`, the link's primary key as `linkId`, and the link's `uniquePer` properties under `link`.
   */
  neighbors(
    operation: Operation,
    info: GraphQLResolveInfo,
    record: From,
    args: ListArgs,
    select: SelectLinks,
  ): Promise<Connection<From>> {
    const shape = this.withinOneType(operation);
    return loadPage(operation, info, shape.from.table.idOf(record), args, async () =>
      neighbors(shape, await select(), shape.uniquePer),
    );
  }

  /** For a resolver, on links within one type: the records that are linked with each record in `of`. */
  mutual(
    operation: Operation,
    info: GraphQLResolveInfo,
    args: ListArgs & { of: Ref[] },
    select: SelectLinks,
  ): Promise<Connection<From>> {
    const shape = this.withinOneType(operation);
    return loadPage(operation, info, undefined, args, async () =>
      mutual(shape, await select(), await distinctIds(operation, shape.from.table, args.of)),
    );
  }

  /** On links within one type: a shortest chain of at most `maxDepth` links, or null. */
  async path(
    operation: Operation,
    input: { from: Ref; to: Ref; maxDepth: number },
    select: SelectLinks,
  ): Promise<{ records: From[]; links: Link[] } | null> {
    const shape = this.withinOneType(operation);
    checkMaxDepth(input.maxDepth);
    const [from, to] = await resolveRefs(operation, shape.from.table, [input.from, input.to]);
    const network = linkNetwork(shape, await select(), await operation.view());
    const found = await shortestPath(operation, network, { from, to, maxDepth: input.maxDepth });
    return (
      found && {
        records: await loadRecords(operation, shape.from.table, found.records),
        links: await loadRecords(operation, shape.table, found.links),
      }
    );
  }

  link(
    operation: Operation,
    input: { from: Ref; to: Ref; values?: Partial<Link> | null },
  ): Promise<Linked<Link, From, To>> {
    return this.linking(operation, (shape) => addLink(operation, shape, input));
  }

  update(operation: Operation, ref: LinkRef, values: Partial<Link>): Promise<Linked<Link, From, To>> {
    return this.linking(operation, (shape) => updateLink(operation, shape, ref, values));
  }

  /** Removes one link by its id, or every link between two records. */
  unlink(operation: Operation, ref: LinkRef): Promise<{ deletedIds: string[]; from: From; to: To }> {
    const shape = this.shape(operation.catalog);
    return operation.write(async () => {
      const removed = await removeLinks(operation, shape, ref);
      return {
        deletedIds: removed.map(({ link }) => shape.table.publicId(link)),
        ...(await this.loadEnds(operation, removed[0])),
      };
    });
  }

  /** @internal */
  shape(catalog: Catalog): LinkShape {
    return this.bound(catalog);
  }

  /** @internal */
  register(catalog: Catalog): void {
    const { options } = this;
    const shape = catalog.bind(this, () => bindLinks(catalog, this.label, this.entity, options));
    this.mappedRoles = shape.roles;
    checkKeys(`\`where\` of ${this.label}`, options.where, ['targets', 'sources', 'neighbors']);
    addLinkTests(shape, { ...options.fields, ...options.where }, this.readRoles);
    const { from, to } = shape;
    const writeRoles =
      options.authorized?.write ?? this.readRoles ?? rolesOf(from.table.entity) ?? rolesOf(to.table.entity);
    if (options.history) addHistorySource(catalog, () => ({ ...linksSource(shape, this.readRoles), writeRoles }));
  }

  /** @internal */
  storedIn(catalog: Catalog): Table {
    return this.shape(catalog).table;
  }

  /** @internal */
  protected tableOfArgument(catalog: Catalog, name: string): Table | undefined {
    const { from, to, endNames } = this.shape(catalog);
    return [from, to][endNames.indexOf(name)]?.table;
  }

  /** @internal */
  guards(catalog: Catalog): Guard[] {
    const shape = this.shape(catalog);
    refuseSoftDeletedLinks(shape.table);
    return [...linkGuards(shape), ...(this.options.history ? historyTriggers(linksSource(shape)) : [])];
  }

  /** @internal */
  get readRoles(): unknown[] | undefined {
    return this.options.authorized?.read ?? this.mappedRoles;
  }

  /** @internal */
  protected findProblems(operation: Operation): Promise<Problem[]> {
    const shape = this.shape(operation.catalog);
    return findProblems(operation, shape.from.table, linkChecks(shape));
  }

  /** @internal */
  protected defineFields(catalog: Catalog): Class[] {
    const [shape, self] = [this.shape(catalog), this as unknown as LinkDeclaration];
    return [
      ...this.generate(catalog, 'fields', this.options.fields, linkFields(self, shape)),
      ...this.generate(catalog, 'mutations', this.options.mutations, linkMutations(self, shape)),
    ];
  }

  private withinOneType({ catalog }: Operation): LinkShape {
    const shape = this.shape(catalog);
    if (shape.from.table === shape.to.table) return shape;
    throw new DeclarationError(
      `${this.label} joins two types. Neighbours, mutual links and paths need links within one.`,
    );
  }

  private linking(
    operation: Operation,
    write: (shape: LinkShape) => Promise<LinkIds>,
  ): Promise<Linked<Link, From, To>> {
    const shape = this.shape(operation.catalog);
    return operation.write(async () => {
      const ids = await write(shape);
      // The row of a plain many-to-many is no entity, and has nothing beside its ends.
      const [link] = shape.table.isPlainPivot
        ? [{} as Link]
        : await loadRecords<Link>(operation, shape.table, [ids.link]);
      return { link, ...(await this.loadEnds(operation, ids)) };
    });
  }

  private async loadEnds(operation: Operation, ids: LinkIds): Promise<{ from: From; to: To }> {
    const shape = this.shape(operation.catalog);
    const [from] = await loadRecords<From>(operation, shape.from.table, [ids.from]);
    const [to] = await loadRecords<To>(operation, shape.to.table, [ids.to]);
    return { from, to };
  }
}
