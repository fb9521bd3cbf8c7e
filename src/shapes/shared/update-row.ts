import { StemmaError } from '../../core/errors/stemma-error';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { allOf, join, sql } from '../../core/sql/sql';
import { mayNot } from './change-rows';

/** Sets the properties that are not undefined through MikroORM, so that the entity's hooks run. */
export async function updateRow(operation: Operation, table: Table, id: string, values: object): Promise<void> {
  const key = join(table.primary.map((column) => column.of('l')));
  const isRow = sql`(${key}) in (select * from ${table.idRows([id], 'found')})`;
  const allowed = await (await operation.view()).allows(table, 'update', 'l');
  // MikroORM does not notice when row-level security skips its update, but such a row cannot be locked either.
  const locked = await operation.rows(
    sql`select from ${table.sql} l where ${allOf(isRow, allowed)} for no key update of l`,
  );
  if (locked.length === 0) throw mayNot(table, 'update');
  const em = operation.em.fork({ keepTransactionContext: true });
  const entity = await em.findOneOrFail<object>(table.meta.class, table.ormKey(id) as never);
  for (const [name, value] of Object.entries(definedValues(table, values))) {
    // A relation may come as a key, which only `assign` turns into a reference.
    if (table.columns.get(name)?.isReference) em.assign(entity, { [name]: value } as never);
    else Reflect.set(entity, name, value);
  }
  await em.flush();
}

/** The values that are not undefined. Null is refused where the column cannot hold it. */
export function definedValues(table: Table, values: object): Record<string, unknown> {
  const entries = Object.entries(values).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries) {
    const column = table.columns.get(name);
    if (value === null && column && !column.property.nullable)
      throw new StemmaError('BAD_USER_INPUT', `The ${name} cannot be null.`);
  }
  return Object.fromEntries(entries);
}
