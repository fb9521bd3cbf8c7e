import { StemmaError } from '../../core/errors/stemma-error';
import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { sql } from '../../core/sql/sql';
import { reportChange } from '../hierarchy/after-change';
import { shapesOn } from '../hierarchy/shape';
import { insertRow } from '../shared/insert-row';
import { definedValues } from '../shared/update-row';

/** Inserts a record through MikroORM and returns its primary key. `stored` are further columns, with their text. */
export async function createRecord(
  operation: Operation,
  table: Table,
  values: object,
  stored: [Column, string][] = [],
): Promise<string> {
  await operation.flush();
  const id = await insertRow(operation, table, stored, definedValues(table, values));
  // MikroORM's filters do not look at inserts, so a caller could otherwise add a record to another tenant's.
  const shows = (await operation.view()).shows(table, table.id.value(id));
  if (!shows || (await operation.rows(sql`select where ${shows}`)).length > 0) return id;
  throw new StemmaError('FORBIDDEN', `This would create a ${table.type.name ?? table.name} that you may not see.`);
}

/** New records enter every hierarchy of their entity, if only as roots, so each hook hears of them. */
export async function reportCreated(operation: Operation, table: Table, ids: string[]): Promise<void> {
  if (ids.length === 0) return;
  for (const shape of shapesOn(operation.catalog, table)) await reportChange(operation, shape, { moved: ids });
}
