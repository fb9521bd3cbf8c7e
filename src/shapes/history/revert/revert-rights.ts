import { StemmaError } from '../../../core/errors/stemma-error';
import type { Operation } from '../../../core/operation/operation';
import { allOf, anyOf, literal, sql, type Sql } from '../../../core/sql/sql';
import { countLinksFunction } from '../../hierarchy/guards/hidden-row-guards';
import { shapesOn } from '../../hierarchy/shape';
import { mayNot } from '../../shared/change-rows';
import { currentCommitNumber } from '../commits/commit-id';
import { plainId, ROOT_ROW, valueIn } from '../history-source';
import { isInCommit } from '../past/table-history';
import type { TableConstraints } from './table-constraints';
import { BECAME, differs, WAS, type TableUndo } from './table-undo';

// A caller may revert only what their filters and policies would have let them write.

/** Before the write: the rows that it changes are the caller's to change, and so are the links' other ends. */
export async function requireRightsBefore(operation: Operation, undo: TableUndo): Promise<void> {
  if (undo.counts.created > 0) await requireRows(operation, undo, sql`${WAS} is null`, BECAME, 'delete');
  // A soft-deleted row is hidden from everyone, so it is checked once it is back, or before it goes.
  const isUpdate = allOf(sql`${WAS} is not null`, undo.changesMarks && sql`not ${undo.changesMark('off')}`);
  if (undo.counts.updated > 0) await requireRows(operation, undo, isUpdate, BECAME, 'update');
  if (undo.changesMarks) await requireRows(operation, undo, undo.changesMark('on'), BECAME, 'delete');
}

/** After the write: what it has restored is within the caller's reach too. */
export async function requireRightsAfter(operation: Operation, undo: TableUndo): Promise<void> {
  if (undo.counts.deleted > 0) await requireRows(operation, undo, sql`${BECAME} is null`, WAS, 'update');
  const isUpdate = allOf(sql`${BECAME} is not null`, undo.changesMarks && sql`not ${undo.changesMark('on')}`);
  if (undo.counts.updated > 0) await requireRows(operation, undo, isUpdate, WAS);
  if (undo.changesMarks) await requireRows(operation, undo, undo.changesMark('off'), WAS, 'update');
}

/** Fails unless the caller sees each row `net` that meets `where`, as it now stands in `version`, and may do `action`. */
async function requireRows(
  operation: Operation,
  undo: TableUndo,
  where: Sql,
  version: Sql,
  action?: 'update' | 'delete',
): Promise<void> {
  const view = await operation.view();
  if (!view.hasRules) return;
  const { table, sources } = undo.history;
  const ends = sources
    .flatMap((source) => source.ends)
    .map(([column, end]) => {
      const shows = view.shows(end, column.of('l'));
      const isUntouched = sql`not coalesce(${differs(column.fieldName, WAS, BECAME)}, true)`;
      return shows && anyOf(sql`${column.of('l')} is null`, end === table && isUntouched, shows);
    });
  const allowed = allOf(action ? await view.allows(table, action, 'l') : view.showsRow(table, 'l'), ...ends);
  // Before the write, a row that is not found may be a later commit's doing, which is reported as a conflict.
  const ifMissing = version === BECAME ? sql`true` : sql`false`;
  const refused = await operation.rows(sql`
    select from (${undo.net}) net
    where ${where} and ${version} is not null and not ${undo.isRootRow(version)}
      and not coalesce((${undo.today(allowed)}), ${ifMissing})
    limit 1`);
  if (refused.length > 0) throw mayNot(table, action ?? 'update');
}

/**
 * Row-level security hides rows from the search for conflicts, but not from a foreign key that cascades. So this looks
 * afterwards for the traces of that in history, among the changes past `lastChange`, and for links that were cut loose.
 */
export async function refuseHiddenLosses(
  operation: Operation,
  undos: TableUndo[],
  { foreignKeys }: TableConstraints,
  lastChange: string,
): Promise<void> {
  const { catalog } = operation;
  const view = await operation.view();
  const losses: Sql[] = [];
  for (const undo of undos.filter(({ counts, history }) => counts.created > 0 && history.sources[0].isOwnNode)) {
    const { table, changes } = undo.history;
    for (const { from } of foreignKeys.filter(({ to }) => to.history === undo.history)) {
      if (!from.history || !view.hasPolicies(from.history.table)) continue;
      const [target, column] = [sql`(h.before ->> ${literal(from.column)})`, literal(from.column)];
      const ofCommit = sql`${changes} own where ${isInCommit('own', undo.commit)}`;
      losses.push(sql`exists (
        select from ${changes} h
        where h.commit_id = ${currentCommitNumber(catalog)} and h.id > ${lastChange} and ${from.history.isOwn('h')}
          and h.action <> ${ROOT_ROW} and h.before -> ${column} is distinct from h.after -> ${column}
          and exists (
            select from ${ofCommit} and own.node = ${plainId(table, target)} and ${undo.history.isOwn('own')} and own.before is null offset 0)
          and not exists (
            select from ${ofCommit} and ${from.history.isChangeOfVersion('own', sql`h.node`, sql`h.before`)}
              and own.after ->> ${column} = ${target} offset 0))`);
    }
    for (const shape of shapesOn(catalog, table).filter(({ link }) => view.hasPolicies(link))) {
      const deleted = sql`select ${valueIn(BECAME, table.id)}::${table.id.sqlType} from (${undo.net}) net where ${WAS} is null`;
      losses.push(sql`${countLinksFunction(shape)}(array(${deleted})) > 0`);
    }
  }
  if (losses.length === 0 || (await operation.rows(sql`select where ${anyOf(...losses)}`)).length === 0) return;
  throw new StemmaError('VERSION_CONFLICT', 'Records that you cannot see refer to one that the revert would delete.');
}
