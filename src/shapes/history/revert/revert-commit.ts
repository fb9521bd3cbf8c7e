import { StemmaError } from '../../../core/errors/stemma-error';
import type { Class } from '../../../core/metadata/class';
import type { Operation } from '../../../core/operation/operation';
import { hidden, literal, sql, type Sql } from '../../../core/sql/sql';
import { sqlFailure } from '../../../database/failures';
import { shapesOf } from '../../hierarchy/shape';
import { lock } from '../../hierarchy/writes/lock';
import { updateRows } from '../../shared/change-rows';
import { currentCommit, currentCommitNumber } from '../commits/commit-id';
import { ROOT_ROW, sourcesOf, valueIn } from '../history-source';
import { readColumns } from '../past/stored-columns';
import { tableHistories } from '../past/table-history';
import { positionByAge } from '../past/unrecorded-roots';
import { ConflictFinder } from './find-conflict';
import { reportRevert } from './report-revert';
import { refuseHiddenLosses, requireRightsAfter, requireRightsBefore } from './revert-rights';
import { cancelledSince, findCommit, noteRevert, type RevertedCommit } from './reverted-commit';
import { readConstraints } from './table-constraints';
import { BECAME, TableUndo, WAS } from './table-undo';
import { writeUndo } from './write-undo';

/**
 * For an entity, a query with the primary keys of the rows that a revert has restored or changed, if there are any.
 *
 * @example
 * ```ts
 * import { sql, StemmaError, type RevertedRows } from 'stemma-graphql';
 *
 * async function checkNames(written: RevertedRows) {
 *   const ids = written(Employee);
 *   const blank = ids && (await stemma.query(sql`select from employee where id in (${ids}) and name = ''`));
 *   if (blank?.length) throw new StemmaError('BAD_USER_INPUT', 'An employee needs a name.');
 * }
 * ```
 */
export type RevertedRows = (entity: Class) => Sql | undefined;

export interface RevertHooks {
  /** Runs before anything is written, with the names of the sources that the commit changed. */
  authorize(undos: TableUndo[], sources: string[]): Promise<void>;
  check(written: RevertedRows): Promise<void>;
}

/** Undoes a commit inside the open write, and gives the id of the commit that this makes. */
export async function revertCommit(operation: Operation, id: string, hooks: RevertHooks): Promise<string> {
  const { catalog } = operation;
  await operation.flush();
  const commit = await findCommit(operation, id);
  const undos = await plan(operation, commit);
  await hooks.authorize(undos, commit.sources);
  for (const undo of undos) await requireRightsBefore(operation, undo);

  const constraints = await readConstraints(operation);
  const conflicts = new ConflictFinder(operation, undos, constraints, await cancelledSince(operation, commit));
  for (const undo of undos) await conflicts.refuse(undo);

  const [{ lastChange }] = await operation.rows<{ lastChange: string }>(sql`
    select coalesce(max(id), 0) as "lastChange" from ${catalog.shared('stemma_change')}
    where commit_id = ${currentCommitNumber(catalog)}`);
  await noteRevert(operation, commit);
  await writeUndo(operation, undos, constraints).catch(asAlreadyLinked);
  await placeUnrecordedRoots(operation, commit, lastChange);
  for (const undo of undos) await requireRightsAfter(operation, undo);
  await refuseHiddenLosses(operation, undos, constraints, lastChange);
  await reportRevert(operation, undos);
  await hooks.check((entity) => writtenRows(undos, entity));

  const made = await currentCommit(operation, catalog);
  if (made !== undefined) return made;
  // The commit's changes cancelled each other out. Its revert is a commit all the same, so that it has an id.
  await operation.rows(sql`select ${catalog.shared('stemma_current_commit')}()`);
  return (await currentCommit(operation, catalog))!;
}

/** Finds out what the commit did to each table, and locks all that. */
async function plan(operation: Operation, commit: RevertedCommit): Promise<TableUndo[]> {
  const { catalog } = operation;
  const histories = [...tableHistories(catalog).values()];
  const known = new Set([...sourcesOf(catalog).keys(), ...histories.flatMap(({ names }) => names)]);
  const unknown = commit.sources.find((source) => !known.has(source));
  if (unknown !== undefined)
    throw new StemmaError('HISTORY_GONE', `The commit changed ${unknown}, whose history this model does not declare.`);

  const columns = await readColumns(operation, catalog);
  const undos = histories
    .filter(({ names }) => names.some((name) => commit.sources.includes(name)))
    .map((history) => new TableUndo(history, columns.get(history.table)!, commit.number));
  const tables = undos.map(({ history }) => history.table);
  for (const shape of shapesOf(catalog))
    if (tables.includes(shape.node) || tables.includes(shape.link)) await lock(operation, shape);
  // A row that is to come back cannot be locked, so two reverts of the same commit take turns here.
  await operation.rows(sql`select ${catalog.shared('stemma_lock')}('revert')`);
  for (const undo of undos) await lockAndCount(operation, undo);
  return undos;
}

async function lockAndCount(operation: Operation, undo: TableUndo): Promise<void> {
  const { history } = undo;
  const names = undo.valueColumns.map(({ name }) => name);
  const [{ columns, ...counts }] = await operation.query<
    TableUndo['counts'] & { columns: Record<string, number> | null }
  >(sql`
    with net as materialized (${undo.net})
    select count(*) filter (where ${WAS} is null)::int as created, count(*) filter (where ${BECAME} is null)::int as deleted,
      count(*) filter (where ${WAS} is not null and ${BECAME} is not null)::int as updated, count(today.*) as locked,
      (
        select json_object_agg(name, count) from (
          select name, count(*) from net, unnest(${hidden(names, 'text[]')}) name
          where ${WAS} is not null and ${WAS} -> name <> ${BECAME} -> name group by name) changed
      ) as columns
    from net left join lateral (
      select 1 from ${history.table.sql} l where ${history.isRow('l', BECAME)} for update) today on true`);
  undo.counts = counts;
  undo.changedColumns = new Map(Object.entries(columns ?? {}));
  if (counts.created + counts.deleted > 0 && !history.hasAllRows)
    throw new StemmaError('HISTORY_GONE', `The commit created or deleted records, and ${history.gap}.`);
}

/** Where a commit is older than the history of root rows, a trigger has made the restored roots the last ones. */
async function placeUnrecordedRoots(operation: Operation, commit: RevertedCommit, lastChange: string): Promise<void> {
  const { catalog } = operation;
  for (const { rootShape: shape, names, changes, table } of tableHistories(catalog).values()) {
    if (!shape) continue;
    const isOlder = sql`
      (select at from ${catalog.shared('stemma_commit')} where id = ${commit.number})
        < (select at from ${catalog.shared('stemma_history_start')} where source = ${literal(names.at(-1)!)})`;
    const rows = await operation.rows<{ id: string }>(sql`
      select ${valueIn(sql`h.after`, shape.child)} as id from ${changes} h
      where ${isOlder} and h.commit_id = ${currentCommitNumber(catalog)} and h.id > ${lastChange}
        and h.source = ${literal(names.at(-1)!)} and h.action = ${ROOT_ROW} and h.after is not null`);
    if (rows.length === 0) continue;
    const [ids, child] = [shape.child.values(rows.map(({ id }) => id)), shape.child.sql];
    const isRestored = sql`${child} = any(${ids}::${shape.child.sqlType}[])`;
    const others = sql`(select * from ${table.sql} where ${shape.parent.sql} is null and not ${isRestored})`;
    const position = sql`${shape.position!.sql} = ${positionByAge(shape, others, sql`l.${child}`)}`;
    await updateRows(operation, table, [position], sql`l.${shape.parent.sql} is null and l.${isRestored}`);
  }
}

function writtenRows(undos: TableUndo[], entity: Class): Sql | undefined {
  const undo = undos.find(({ history }) => history.table.entity === entity);
  if (!undo || undo.counts.updated + undo.counts.deleted === 0) return undefined;
  const { id } = undo.history.table;
  return sql`select ${valueIn(WAS, id)}::${id.sqlType} from (${undo.net}) net where ${WAS} is not null`;
}

/** The index that keeps two records from being linked twice may be on expressions, which no search foresees. */
function asAlreadyLinked(error: unknown): never {
  const failure = sqlFailure((error as Error).cause ?? error);
  if (failure?.code !== '23505' || !/^stemma_.*_once$/.test(failure.constraint ?? '')) throw error;
  throw new StemmaError('ALREADY_LINKED', 'A link that the revert would restore has been made again since.');
}
