import type { Operation } from '../../core/operation/operation';

/** What one write did to a hierarchy. Records are named by their primary keys, as text. */
export interface HierarchyChange {
  /** The records that were created, moved, linked or unlinked, and the children that outlive a deleted parent. */
  moved: string[];
  deleted: string[];
}

/** Runs inside the write's transaction, before its payload is read. If it throws, the write is undone. */
export type AfterChange = (operation: Operation, change: HierarchyChange) => unknown;

/** Runs a hierarchy's hook, if it has one, and sends what that left pending in the EntityManager. */
export async function reportChange(
  operation: Operation,
  { afterChange }: { afterChange?: AfterChange },
  { moved = [], deleted = [] }: Partial<HierarchyChange>,
): Promise<void> {
  if (!afterChange) return;
  await afterChange(operation, { moved, deleted });
  await operation.flush();
}
