import type { Guard, Problem } from '../../core/engine/declaration';
import { rolesOf } from '../../core/internals/type-graphql-metadata';
import type { Catalog } from '../../core/metadata/catalog';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { addHistorySource } from '../history/add-source';
import { historyTriggers } from '../history/history-guards';

import { BoundDeclaration } from '../shared/bound-declaration';
import { findProblems } from '../shared/find-problems';
import { refuseSoftDeletedLinks } from '../shared/link-end';
import { checkKeys, SHARED_OPTIONS, type FieldNames, type SharedOptions } from '../shared/shared-options';
import { bindShape, type Storage } from './bind-shape';
import { hierarchyGuards } from './guards/hierarchy-guards';
import { hierarchyChecks } from './hierarchy-checks';
import { hierarchySource } from './hierarchy-history';
import { addHierarchyTests } from './hierarchy-tests';
import { shapesOf, type Shape } from './shape';

/** What trees, graphs and chains share: one shape, its guards, its history and its checks. */
export abstract class ShapeDeclaration extends BoundDeclaration {
  /** @internal */
  protected readonly label: string;
  private collectionRoles: unknown[] | undefined;

  /** @internal */
  constructor(
    kind: string,
    /** @internal */
    protected readonly storage: Storage,
    private readonly shared: SharedOptions & { fields?: FieldNames<string>; follow?: Record<string, string> },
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
    this.collectionRoles = shape.collectionRoles;
    addHierarchyTests(shape, this.shared.fields, this.readRoles);
    shape.hasHistory = this.shared.history;
    if (this.shared.history)
      addHistorySource(catalog, () => ({ ...hierarchySource(shape, this.readRoles), writeRoles: this.writeRoles }));
  }

  /** @internal */
  storedIn(catalog: Catalog): Table {
    return this.shape(catalog).link;
  }

  /** @internal */
  protected tableOfArgument(catalog: Catalog): Table {
    return this.shape(catalog).node;
  }

  /** @internal */
  guards(catalog: Catalog): Guard[] {
    const shape = this.shape(catalog);
    if (!shape.inline) refuseSoftDeletedLinks(shape.link);
    return [...hierarchyGuards(shape), ...(this.shared.history ? historyTriggers(hierarchySource(shape)) : [])];
  }

  /** Whoever may not read the link itself may not read it from its other end either. @internal */
  get readRoles(): unknown[] | undefined {
    const { node, link = node, parent } = this.storage;
    return (
      this.shared.authorized?.read ?? this.collectionRoles ?? rolesOf(link, parent) ?? rolesOf(link) ?? rolesOf(node)
    );
  }

  /** The arguments that keep a read to some links, each with the link's property that it lists values of. @internal */
  get follow(): [argument: string, property: string][] {
    return Object.entries(this.shared.follow ?? {});
  }

  /** @internal */
  get writeRoles(): unknown[] | undefined {
    return this.shared.authorized?.write ?? this.readRoles;
  }

  /** @internal */
  protected findProblems(operation: Operation): Promise<Problem[]> {
    const shape = this.shape(operation.catalog);
    return findProblems(operation, shape.node, hierarchyChecks(shape));
  }
}
