import { ValidationError } from '@mikro-orm/postgresql';
import { StemmaError } from '../../core/errors/stemma-error';
import type { Column } from '../../core/metadata/column';
import { propertyValue } from '../../core/metadata/references';
import { joinId, type Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { join, sql } from '../../core/sql/sql';

/** Inserts through MikroORM, so that the entity's initializers, defaults and hooks fill its other columns. */
export async function insertRow(
  operation: Operation,
  table: Table,
  ends: [Column, string][],
  values: object,
): Promise<string> {
  if (table.isPlainPivot) return insertPair(operation, table, ends);
  // A fork of its own, so that the operation's identity map does not keep bare references.
  const em = operation.em.fork({ keepTransactionContext: true });
  const references = ends.map(([column, id]) => [column.name, propertyValue(operation.catalog, column, id)]);
  const given = Object.entries(values).filter(([, value]) => value !== undefined);
  const entity: object = em.create(table.meta.class, Object.fromEntries([...given, ...references]) as never);
  await em.persist(entity).flush().catch(asMissingValue);
  return table.idOf(entity);
}

/** The table of a plain many-to-many has no entity, so there is nothing of MikroORM's to run. */
async function insertPair(operation: Operation, table: Table, ends: [Column, string][]): Promise<string> {
  const { rows } = await operation.run(
    sql`
      insert into ${table.sql} (${join(ends.map(([column]) => column.sql))})
      values (${join(ends.map(([column, id]) => column.value(id)))})
      returning ${join(table.primary.map((column) => column.sql))}`.statement(),
  );
  return joinId(rows[0]);
}

/** MikroORM's own message lists all of the entity's values, which the client may not see. */
function asMissingValue(error: unknown): never {
  const missing = error instanceof ValidationError && /^Value for \S+\.(\w+) is required/.exec(error.message);
  throw missing ? new StemmaError('BAD_USER_INPUT', `A value for ${missing[1]} is required.`) : error;
}
