import { decodeCursor } from '../../../core/lists/cursor';
import { OWNER, type List } from '../../../core/lists/list';
import type { Catalog } from '../../../core/metadata/catalog';
import type { Operation } from '../../../core/operation/operation';
import { allOf, sql, type Sql } from '../../../core/sql/sql';
import type { View } from '../../../core/sql/view';
import { CHANGE_SORT_KEYS, changeList, withinCommit } from '../all-changes';
import { historyGone } from '../history-gone';
import { inPeriod } from '../period';
import { changeColumns } from '../read-change';
import { visibleChanges, type Audience } from '../visible-changes';
import { Commit } from './commit';
import { COMMIT_ID } from './commit-id';

const COMMIT_CURSOR = 'commit';
/** The position gives the order, and the id tells the commit from one that a restore has put in its place. */
const CURSOR_TYPES = ['bigint', 'text'];

function commitList(catalog: Catalog, where: (view: View) => Sql): List {
  const extras = [sql`c.id`, COMMIT_ID, sql`floor(extract(epoch from c.at) * 1000)::bigint`, sql`c.actor`];
  const from = sql`${catalog.shared('stemma_commit')} c`;
  return {
    name: COMMIT_CURSOR,
    sortKeyTypes: CURSOR_TYPES,
    node: (_columns, offset) => (row) => {
      const [number, id, at, actor] = row.slice(offset);
      return Object.assign(new Commit(), { number, id, at: new Date(Number(at)), actor });
    },
    entries: ({ view }) => ({
      branches: [{ from, where: where(view), id: sql`c.id`, sortKeys: [sql`c.position`, COMMIT_ID], extras }],
    }),
  };
}

/** The commits of which the caller may see some change. */
export function allCommits(audience: Audience): List {
  const { catalog } = audience;
  return commitList(catalog, (view) =>
    allOf(
      ...inPeriod(catalog, view, {}, sql`c.position`),
      sql`exists (
        select from ${catalog.shared('stemma_change')} h
        where h.commit_id = c.id and ${visibleChanges(audience, view.at(undefined), true).where} offset 0)`,
    ),
  );
}

/** The commit whose `column` is the owner. */
export function commitWith(catalog: Catalog, column: Sql): List {
  return { ...commitList(catalog, () => sql`c.${column} = ${OWNER}`), ownerType: 'bigint' };
}

/** The changes of the commit whose number is the owner. */
export function changesOfCommit(audience: Audience): List {
  const { catalog } = audience;
  const list = changeList(catalog, ({ view }) => {
    const { where, before, after } = visibleChanges(audience, view.at(undefined), true);
    const from = sql`${catalog.shared('stemma_change')} h`;
    const each = sql`(select * from ${catalog.shared('stemma_commit')} where id = ${OWNER}) c`;
    const extras = changeColumns(before, after, sql`null::text`);
    return {
      narrow: (range) => ({ each, where: withinCommit(range) }),
      branches: [{ from, where, id: sql`h.id`, sortKeys: CHANGE_SORT_KEYS, extras }],
    };
  });
  return { ...list, ownerType: 'bigint' };
}

/** Fails if the commit that a cursor points at is gone, since nobody can then tell what came after it. */
export async function requireCommitCursor(operation: Operation, cursor: string): Promise<void> {
  const [position, id] = decodeCursor(cursor, COMMIT_CURSOR, CURSOR_TYPES);
  const found = await operation.rows(sql`
    select from ${operation.catalog.shared('stemma_commit')} c where c.position = ${position} and ${COMMIT_ID} = ${id}`);
  if (found.length === 0) throw historyGone();
}
