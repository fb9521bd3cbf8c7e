import { OWNER, type KeyRange, type List, type PageExtent } from '../../core/lists/list';
import type { Catalog } from '../../core/metadata/catalog';
import { allOf, join, literal, raw, sql, type Sql } from '../../core/sql/sql';
import { AFTER_ALL, CHANGE_SORT_KEYS, changeList, touches, withinCommit } from './all-changes';
import { inPeriod, type Period } from './period';
import { changeColumns } from './read-change';
import { visibleChanges, type Audience } from './visible-changes';

/** The columns of a change that can name a record. Each has its own index. */
const ENDS = [sql`h.node`, sql`h.related_a`, sql`h.related_b`];

/** The changes of the owner, which is a plain id, as that record sees them. */
export function changesOfRecord(audience: Audience, period: Period = {}): List {
  const { catalog } = audience;
  const changes = sql`${catalog.shared('stemma_change')} h`;
  const list = changeList(catalog, ({ view }) => {
    const { where: isVisible, before, after } = visibleChanges(audience, view.at(undefined), false, OWNER);
    const position = sql`(select position from ${catalog.shared('stemma_commit')} where id = h.commit_id)`;
    const where = allOf(isVisible, ...inPeriod(catalog, view, period, position));
    const branches = ENDS.map((end, index) => ({
      from: changes,
      where: allOf(sql`${end} = ${OWNER}`, index > 0 && sql`h.node <> ${OWNER}`, where),
      id: sql`h.id`,
      sortKeys: CHANGE_SORT_KEYS,
      extras: changeColumns(before, after, OWNER),
    }));
    const narrow = (range: KeyRange, page?: PageExtent): { each: Sql; where: Sql } => {
      const ids = page
        ? commitsOfPage(catalog, range, page, where)
        : sql`select distinct commit_id as id from ${changes} where ${touches(OWNER)}`;
      const each = sql`(${ids}) touched
        cross join lateral (select * from ${catalog.shared('stemma_commit')} where id = touched.id offset 0) c`;
      return { each, where: withinCommit(range) };
    };
    return { branches, narrow };
  });
  return { ...list, ownerType: 'text' };
}

/**
 * The ids of the commits that a page can come from, so that a long history is not read whole.
 *
 * A page is in the order of positions, but the indexes give a record's commits in the order of their ids. Both come
 * from one sequence, and `lag` is the furthest that any position is from its id. So this steps from commit to commit by
 * id until it has a page's worth that are surely past the cursor, and then goes on for `lag` more.
 */
function commitsOfPage(
  catalog: Catalog,
  { after, before }: KeyRange,
  { rows, backward }: PageExtent,
  visible: Sql,
): Sql {
  const lag = sql`(select max(position - id) from ${catalog.shared('stemma_commit')})`;
  const [nearest, onward, order, sign] = (backward ? ['greatest', '<', 'desc', '-'] : ['least', '>', 'asc', '+']).map(
    raw,
  );
  const start = backward ? (before?.[0] ?? raw(AFTER_ALL)) : after ? sql`${after[0]} - ${lag} - 1` : literal(0);
  const surelyPast = backward ? before && sql`next.id + ${lag} < ${before[0]}` : after && sql`next.id > ${after[0]}`;
  const nextCommits = ENDS.map(
    (end) => sql`(
      select commit_id from ${catalog.shared('stemma_change')} h
      where ${end} = ${OWNER} and commit_id ${onward} steps.id and ${visible} order by commit_id ${order} limit 1)`,
  );
  return sql`
    with recursive steps(id, found, last) as (
      select (${start})::bigint, 0, null::bigint
      union all
      select next.id, steps.found + (${allOf(surelyPast)})::int,
        coalesce(steps.last, case when steps.found >= ${rows} then steps.id ${sign} ${lag} end)
      from steps cross join lateral (select ${nearest}(${join(nextCommits)}) as id offset 0) next
      where next.id is not null and (steps.last is null or steps.last ${onward} next.id)
    )
    select id from steps offset 1`;
}
