import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';

/** Inserts through MikroORM, so that the entity's initializers, defaults and hooks fill its other columns. */
export async function insertRow(
  operation: Operation,
  table: Table,
  ends: [Column, string][],
  values: object,
): Promise<string> {
  // A fork of its own, so that the operation's identity map does not keep bare references.
  const em = operation.em.fork({ keepTransactionContext: true });
  const references = ends.map(([column, id]) => {
    const target = operation.catalog.named(column.property.targetMeta!.className)!;
    return [column.name, target.id.fromText(id)];
  });
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  const entity: object = em.create(table.meta.class, Object.fromEntries([...given, ...references]) as never);
  await em.persist(entity).flush();
  return table.idOf(entity);
}
