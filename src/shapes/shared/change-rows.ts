import { StemmaError } from '../../core/errors/stemma-error';
import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { allOf, join, NULL, raw, sql, type OptionalSql, type Sql } from '../../core/sql/sql';
import type { WriteAction } from '../../core/sql/view';

/** An update or delete of the rows `l` of one table. */
export interface RowChange {
  table: Table;
  action: WriteAction;
  /** The rows that must change. */
  where: Sql;
  /** The statement, given its whole condition on `l`. */
  statement(where: Sql): Sql;
  /** Further CTEs that change data, where triggers must see everything happen in one statement. */
  along?: Sql[];
}

/**
 * Runs an update or delete, and returns how many rows it changed. Every such statement of the engine comes through
 * here, so that it changes no row that the caller's filters or row-level security protect, and never skips one in silence.
 * The changes in `afterwards` follow in the same statement, before any trigger or foreign key looks at the result.
 */
export async function changeRows(
  operation: Operation,
  change: RowChange,
  afterwards: RowChange[] = [],
): Promise<number> {
  const view = await operation.view();
  const changes = [change, ...afterwards];
  const [ctes, counts] = [[...(change.along ?? [])], [] as Sql[]];
  const countOf = (index: number): Sql => sql`(select count(*) from ${raw(`changed_${index}`)})`;
  for (const [index, { table, action, where, statement }] of changes.entries()) {
    const allowed = await view.allows(table, action, 'l');
    const wanted = view.hides(table) || allowed ? sql`(select count(*) from ${table.sql} l where ${where})` : NULL;
    // PostgreSQL runs the parts of a statement in no set order, unless one reads the result of another.
    const inTurn = index > 0 && sql`${countOf(index - 1)} >= 0`;
    ctes.push(sql`${raw(`changed_${index}`)} as (${statement(allOf(where, allowed, inTurn))} returning 1)`);
    counts.push(sql`${countOf(index)} as ${raw(`changed_${index}`)}, ${wanted} as ${raw(`wanted_${index}`)}`);
  }
  const [row] = await operation.rows(sql`with ${join(ctes)} select ${join(counts)}`);
  const refused = changes.find((_, index) => Number(row[`changed_${index}`]) < Number(row[`wanted_${index}`]));
  if (refused) throw mayNot(refused.table, refused.action);
  return Number(row.changed_0);
}

export function updateRows(
  operation: Operation,
  table: Table,
  assignments: OptionalSql[],
  where: Sql,
): Promise<number> {
  const statement = (all: Sql): Sql => sql`update ${table.sql} l set ${join(assignments)} where ${all}`;
  return changeRows(operation, { table, action: 'update', where, statement });
}

export function deleteRows(operation: Operation, table: Table, where: Sql): Promise<number> {
  const statement = (all: Sql): Sql => sql`delete from ${table.sql} l where ${all}`;
  return changeRows(operation, { table, action: 'delete', where, statement });
}

/** Refuses unless the caller may change all these rows `l`, for a change that MikroORM or another statement makes. */
export async function requireAllowed(
  operation: Operation,
  table: Table,
  action: WriteAction,
  where: Sql,
): Promise<void> {
  const allowed = await (await operation.view()).allows(table, action, 'l');
  if (!allowed) return;
  const refused = await operation.rows(sql`select from ${table.sql} l where ${where} and not (${allowed}) limit 1`);
  if (refused.length > 0) throw mayNot(table, action);
}

export function mayNot(table: Table, action: WriteAction): StemmaError {
  return new StemmaError(
    'FORBIDDEN',
    `This would ${action} a ${table.type.name ?? table.name} that you may not ${action}.`,
  );
}
