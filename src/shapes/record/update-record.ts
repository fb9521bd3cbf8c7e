import { StemmaError } from '../../core/errors/stemma-error';
import { checkMagnitudes } from '../../core/json/check-numbers';
import { notFound, resolveRefs } from '../../core/loaders/resolve-refs';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import type { Ref } from '../../core/schema/input-types';
import { allOf, sql } from '../../core/sql/sql';
import { updateRows } from '../shared/change-rows';
import { updateRow } from '../shared/update-row';

/** Like `updateRecord`, but through MikroORM, so that the entity's hooks run. Every value replaces the old one. */
export async function updateEntity(
  operation: Operation,
  table: Table,
  ref: Ref,
  values: object,
  expectedVersion?: number | null,
): Promise<string> {
  await operation.flush();
  const [id] = await resolveRefs(operation, table, [ref]);
  if (expectedVersion != null) {
    // The version is read under the row's lock, so that it still holds when MikroORM writes.
    await operation.rows(
      sql`select from ${table.sql} l where ${table.id.of('l')} = ${table.id.value(id)} for no key update`,
    );
    await updateRecord(operation, table, ref, {}, expectedVersion);
  }
  await updateRow(operation, table, id, values);
  return id;
}

/** Sets the properties that are not undefined, in one statement, and returns the primary key. */
export async function updateRecord(
  operation: Operation,
  table: Table,
  ref: Ref,
  changes: object,
  expectedVersion?: number | null,
): Promise<string> {
  await operation.flush();
  const [id] = await resolveRefs(operation, table, [ref]);
  const { attributes, version } = table.traits;
  const patch: unknown = attributes && Reflect.get(changes, attributes.name);
  if (patch && !operation.options.numbersChecked) {
    if (operation.checkNumbers) operation.checkNumbers();
    else checkMagnitudes(patch, attributes!.name);
  }
  if (expectedVersion != null && !version)
    throw new StemmaError('BAD_USER_INPUT', `${table.name} records have no version.`);
  const assignments = Object.entries(changes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const column = table.column(name, 'changes');
    if (column !== attributes) return sql`${column.sql} = ${column.value(column.toDatabase(value))}`;
    if (value === null) return sql`${column.sql} = '{}'`;
    return sql`${column.sql} = ${table.shared('stemma_merge_patch')}(l.${column.sql}, ${column.value(value)})`;
  });
  const isRecord = sql`l.${table.id.sql} = ${table.id.value(id)}`;
  const where = allOf(isRecord, expectedVersion != null && sql`l.${version!.sql} = ${version!.value(expectedVersion)}`);
  // A row that a concurrent write takes to another version is skipped, and would then pass for a protected one.
  if (expectedVersion != null && (await operation.view()).hasRules)
    await operation.rows(sql`select from ${table.sql} l where ${isRecord} for no key update`);
  const found =
    assignments.length > 0
      ? await updateRows(operation, table, assignments, where)
      : (await operation.rows(sql`select from ${table.sql} l where ${where}`)).length;
  if (found > 0) return id;
  const [current] = version
    ? await operation.rows(sql`select l.${version.sql} as version from ${table.sql} l where ${isRecord}`)
    : [];
  if (!current) throw notFound(table, ref);
  throw new StemmaError('VERSION_CONFLICT', `The record is at version ${current.version}, not ${expectedVersion}.`, {
    currentVersion: Number(current.version),
  });
}
