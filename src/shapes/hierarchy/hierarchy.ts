import type { GraphQLResolveInfo } from 'graphql';
import { DeclarationError } from '../../core/errors/declaration-error';
import { loadOne } from '../../core/loaders/load-field';
import { loadNamedRecords, loadRecords } from '../../core/loaders/load-records';
import { resolveNamedRefs } from '../../core/loaders/resolve-refs';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Operation } from '../../core/operation/operation';
import { DeleteStrategy, type Position, type Ref } from '../../core/schema/input-types';
import { nameOf, type FieldNames, type PropertyOf, type SharedOptions } from '../shared/shared-options';
import type { Storage } from './bind-shape';
import { findKinship, type Kin, type KinshipInput } from './find-kinship';
import { hierarchyFields, hierarchyQueries } from './hierarchy-fields';
import { graphMutations, hierarchyMutations } from './hierarchy-mutations';
import { atPath } from './reads/path';
import { ShapeDeclaration } from './shape-declaration';
import type { SiblingEdge } from './sibling-edge';
import { link, move, unlink, type Ends, type LinkInput, type MoveInput } from './writes/change-parents';
import { deleteWithStrategy } from './writes/delete-with-strategy';
import { ensurePath, type EnsurePathInput } from './writes/ensure-path';
import { findPosition } from './writes/find-position';
import { lock } from './writes/lock';

type HierarchyField =
  | 'parent'
  | 'children'
  | 'siblings'
  | 'ancestors'
  | 'descendants'
  | 'outline'
  | 'path'
  | 'depth'
  | 'isAncestorOf'
  | 'cascadeCount';

interface HierarchyOptions extends SharedOptions {
  /** Names the hierarchy in history, so it should not change later. By default the entity and its parent property. */
  name?: string;
  queries?: FieldNames<'roots' | 'outline' | 'commonAncestors'>;
}

/**
 * The options of `tree`.
 *
 * @example
 * ```ts
 * import { tree, type TreeOptions } from 'stemma-graphql';
 *
 * const options: TreeOptions<Employee> = { parent: 'manager', position: 'rank', fields: { children: 'reports' } };
 * const reporting = tree(Employee, options);
 * ```
 */
export interface TreeOptions<T> extends HierarchyOptions {
  /** The nullable property that points at the parent: a many-to-one relation, or the parent's bare key. */
  parent: PropertyOf<T>;
  /** A `numeric` property that keeps siblings in order. */
  position?: PropertyOf<T>;
  fields?: FieldNames<HierarchyField>;
  mutations?: FieldNames<'move' | 'delete'>;
}

/**
 * The options of `graph`.
 *
 * @example
 * ```ts
 * import { graph, type GraphOptions } from 'stemma-graphql';
 *
 * const storage: GraphOptions<Prerequisite> = { link: Prerequisite, parent: 'required', child: 'course' };
 * const prerequisites = graph(Course, { ...storage, maxParents: { count: 3 } });
 * ```
 */
export interface GraphOptions<Link> extends HierarchyOptions {
  /** The entity with one row for each link, and its two many-to-one properties. */
  link: Class<Link>;
  parent: PropertyOf<Link>;
  child: PropertyOf<Link>;
  /** A `numeric` property that keeps siblings in order. If `parent` is nullable, roots are kept in order too. */
  position?: PropertyOf<Link>;
  /** An auto-incremented property that orders a record's parents, so that another can be made the primary one. */
  parentOrder?: PropertyOf<Link>;
  /** Properties of the link, each with a `@Field`, to show on the edges of `parents` and `children`. */
  edge?: PropertyOf<Link>[];
  /** Arguments by which a read follows only some links, each with a property in `edge`: `{ kinds: 'kind' }`. */
  follow?: Record<string, PropertyOf<Link>>;
  /** A field for the edges of `siblings`, worked out from the parents of both records. */
  siblingEdge?: SiblingEdge;
  /** Limits a record's parents, or only those whose link has the values in `where`. */
  maxParents?: { count: number; where?: Partial<Link> };
  fields?: FieldNames<HierarchyField | 'parents'>;
  mutations?: FieldNames<'move' | 'delete' | 'link' | 'unlink'>;
}

/** Every end that a write changed. */
export interface Relinked<T> {
  record: T;
  oldParent: T | null;
  newParent: T | null;
}

/**
 * A hierarchy in which each record has one parent, stored as a foreign key of the entity itself.
 *
 * @example
 * ```ts
 * import { tree } from 'stemma-graphql';
 *
 * const reporting = tree(Employee, {
 *   parent: 'manager',
 *   fields: { parent: 'manager', children: 'reports', ancestors: 'chainOfCommand' },
 *   queries: { roots: 'topEmployees' },
 *   mutations: { move: 'setManager' },
 * });
 * ```
 */
export function tree<T extends object>(entity: Class<T>, options: TreeOptions<T>): Hierarchy<T> {
  return new Hierarchy('tree', { ...options, node: entity, parentOption: 'parent' }, options, ['parent', 'position']);
}

/**
 * A hierarchy in which a record may have several parents, stored in a link entity. It never has a loop.
 *
 * @example
 * ```ts
 * import { graph } from 'stemma-graphql';
 *
 * const prerequisites = graph(Course, {
 *   link: Prerequisite,
 *   parent: 'required',
 *   child: 'course',
 *   fields: { parents: 'requires', descendants: 'leadsTo' },
 *   mutations: { link: 'addPrerequisite', unlink: 'removePrerequisite' },
 * });
 * ```
 */
export function graph<T extends object, Link extends object>(entity: Class<T>, options: GraphOptions<Link>): Graph<T> {
  const own = ['link', 'parent', 'child', 'position', 'parentOrder', 'edge', 'follow', 'siblingEdge', 'maxParents'];
  if (!options.link)
    throw new DeclarationError(
      `graph(${entity.name}) needs \`link\`: the entity with one row for each link. For a foreign key, use tree().`,
    );
  return new Graph('graph', { ...options, node: entity, parentOption: 'parent' }, options, own);
}

/**
 * Each write is one transaction, or a part of the `operation.write` that it is called in.
 *
 * @example
 * ```ts
 * import { tree, type Hierarchy } from 'stemma-graphql';
 *
 * const reporting: Hierarchy<Employee> = tree(Employee, { parent: 'manager' });
 * const { oldParent } = await reporting.move(stemma, { record: { id: '7' }, to: { id: '2' } });
 * ```
 */
export class Hierarchy<T extends object> extends ShapeDeclaration {
  /** @internal */
  constructor(
    kind: string,
    storage: Storage,
    private readonly names: Pick<GraphOptions<object>, 'fields' | 'queries' | 'mutations'> & SharedOptions,
    ownOptions: string[],
  ) {
    super(kind, storage, names, ownOptions);
  }

  /** For a resolver: the record that these names lead to from a root, or null. Needs a `record` with a `name`. */
  atPath(operation: Operation, info: GraphQLResolveInfo, names: string[]): Promise<T | null> {
    return loadOne(operation, info, undefined, () => atPath(this.shape(operation.catalog), names));
  }

  /**
   * For a resolver: what `of` is to `to`, by the common ancestors that join them in the fewest links; null without any.
   *
   * @example
   * ```ts
   * const kin = await reporting.kinship(stemma, { of: { id: '4' }, to: { id: '9' } });
   * console.log(kin?.name, kin?.up, kin?.down, kin?.ancestors);
   * ```
   */
  kinship(operation: Operation, input: KinshipInput): Promise<Kin<T> | null> {
    return findKinship(operation, this.shape(operation.catalog), input);
  }

  move(operation: Operation, input: MoveInput): Promise<Relinked<T>> {
    return this.relinking(operation, () => move(operation, this.shape(operation.catalog), input));
  }

  /** Gives the ids of the deleted records, and the parents that the first of them had. */
  delete(
    operation: Operation,
    input: { record: Ref; strategy?: DeleteStrategy | null },
  ): Promise<{ deletedIds: string[]; parents: T[] }> {
    const shape = this.shape(operation.catalog);
    return operation.write(async () => {
      const { deleted, parents } = await deleteWithStrategy(
        operation,
        shape,
        input.record,
        input.strategy ?? DeleteStrategy.RESTRICT,
      );
      return {
        deletedIds: deleted.map((id) => shape.node.publicId(id)),
        parents: await loadRecords<T>(operation, shape.node, parents),
      };
    });
  }

  /** For inserts of your own, inside `operation.write`: takes the lock, and gives the parent's primary key and a free position. */
  async place(
    operation: Operation,
    input: { parent?: Ref | null; position?: Position | null },
  ): Promise<{ parent: string | null; position: string | undefined }> {
    const shape = this.shape(operation.catalog);
    await lock(operation, shape);
    const parent = (await resolveNamedRefs(operation, shape.node, { parent: input.parent })).parent ?? null;
    return { parent, position: await findPosition(operation, shape, parent, input.position) };
  }

  /**
   * The record that a path of names leads to, after `create` has made the levels that are missing. Calls that race
   * create each level once. `newParent` is null if the record was there. Needs a `record` with a `name`.
   *
   * @example
   * ```ts
   * import { sql } from 'stemma-graphql';
   *
   * const { record } = await reporting.ensurePath(stemma, {
   *   path: ['Ada', 'Ben'],
   *   async create(name, { parent }) {
   *     const insert = sql`insert into employee (name, manager_id) values (${name}, ${parent}) returning id::text`;
   *     return (await stemma.query<{ id: string }>(insert))[0].id;
   *   },
   * });
   * ```
   */
  ensurePath(operation: Operation, input: EnsurePathInput): Promise<Relinked<T>> {
    return this.relinking(operation, () => ensurePath(operation, this.shape(operation.catalog), input));
  }

  /** @internal */
  protected relinking(operation: Operation, write: () => Promise<Ends>): Promise<Relinked<T>> {
    return operation.write(async () => {
      const { record, oldParent, newParent } = await write();
      const { node } = this.shape(operation.catalog);
      return (await loadNamedRecords<T, keyof Ends>(operation, node, { record, oldParent, newParent })) as Relinked<T>;
    });
  }

  /** @internal */
  protected defineFields(catalog: Catalog): Class[] {
    const shape = this.shape(catalog);
    const outline = this.names.fields?.outline;
    const mutations = {
      ...hierarchyMutations(this, shape),
      ...(this instanceof Graph && graphMutations(this as Graph<T>, shape)),
    };
    return [
      ...this.generate(catalog, 'fields', this.names.fields, hierarchyFields(this, shape, outline && nameOf(outline))),
      ...this.generate(catalog, 'queries', this.names.queries, hierarchyQueries(this, shape)),
      ...this.generate(catalog, 'mutations', this.names.mutations, mutations),
    ];
  }
}

/**
 * What `graph` returns: a hierarchy whose records can also gain and lose single parents.
 *
 * @example
 * ```ts
 * import { graph, type Graph } from 'stemma-graphql';
 *
 * const courses: Graph<Course> = graph(Course, { link: Prerequisite, parent: 'required', child: 'course' });
 * await courses.link(stemma, { record: { id: '201' }, parent: { id: '101' } });
 * ```
 */
export class Graph<T extends object> extends Hierarchy<T> {
  /** Gives the record one more parent. */
  link(operation: Operation, input: LinkInput): Promise<Relinked<T>> {
    return this.relinking(operation, () => link(operation, this.shape(operation.catalog), input));
  }

  unlink(operation: Operation, input: { record: Ref; parent: Ref }): Promise<Relinked<T>> {
    return this.relinking(operation, () => unlink(operation, this.shape(operation.catalog), input));
  }
}
