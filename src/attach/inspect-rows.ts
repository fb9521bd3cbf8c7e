import type { ClientBase } from 'pg';
import { describe } from './choose-hierarchies';
import { findLoops } from './find-loops';
import type { PlannedHierarchy, PlannedTable } from './plan-tables';
import { isUnique, quotedName } from './read-catalogue';

/** What tables without nulls put in a root's parent column. */
const ROOT_MARKS = ['0', '-1', '', '00000000-0000-0000-0000-000000000000'];
/** How many problems of each kind are listed. A longer list helps nobody. */
const MOST_LISTED = 1000;

export interface RowFindings {
  /** One line for each loop and each orphan. */
  problems: string[];
  /** The values other than null that mark roots, with "itself" for a root that is its own parent. */
  rootMarks: string[];
}

interface LinkRow {
  /** The ids of the two records, where they exist. */
  above: string | null;
  below: string | null;
  /** What the link's own columns hold. */
  parent: string | null;
  child: string;
}

/** Reads every link once, and creates nothing, so that it works through a role that has only SELECT. */
export async function inspectRows(
  client: ClientBase,
  table: PlannedTable,
  hierarchy: PlannedHierarchy,
): Promise<RowFindings> {
  const { rows } = await client.query<LinkRow>(linksSql(table, hierarchy));
  // Where no row has a null parent, a row that is its own parent is how the table spells a root.
  const selfMarksRoots = !hierarchy.child && rows.every(({ parent }) => parent !== null);
  const childrenOf = new Map<string, string[]>();
  const rootMarks = new Set<string>();
  const [ownParents, orphans]: LinkRow[][] = [[], []];
  for (const row of rows) {
    const { above, below, parent } = row;
    if (parent === null) continue;
    if (above === null && ROOT_MARKS.includes(parent.trim())) rootMarks.add(parent.trim() || 'an empty text');
    else if (above === null || below === null) orphans.push(row);
    else if (above === below && selfMarksRoots) rootMarks.add('itself');
    else if (above === below) ownParents.push(row);
    else if (childrenOf.has(above)) childrenOf.get(above)!.push(below);
    else childrenOf.set(above, [below]);
  }
  const loops = [...ownParents.map(({ below }) => [below!]), ...findLoops(childrenOf)];

  const [listedLoops, listedOrphans] = [loops.slice(0, MOST_LISTED), orphans.slice(0, MOST_LISTED)];
  const label = await labeller(client, table, [
    ...listedLoops.flat(),
    ...listedOrphans.flatMap(({ below }) => below ?? []),
  ]);
  const where = describe(hierarchy);
  const more = (kind: string, { length }: unknown[]): string[] =>
    length > MOST_LISTED ? [`${kind}: ${where} has ${length - MOST_LISTED} more`] : [];
  const problems = [
    ...listedLoops.map((loop) => `loop: ${where}: ${[...loop, loop[0]].map(label).join(' > ')}`),
    ...more('loop', loops),
    ...listedOrphans.map(({ below, parent, child }) =>
      below === null
        ? `orphan: ${where}: ${parent} has the child ${child}, which does not exist`
        : `orphan: ${where}: ${label(below)} has the parent ${parent}, which does not exist`,
    ),
    ...more('orphan', orphans),
  ];
  return { problems, rootMarks: [...rootMarks] };
}

function linksSql({ id }: PlannedTable, { records, links, parent, child, target, scope }: PlannedHierarchy): string {
  const [key, own] = [quotedName(id.stored), quotedName(child ?? id.stored)];
  const inScope = scope && !child && target !== id.stored && !isUnique(records, target);
  const sameScope = inScope ? `and above.${quotedName(scope)} is not distinct from link.${quotedName(scope)}` : '';
  return `
    select above.${key}::text as above, ${child ? 'below' : 'link'}.${key}::text as below,
      link.${quotedName(parent)}::text as parent, link.${own}::text as child
    from ${links.sql} link
    left join ${records.sql} above on above.${quotedName(target)} = link.${quotedName(parent)} ${sameScope}
    ${child ? `left join ${records.sql} below on below.${key} = link.${own}` : ''}
    order by link.${own}`;
}

/** Spells a record as its id, with its name if the table has one. */
async function labeller(
  client: ClientBase,
  { stored, id, name }: PlannedTable,
  ids: string[],
): Promise<(id: string) => string> {
  if (!name || ids.length === 0) return (each) => each;
  const key = `${quotedName(id.stored)}::text`;
  const { rows } = await client.query<{ id: string; name: string | null }>(
    `select ${key} as id, ${quotedName(name.stored)} as name from ${stored.sql} where ${key} in (select unnest($1::text[]))`,
    [ids],
  );
  const names = new Map(rows.map((row) => [row.id, row.name]));
  return (each) => (names.get(each) ? `${each} (${names.get(each)})` : each);
}

/** An id that no index holds unique, as in a view, is taken on the evidence of today's rows. */
export async function requireDistinctIds(client: ClientBase, { stored, id }: PlannedTable): Promise<void> {
  if (isUnique(stored, id.stored) && !id.stored.nullable) return;
  const key = quotedName(id.stored);
  const { rows } = await client.query<{ id: string | null }>(
    `select ${key}::text as id from ${stored.sql} group by ${key} having count(*) > 1 or ${key} is null limit 1`,
  );
  if (rows.length === 0) return;
  const fault = rows[0].id === null ? 'a row has none' : `several rows have ${rows[0].id}`;
  throw new Error(`${stored.label}.${id.stored.name} cannot be the id, since ${fault}. Name another column with --id.`);
}
