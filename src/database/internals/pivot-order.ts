import type { MetadataStorage } from '@mikro-orm/postgresql';

// MikroORM orders both sides of a many-to-many by the key of its pivot entity, whatever `fixedOrderColumn` says. So the
// wanted column travels in an option of Stemma's own, and is put in place after discovery.

/** Options for a `@ManyToMany` whose collection is loaded in the order of this property of its pivot entity. */
export function inPivotOrder(property: string): object {
  return { stemmaPivotOrder: property };
}

export function applyPivotOrders(storage: MetadataStorage): void {
  for (const { relations } of storage) {
    for (const relation of relations) {
      const { stemmaPivotOrder } = relation as { stemmaPivotOrder?: string };
      if (stemmaPivotOrder) relation.fixedOrderColumn = stemmaPivotOrder;
    }
  }
}
