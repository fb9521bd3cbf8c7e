import { factOf, hasPlainId, tableFacts, type Fact, type ListFacts } from '../../core/footprint/facts';
import type { RowReader } from '../../core/sql/row-reader';
import { literal, sql } from '../../core/sql/sql';
import { View } from '../../core/sql/view';
import { reach } from '../../core/sql/walk';
import { stepDown, stepUp } from './reads/steps';
import type { Shape } from './shape';

/** Changes above which more records stand than this count as changes to the whole hierarchy. */
const MOST_ABOVE = 5000;

/** `links` stands for all links. The others are the start of a fact about one record. */
type Kind = 'links' | 'children' | 'parents' | 'descendants';

const factAbout = ({ name }: Shape, kind: Kind): Fact => factOf(`${kind} ${name}:`);

/** A soft delete hides a record's links without changing them. */
function hasFacts({ hasHistory, node }: Shape): boolean {
  return !!hasHistory && hasPlainId(node) && !node.softDelete;
}

/** For a list that follows from the owner's own links of this kind, or from all links below it. */
export function ownerFacts(shape: Shape, kind: Exclude<Kind, 'links'>): ListFacts | undefined {
  return hasFacts(shape) ? { ofOwner: factAbout(shape, kind) } : undefined;
}

/** For a walk up, which follows from the parents of its start and of each record that it meets. */
export function upwardFacts(shape: Shape): ListFacts | undefined {
  const parents = factAbout(shape, 'parents');
  return hasFacts(shape) ? { ofOwner: parents, ofEntry: parents } : undefined;
}

/** For a list that any link can change, but no record's values. */
export function linkFacts(shape: Shape): ListFacts | undefined {
  return hasFacts(shape) ? { shared: [factAbout(shape, 'links'), tableFacts(shape.node).members] } : undefined;
}

/** The ends of the links that changed, and the records that were created. */
export interface ChangedEnds {
  children: string[];
  parents: string[];
  created: string[];
}

/**
 * The facts that these changes touched. If a record's descendants changed, some path down from it had or has a changed
 * link. Above the first such link the path is as it was, so a walk up from the changed links finds that record today.
 *
 * Where no foreign key is enforced, as during replication, links can be older than their record or outlive it. So a new
 * record counts as a change to its links, and a change above a missing record, which no list shows, as one to all.
 */
export async function changedHierarchyFacts(reader: RowReader, shape: Shape, ends: ChangedEnds): Promise<Fact[]> {
  const facts = ends.children.length > 0 ? [factAbout(shape, 'links')] : [];
  if (!hasFacts(shape) || ends.children.length + ends.created.length === 0) return facts;
  const key = shape.node.id;
  const [up, down] = [stepUp(shape, View.unfiltered), stepDown(shape, View.unfiltered)];
  const [created, children] = [key.values(ends.created), key.values(ends.children)];
  const limit = literal(MOST_ABOVE);
  const rows = await reader.rows<{ kind: Kind | null; id: string }>(sql`
    with recursive ${reach('above', key.sqlType, sql`select unnest(${key.values([...ends.parents, ...ends.created])})`, up)}
    (select 'descendants' as kind, id::text from above limit ${limit})
    union all
    select 'children', step.id::text from unnest(${created}) given(id), lateral (${up(sql`given.id`)} offset 0) step
    union all
    (select 'parents', step.id::text from unnest(${created}) given(id), lateral (${down(sql`given.id`)} offset 0) step limit ${limit})
    union all
    select null, null from unnest(${children}) given(id)
    where not exists (select from ${shape.node.sql} r where ${key.of('r')} = given.id offset 0)
      and exists (${down(sql`given.id`)} offset 0)`);
  if (rows.length >= MOST_ABOVE || rows.some(({ kind }) => kind === null)) return [tableFacts(shape.link).unknown];
  return [
    ...facts,
    ...ends.children.map((id) => factOf(id, factAbout(shape, 'parents'))),
    ...ends.parents.map((id) => factOf(id, factAbout(shape, 'children'))),
    ...rows.map(({ kind, id }) => factOf(id, factAbout(shape, kind!))),
  ];
}
