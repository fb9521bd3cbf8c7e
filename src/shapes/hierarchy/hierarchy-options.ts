import type { Class } from '../../core/metadata/class';
import type { FieldNames, PropertyOf, SharedOptions } from '../shared/shared-options';
import type { AfterChange } from './after-change';
import type { SiblingEdge } from './sibling-edge';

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
  /** Runs inside the transaction after each write that changes the hierarchy, to keep a stored path, say. */
  afterChange?: AfterChange;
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
  /** The unique property whose value a bare `parent` holds, where that is not the primary key. */
  references?: PropertyOf<T>;
  /** One property or several, such as a tenant, that linked records share. Roots, order and the lock are for each scope. */
  scope?: PropertyOf<T> | PropertyOf<T>[];
  /** Keeps siblings in order: an integer property that the application may write too, or a `numeric` one. */
  position?: PropertyOf<T>;
  /** A property in which siblings must differ. */
  uniqueNames?: PropertyOf<T>;
  fields?: FieldNames<HierarchyField>;
  mutations?: FieldNames<'create' | 'move' | 'delete'>;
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
  /** One property of the record or several, such as a tenant, that linked records share. */
  scope?: string | string[];
  /** An integer or `numeric` property that keeps siblings in order. With `numeric` and a nullable `parent`, roots too. */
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
  mutations?: FieldNames<'create' | 'move' | 'delete' | 'link' | 'updateLink' | 'unlink'>;
}

/** The options of `graph` for a `@ManyToMany` of the entity to itself, which holds a record's parents or its children. */
export type CollectionGraphOptions<T> = Omit<GraphOptions<Record<string, unknown>>, 'link' | 'parent' | 'child'> &
  ({ parents: PropertyOf<T> } | { children: PropertyOf<T> });
