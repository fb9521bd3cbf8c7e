import { OWNER, type KeyRange, type List, type PageExtent } from '../../graph/paging/list';
import { allOf } from '../../graph/sql';
import { AFTER_ALL, changeList, CHANGE_KEYS, touches, visibility, withinCommit, type Audience } from './changes-sql';
import { changeColumns } from './read-change';

const ENDS = ['node', 'related_a', 'related_b'];

/** A commit's id and its position come from one sequence, and no position is further than this from its id. */
const LAG = '(select max(position - id) from stemma_commit)';

/** The changes of the owner, which is a plain id, as that record sees them. */
export function changesOfRecord(audience: Audience): List {
  const list = changeList(audience.catalog, ({ view }) => {
    const { where, before, after } = visibility(audience, view);
    const branches = ENDS.map((end) => ({
      from: 'stemma_change h',
      where: allOf(`h.${end} = ${OWNER}`, end !== 'node' && `h.node <> ${OWNER}`, where),
      id: 'h.id',
      keys: CHANGE_KEYS,
      extras: changeColumns(before, after, OWNER),
    }));
    const narrow = (range: KeyRange, page?: PageExtent): { each: string; where: string } => {
      const ids = page
        ? commitsOfPage(range, page, where)
        : `select distinct commit_id as id from stemma_change h where ${touches(OWNER)}`;
      const each = `(${ids}) touched cross join lateral (select * from stemma_commit where id = touched.id offset 0) c`;
      return { each, where: withinCommit(range) };
    };
    return { branches, narrow };
  });
  return { ...list, ownerType: 'text' };
}

/**
 * The ids of the commits that a page can come from, so that a long history is not read whole. The indexes give commits
 * in the order of their ids, which is commit order give or take LAG. So this steps from commit to commit until it has
 * a page's worth that are surely past the cursor, and then for LAG more.
 */
function commitsOfPage({ after, before }: KeyRange, { rows, backward }: PageExtent, visible: string): string {
  const [nearest, onward, order, sign] = backward ? ['greatest', '<', 'desc', '-'] : ['least', '>', 'asc', '+'];
  const start = backward ? (before?.[0] ?? AFTER_ALL) : after ? `${after[0]} - ${LAG} - 1` : '0';
  const surelyPast = backward ? before && `n.id + ${LAG} < ${before[0]}` : after && `n.id > ${after[0]}`;
  const probes = ENDS.map(
    (end) =>
      `(select commit_id from stemma_change h where h.${end} = ${OWNER} and commit_id ${onward} s.id and ${visible} order by commit_id ${order} limit 1)`,
  );
  return `with recursive steps(id, found, last) as (
    select (${start})::bigint, 0, null::bigint
    union all
    select n.id, s.found + (${allOf(surelyPast)})::int, coalesce(s.last, case when s.found >= ${rows} then s.id ${sign} ${LAG} end)
    from steps s cross join lateral (select ${nearest}(${probes.join(', ')}) as id offset 0) n
    where n.id is not null and (s.last is null or s.last ${onward} n.id)
  ) select id from steps offset 1`;
}
