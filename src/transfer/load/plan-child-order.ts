import type { Client } from 'pg';
import { readBatches } from '../with-transaction';
import { planPositions, type PlannedPosition } from './plan-positions';
import { PlannedLink } from './planned-link';

/** New positions for those of the file's parent links that are new, or out of the file's order. */
export async function planChildOrder(
  client: Client,
  listed: PlannedLink[],
): Promise<Map<PlannedLink, PlannedPosition>> {
  const listedByParent = new Map<number, Map<number, PlannedLink>>();
  for (const link of listed) {
    if (!listedByParent.has(link.parent)) listedByParent.set(link.parent, new Map());
    listedByParent.get(link.parent)!.set(link.child, link);
  }
  const storedByParent = new Map<number, PlannedLink[]>();
  const sql = `
    select parent_id, child_id, position from stemma_parent_link
    where parent_id in (select unnest($1::bigint[])) order by parent_id, position`;
  for await (const rows of readBatches<Record<string, string>>(client, sql, [[...listedByParent.keys()]])) {
    for (const row of rows) {
      const [parent, child] = [Number(row.parent_id), Number(row.child_id)];
      const link = listedByParent.get(parent)!.get(child) ?? new PlannedLink(parent, child, -1);
      link.position = row.position;
      if (!storedByParent.has(parent)) storedByParent.set(parent, []);
      storedByParent.get(parent)!.push(link);
    }
  }
  const places = new Map<PlannedLink, PlannedPosition>();
  for (const [parent, children] of listedByParent) {
    const added = [...children.values()].filter(({ position }) => position === undefined);
    for (const place of planPositions([...(storedByParent.get(parent) ?? []), ...added])) places.set(place.link, place);
  }
  return places;
}
