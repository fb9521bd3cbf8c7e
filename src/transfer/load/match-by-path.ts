import type { Client } from 'pg';
import { readBatches } from '../with-transaction';
import type { PlannedLink } from './planned-link';
import { NONE, type FileRecords } from './file-records';

interface Candidate {
  parent: string;
  child: string;
  name: string;
  /** Has no key, and this is its primary parent. */
  exact: boolean;
}

/** Matches categories without a key by their parent and name. Equal siblings are matched in their order. */
export async function matchByPath(client: Client, records: FileRecords, links: PlannedLink[]): Promise<void> {
  const keyless = new Set(records.keyless());
  if (keyless.size === 0) return;
  const primary = new Map<number, PlannedLink>();
  for (const link of links) {
    if (keyless.has(link.child) && link.rank < (primary.get(link.child)?.rank ?? Infinity))
      primary.set(link.child, link);
  }
  const childrenOf = new Map<number, number[]>();
  for (const { parent, child } of [...primary.values()].sort((a, b) => a.order - b.order)) {
    if (!childrenOf.get(parent)?.push(child)) childrenOf.set(parent, [child]);
  }

  const candidates = await loadCandidates(client, records, keyless);
  const parents = [...childrenOf.keys()].filter((parent) => parent === NONE || records.ids[parent] !== 0);
  for (const parent of parents) {
    for (const child of childrenOf.get(parent) ?? []) {
      const namesakes = candidates.get(`${parent === NONE ? 0 : records.ids[parent]} ${records.names[child]}`) ?? [];
      // A record that an export marked as having no key matches only a stored one without a key. A plain path
      // matches any category of that name under that parent.
      const at = namesakes.findLastIndex((id) => id > 0 || !records.isIdentified(child));
      if (at < 0) continue;
      records.ids[child] = Math.abs(namesakes.splice(at, 1)[0]);
      parents.push(child);
    }
  }
}

/** Stored ids by parent and name, the last sibling first. An id is negated where its candidate is not `exact`. */
async function loadCandidates(
  client: Client,
  records: FileRecords,
  keyless: Set<number>,
): Promise<Map<string, number[]>> {
  const candidates = new Map<string, number[]>();
  const matchedByKey = new Set(records.ids.slice(0, records.count));
  const sql = `
    select coalesce(link.parent_id, 0) as parent, link.child_id as child, category.name,
      category.key is null and link.rank = min(link.rank) over (partition by link.child_id) as exact
    from stemma_category category
    join stemma_category_link link on link.child_id = category.id
    where category.name in (select unnest($1::text[]))
    order by link.position desc`;
  const names = [...new Set([...keyless].map((number) => records.names[number]))];
  for await (const rows of readBatches<Candidate>(client, sql, [names])) {
    for (const { parent, child, name, exact } of rows) {
      if (matchedByKey.has(Number(child))) continue;
      const id = exact ? Number(child) : -child;
      if (!candidates.get(`${parent} ${name}`)?.push(id)) candidates.set(`${parent} ${name}`, [id]);
    }
  }
  return candidates;
}
