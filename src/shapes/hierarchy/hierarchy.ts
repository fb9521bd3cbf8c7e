import type { GraphQLResolveInfo } from 'graphql';
import { DeclarationError } from '../../core/errors/declaration-error';
import { loadOne } from '../../core/loaders/load-field';
import { loadNamedRecords, loadRecords } from '../../core/loaders/load-records';
import type { Catalog } from '../../core/metadata/catalog';
import type { Class } from '../../core/metadata/class';
import type { Operation } from '../../core/operation/operation';
import { DeleteStrategy, type Ref } from '../../core/schema/input-types';
import { nameOf, type SharedOptions } from '../shared/shared-options';
import { reportCreated } from '../record/create-record';
import { reportChange } from './after-change';
import type { Storage } from './bind-shape';
import { findKinship, type Kin, type KinshipInput } from './find-kinship';
import { hierarchyFields, hierarchyQueries } from './hierarchy-fields';
import { graphMutations, hierarchyMutations } from './hierarchy-mutations';
import type { CollectionGraphOptions, GraphOptions, TreeOptions } from './hierarchy-options';
import { atPath } from './reads/path';
import { ShapeDeclaration } from './shape-declaration';
import {
  link,
  move,
  setLinkValues,
  unlink,
  type Ends,
  type LinkInput,
  type MoveInput,
  type UpdateLinkInput,
} from './writes/change-parents';
import { moveAtOnce } from './writes/move-at-once';
import { createChild, findPlace, type CreateInput, type PlaceInput } from './writes/create-child';
import { deleteWithStrategy } from './writes/delete-with-strategy';
import { ensurePath, type EnsurePathInput } from './writes/ensure-path';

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
  const own = ['parent', 'references', 'scope', 'position', 'uniqueNames', 'afterChange'];
  return new Hierarchy('tree', { ...options, node: entity, parentOption: 'parent' }, options, own);
}

/**
 * A hierarchy in which a record may have several parents, stored in a link entity or a `@ManyToMany`. It never has a loop.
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
export function graph<T extends object, Link extends object>(
  entity: Class<T>,
  options: GraphOptions<Link> | CollectionGraphOptions<T>,
): Graph<T> {
  const stored = ['link', 'parents', 'children'].find((option) => Reflect.get(options, option));
  const own = [
    ...(stored === 'link' ? ['link', 'parent', 'child'] : [stored!]),
    'scope',
    'afterChange',
    'position',
    'parentOrder',
    'edge',
    'follow',
    'siblingEdge',
    'maxParents',
  ];
  if (!stored)
    throw new DeclarationError(
      `graph(${entity.name}) needs \`link\`: the entity with one row for each link. ` +
        'For a @ManyToMany, name it as `parents` or `children`. For a foreign key, use tree().',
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
    /** @internal */
    readonly names: Pick<GraphOptions<object>, 'fields' | 'queries' | 'mutations'> & SharedOptions,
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

  /** Creates a record through MikroORM, under a parent or as a root. It takes its parent's scope. */
  create(operation: Operation, input: CreateInput): Promise<Relinked<T>> {
    return this.relinking(operation, () => createChild(operation, this.shape(operation.catalog), input));
  }

  async move(operation: Operation, input: MoveInput): Promise<Relinked<T>> {
    const shape = this.shape(operation.catalog);
    return moveAtOnce(operation, shape, input, () => this.relinking(operation, () => move(operation, shape, input)));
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
  place(operation: Operation, input: PlaceInput): Promise<{ parent: string | null; position: string | undefined }> {
    return findPlace(operation, this.shape(operation.catalog), input);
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
  protected relinking(operation: Operation, write: () => Promise<Ends & { created?: string[] }>): Promise<Relinked<T>> {
    return operation.write(async () => {
      const { record, oldParent, newParent, created } = await write();
      const shape = this.shape(operation.catalog);
      const { node } = shape;
      if (created) await reportCreated(operation, node, created);
      else await reportChange(operation, shape, { moved: [record] });
      return (await loadNamedRecords<T, keyof Ends>(operation, node, { record, oldParent, newParent })) as Relinked<T>;
    });
  }

  /** @internal */
  protected defineFields(catalog: Catalog): Class[] {
    const shape = this.shape(catalog);
    const outline = this.names.fields?.outline;
    const mutations = {
      ...hierarchyMutations(catalog, this, shape),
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

  /** Sets the own properties of the link between a record and a parent, such as a quantity. */
  updateLink(operation: Operation, input: UpdateLinkInput): Promise<Relinked<T>> {
    return this.relinking(operation, () => setLinkValues(operation, this.shape(operation.catalog), input));
  }

  unlink(operation: Operation, input: { record: Ref; parent: Ref }): Promise<Relinked<T>> {
    return this.relinking(operation, () => unlink(operation, this.shape(operation.catalog), input));
  }
}
