import type { Client } from 'pg';
import { readBatches } from '../with-transaction';
import { PlannedLink } from './planned-link';
import type { LoadContext } from './load-context';
import { planParents, type ParentRules } from './plan-parents';
import { planPositions, POSITION_SQL } from './plan-positions';
import { reserveValues, stage, type StagedRow } from './stage';
import type { ChangeCounts } from './write-records';

/** Parts of a WITH clause that apply import_link. */
export const WRITE_LINKS_SQL = `
  placed as (
    select *, ${POSITION_SQL} as position from import_link
  ), unlinked as (
    delete from stemma_category_link where id in (select id from import_link where child_id is null)
  ), relinked as (
    update stemma_category_link stored
    set parent_id = placed.parent_id, rank = placed.rank, position = coalesce(placed.position, stored.position)
    from placed where placed.id = stored.id and placed.child_id is not null
  ), linked as (
    insert into stemma_category_link (parent_id, child_id, position, rank)
    select parent_id, child_id, position, rank from placed where id is null
  )`;

export type LinkCounts = Record<'parent links' | 'roots', ChangeCounts & { inFile: number }>;

/**
 * Compares the file's links with the stored ones and fills import_link with the difference.
 * import_record must be staged. `oldParents` are the ids of the parents that exist already.
 */
export async function stageCategoryLinks(
  { client }: LoadContext,
  listed: PlannedLink[],
  oldParents: Set<number>,
  rules: Omit<ParentRules, 'nextRank'>,
): Promise<LinkCounts> {
  const blank = { inFile: 0, created: 0, updated: 0, removed: 0 };
  const counts: LinkCounts = { 'parent links': { ...blank }, roots: { ...blank } };
  const countsOf = ({ parent }: PlannedLink): ChangeCounts & { inFile: number } =>
    counts[parent === 0 ? 'roots' : 'parent links'];

  // Sorting is stable, so this list keeps stored siblings in position order.
  const links = await loadStoredLinks(client, oldParents);
  // New ranks come from a sequence, but how many are needed is known only after planning. So planning uses
  // stand-ins above every stored rank, and `row` swaps them for the reserved values.
  const firstNewRank = links.reduce((highest, { rank }) => Math.max(highest, rank), 0) + 1;
  let newRanks = 0;
  const allRules = { ...rules, nextRank: () => firstNewRank + newRanks++ };
  const deleted: PlannedLink[] = [];
  for (const group of groupBy(links.concat(listed), 'child')) {
    const { added, removed } = planParents(group, allRules);
    for (const link of added) links.push(link);
    for (const link of removed) deleted.push(link);
  }
  const ranks = await reserveValues(client, 'stemma_category_link', 'rank', newRanks);

  function row(link: PlannedLink, ...place: StagedRow): StagedRow {
    countsOf(link)[link.id === 0 ? 'created' : 'updated']++;
    const rank = link.rank >= firstNewRank ? ranks[link.rank - firstNewRank] : link.rank;
    return [link.id || null, link.parent || null, link.child, rank, ...place];
  }
  function* rows(): Generator<StagedRow> {
    for (const link of deleted) {
      countsOf(link).removed++;
      yield [link.id, ...Array<null>(7).fill(null)];
    }
    for (const group of groupBy(links, 'parent')) {
      for (const { link, low, high, step, steps } of planPositions(group)) {
        link.rankChanged = false;
        yield row(link, low, high, step, steps);
      }
      for (const link of group) {
        if (link.order >= 0) countsOf(link).inFile++;
        if (link.rankChanged) yield row(link, null, null, null, null);
      }
    }
  }
  const columns =
    'id bigint, parent_id bigint, child_id bigint, rank bigint, low numeric, high numeric, step int, steps int';
  await stage(client, 'import_link', columns, rows());
  return counts;
}

/** All links of the file's categories, and all children of the parents that it names. */
async function loadStoredLinks(client: Client, oldParents: Set<number>): Promise<PlannedLink[]> {
  const sql = `
    select id, parent_id, child_id, position, rank from stemma_category_link
    where child_id in (select id from import_record where not is_new)
    union
    select id, parent_id, child_id, position, rank from stemma_category_link
    where parent_id in (select unnest($1::bigint[]))
    union
    select id, parent_id, child_id, position, rank from stemma_category_link
    where parent_id is null
    order by parent_id, position`;
  const links: PlannedLink[] = [];
  for await (const rows of readBatches<Record<string, string>>(client, sql, [`{${[...oldParents].join(',')}}`])) {
    for (const row of rows) {
      const link = new PlannedLink(Number(row.parent_id), Number(row.child_id), -1);
      link.id = Number(row.id);
      link.rank = Number(row.rank);
      link.position = row.position;
      links.push(link);
    }
  }
  return links;
}

/** Sorts `links` in place. */
function* groupBy(links: PlannedLink[], end: 'parent' | 'child'): Generator<PlannedLink[]> {
  links.sort((a, b) => a[end] - b[end]);
  for (let start = 0, stop = 0; start < links.length; start = stop) {
    while (stop < links.length && links[stop][end] === links[start][end]) stop++;
    yield links.slice(start, stop);
  }
}
