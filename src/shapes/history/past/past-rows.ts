import { allOf, identifier, join, raw, sql, type OptionalSql, type Sql } from '../../../core/sql/sql';
import type { Moment } from './moment';
import { storedValue, type StoredColumn } from './stored-columns';
import { isInCommit, type TableHistory } from './table-history';

/** Further conditions on a row `stored` that has not changed since, and on a change `h` that holds an earlier version. */
export interface RowConditions {
  stored?: OptionalSql;
  version?: OptionalSql;
}

/**
 * A table's rows at a moment, for a FROM clause: today's rows that have not changed since, and for each of the others
 * the version from before its first later change.
 *
 * The two halves have no WHERE of their own, and give their condition as a column instead. PostgreSQL merges only
 * such plain halves into the statement around them, and only then can a join or an ORDER BY use their indexes.
 */
export function pastRows(
  history: TableHistory,
  columns: StoredColumn[],
  moment: Moment,
  only: RowConditions = {},
): Sql {
  const { names, values } = selectLists(history, columns);
  const isUnchanged = sql`not exists (
    select from ${history.changes} later
    where ${history.isChangeOfRow('later', 'stored')} and ${moment.isLater('later')} offset 0)`;
  const isVersionThen = allOf(
    history.isOwn('h'),
    sql`h.before is not null`,
    moment.isLater('h'),
    isFirstChange(history, moment),
  );
  return sql`(
    select ${names} from (
      select ${names}, ${allOf(isUnchanged, only.stored)} as stemma_was_there from ${history.table.sql} stored
      union all
      select ${values}, ${allOf(isVersionThen, only.version)}
      from ${history.changes} h
    ) versions where stemma_was_there)`;
}

const knownLists = new WeakMap<StoredColumn[], { names: Sql; values: Sql }>();

/** The columns' names, and their values in the version `h.before`. They are the same for every moment. */
function selectLists(history: TableHistory, columns: StoredColumn[]): { names: Sql; values: Sql } {
  if (!knownLists.has(columns)) {
    const list = (piece: (column: StoredColumn) => Sql): Sql => raw(join(columns.map(piece)).script());
    const values = list((column) => storedValue(history, column, sql`h.before`));
    knownLists.set(columns, { names: list(({ name }) => identifier(name)), values });
  }
  return knownLists.get(columns)!;
}

/**
 * A condition that `h` is the first change of its row after the moment. A row's changes are numbered in their order,
 * except where a trigger changes the row again before the statement that fired it is recorded. So within one commit,
 * the first change is the one that starts from a version which no other ends in.
 */
function isFirstChange(history: TableHistory, moment: Moment): Sql {
  const others = sql`${history.changes} other where ${history.isChangeOfVersion('other', sql`h.node`, sql`h.before`)}`;
  return sql`case
    when exists (
      select from ${others} and ${moment.isLater('other')} and other.id < h.id
        and (other.commit_id <> h.commit_id or other.after = h.before) offset 0)
    then false
    else h.id = (
      select id from (
        select other.id, other.before, array_agg(other.after) over () as afters from ${others} and ${isInCommit('other', sql`h.commit_id`)}
      ) together order by array_position(afters, before) is not null, id limit 1)
    end`;
}
