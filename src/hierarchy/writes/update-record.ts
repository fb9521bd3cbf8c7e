import { StemmaError } from '../../graph/errors';
import type { Operation } from '../../graph/operation';
import { notFound, resolveRefs } from '../../graph/refs';
import { allOf } from '../../graph/sql';
import type { Table } from '../../graph/table';
import type { Ref } from '../../graph/types/inputs';
import { execute } from './statements';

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
  if (expectedVersion != null && !version)
    throw new StemmaError('BAD_USER_INPUT', `${table.name} records have no version.`);
  const updated = await execute(operation, (bind) => {
    const assignments = Object.entries(changes).flatMap(([name, value]) => {
      if (value === undefined) return [];
      const column = table.column(name, 'changes');
      if (column !== attributes) return `${column.sql} = ${bind(column.toDatabase(value), column.type)}`;
      return `${column.sql} = ${value === null ? `'{}'` : `stemma_merge_patch(r.${column.sql}, ${bind(value, 'jsonb')})`}`;
    });
    const where = allOf(
      `r.${table.id.sql} = ${bind(id, table.id.type)}`,
      expectedVersion != null && `r.${version!.sql} = ${bind(expectedVersion, 'bigint')}`,
    );
    return assignments.length > 0
      ? `update ${table.sql} r set ${assignments.join(', ')} where ${where} returning 1`
      : `select from ${table.sql} r where ${where}`;
  });
  if (updated.length > 0) return id;
  const [current] = version
    ? await execute(
        operation,
        (bind) => `select ${version.sql} from ${table.sql} where ${table.id.sql} = ${bind(id, table.id.type)}`,
      )
    : [];
  if (!current) throw notFound(table, ref);
  throw new StemmaError('VERSION_CONFLICT', `The record is at version ${current[0]}, not ${expectedVersion}.`, {
    currentVersion: Number(current[0]),
  });
}
