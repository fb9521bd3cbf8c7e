import type { GraphQLResolveInfo } from 'graphql';
import { DeclarationError } from '../../core/errors/declaration-error';
import { loadPage } from '../../core/loaders/load-field';
import { loadRecords } from '../../core/loaders/load-records';
import { resolveRefs } from '../../core/loaders/resolve-refs';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import type { Connection, PageArgs } from '../../core/schema/connection';
import type { Ref } from '../../core/schema/input-types';
import type { Chain } from '../chain/chain';
import type { Hierarchy } from '../hierarchy/hierarchy';
import type { Links } from '../links/links';
import { shortestPath } from '../shared/shortest-path';
import { checkMaxDepth } from '../../core/sql/walk';
import { pathNetwork, relationsList, type Hop, type NetworkPart } from './network-reads';
import { hierarchyWays, linkWays } from './ways';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- each declaration has its own link entity
type Linking<T extends object> = Hierarchy<T> | Chain<T> | Links<any, T, T>;

/**
 * Reads the links of several declarations on one entity as one. It stores nothing and generates no field, so it does
 * not go into `declarations`, and the roles of its fields are those that you give your resolvers.
 *
 * @example
 * ```ts
 * import { network } from 'stemma-graphql';
 *
 * const workplace = network(Employee, { REPORTING: reporting, MENTORING: mentorships });
 * const path = await workplace.path(stemma, { from: { id: '1' }, to: { id: '7' }, maxDepth: 6 });
 * ```
 */
export function network<T extends object, Via extends string>(
  entity: Class<T>,
  declarations: Record<Via, Linking<T>>,
): RecordNetwork<T, Via> {
  return new RecordNetwork(entity, declarations);
}

/**
 * What `network` returns. `via` keeps a read to some of its declarations, by their names.
 *
 * @example
 * ```ts
 * import { network, type RecordNetwork } from 'stemma-graphql';
 *
 * const workplace: RecordNetwork<Employee, 'REPORTING'> = network(Employee, { REPORTING: reporting });
 * ```
 */
export class RecordNetwork<T extends object, Via extends string> {
  /** @internal */
  constructor(
    private readonly entity: Class<T>,
    private readonly declarations: Record<Via, Linking<T>>,
  ) {
    if (Object.keys(declarations).length === 0)
      throw new DeclarationError(`network(${entity.name}) needs at least one declaration.`);
  }

  /**
   * For a field resolver: one entry for each link of the record, with the other end as its node. Each edge also has
   * `via`, `direction` (OUTGOING to a child), and the link's `edge` or `uniquePer` properties as text under `link`.
   *
   * @example
   * ```ts
   * import { network } from 'stemma-graphql';
   *
   * const workplace = network(Employee, { REPORTING: reporting, MENTORING: mentorships });
   * const resolve = (employee: Employee) => workplace.relations(stemma, info, employee, { first: 10 });
   * ```
   */
  relations(
    operation: Operation,
    info: GraphQLResolveInfo,
    record: T,
    args: PageArgs & { via?: Via[] | null },
  ): Promise<Connection<T>> {
    const node = operation.catalog.table(this.entity);
    return loadPage(operation, info, node.idOf(record), args, () =>
      relationsList(node, this.parts(operation.catalog, node, args.via)),
    );
  }

  /**
   * A shortest chain of at most `maxDepth` links, followed in either direction, or null. `hops` lead from each record
   * to the next, and have what the edges of `relations` have.
   *
   * @example
   * ```ts
   * import { network } from 'stemma-graphql';
   *
   * const workplace = network(Employee, { REPORTING: reporting, MENTORING: mentorships });
   * const path = await workplace.path(stemma, { from: { id: '1' }, to: { id: '7' }, via: ['MENTORING'], maxDepth: 6 });
   * console.log(path?.records, path?.hops);
   * ```
   */
  async path(
    operation: Operation,
    input: { from: Ref; to: Ref; via?: Via[] | null; maxDepth: number },
  ): Promise<{ records: T[]; hops: Hop<Via>[] } | null> {
    checkMaxDepth(input.maxDepth);
    const node = operation.catalog.table(this.entity);
    const links = pathNetwork(node, this.parts(operation.catalog, node, input.via), await operation.view());
    const [from, to] = await resolveRefs(operation, node, [input.from, input.to]);
    const found = await shortestPath(operation, links, { from, to, maxDepth: input.maxDepth });
    return (
      found && {
        records: await loadRecords(operation, node, found.records),
        hops: found.links.map((json) => JSON.parse(json) as Hop<Via>),
      }
    );
  }

  private parts(catalog: Catalog, node: Table, via: string[] | null | undefined): NetworkPart[] {
    const label = `network(${node.name})`;
    const unknown = via?.find((name) => !Object.hasOwn(this.declarations, name));
    if (unknown !== undefined) throw new DeclarationError(`${label} has no declaration named ${unknown}.`);
    return Object.entries<Linking<T>>(this.declarations).map(([name, declaration]) => {
      const shape = declaration.shape(catalog);
      const ends = 'node' in shape ? [shape.node] : [shape.from.table, shape.to.table];
      if (ends.some((end) => end !== node))
        throw new DeclarationError(`${name} of ${label} must link ${node.name} records with each other.`);
      return {
        name,
        ways: 'node' in shape ? hierarchyWays(shape) : linkWays(shape),
        followed: via?.includes(name) ?? true,
      };
    });
  }
}
