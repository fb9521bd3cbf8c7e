import type { Catalog } from '../../graph/catalog';
import { rolesOf } from '../../graph/graphql-metadata';
import type { Problem } from '../../graph/model';
import type { Operation } from '../../graph/operation';
import { findProblems, hierarchyRules } from '../checks';
import { hierarchyGuards } from '../guards/hierarchy';
import { hierarchySource, sourceMakers } from '../history/source';
import { historyTriggers } from '../history/storage';
import { shapesOf, type Shape } from '../shape';
import { BoundDeclaration } from './base';
import { bindShape, type Storage } from './bind-shape';
import { checkKeys, SHARED_OPTIONS, type SharedOptions } from './options';

/** What trees, graphs and chains share: one shape, its guards, its history and its checks. */
export abstract class ShapeDeclaration extends BoundDeclaration {
  /** @internal */
  protected readonly label: string;

  /** @internal */
  constructor(
    kind: string,
    /** @internal */
    protected readonly storage: Storage,
    private readonly shared: SharedOptions,
    private readonly ownOptions: string[],
  ) {
    super();
    this.label = `${kind}(${storage.node.name})`;
  }

  /** @internal */
  shape(catalog: Catalog): Shape {
    return this.bound(catalog);
  }

  /** @internal */
  register(catalog: Catalog): void {
    checkKeys(this.label, this.shared, ['name', ...this.ownOptions, ...SHARED_OPTIONS]);
    const shape = catalog.bind(this, () => bindShape(catalog, this.storage));
    shapesOf(catalog).push(shape);
    if (this.shared.history) sourceMakers(catalog).push(() => hierarchySource(shape, this.readRoles));
  }

  /** @internal */
  guards(catalog: Catalog): string[] {
    const shape = this.shape(catalog);
    return [...hierarchyGuards(shape), ...(this.shared.history ? historyTriggers(hierarchySource(shape)) : [])];
  }

  /** Whoever may not read the link itself may not read it from its other end either. @internal */
  get readRoles(): unknown[] | undefined {
    const { node, link = node, parent } = this.storage;
    return this.shared.authorized?.read ?? rolesOf(link, parent) ?? rolesOf(link) ?? rolesOf(node);
  }

  /** @internal */
  get writeRoles(): unknown[] | undefined {
    return this.shared.authorized?.write ?? this.readRoles;
  }

  /** @internal */
  protected findProblems(operation: Operation): Promise<Problem[]> {
    const shape = this.shape(operation.catalog);
    return findProblems(operation, shape.node, hierarchyRules(shape));
  }
}
