import type { PlannedLink } from './planned-link';

export interface ParentRules {
  /** Whether the file says what this category's parents are, rather than only naming a place for it. */
  statesParentsOf(child: number): boolean;
  /** Whether the file could have listed this parent, so that not listing it means something. */
  couldList(parent: number): boolean;
  /** A rank above all so far. */
  nextRank(): number;
}

/**
 * Decides for one category which stored links stay, move and go. Links that stay get the file's order. A link that
 * moves lends its row to the new one, so that history shows a move. Returns the new links, and the rows to delete.
 */
export function planParents(
  group: PlannedLink[],
  rules: ParentRules,
): { added: PlannedLink[]; removed: PlannedLink[] } {
  const stored = group.filter((link) => link.id !== 0).sort((a, b) => a.rank - b.rank);
  const listed = new Map<number, PlannedLink>();
  for (const link of group.filter(({ id }) => id === 0).sort((a, b) => a.rank - b.rank || a.order - b.order)) {
    if (!listed.has(link.parent)) listed.set(link.parent, link);
  }
  const stated = rules.statesParentsOf(group[0].child);
  const hasStoredParent = stored.some(({ parent }) => parent !== 0);
  if (listed.size > 1 || (!stated && hasStoredParent)) listed.delete(0);
  if (listed.size === 0) return { added: [], removed: [] };

  const unlisted = stored.filter(({ parent }) => !listed.has(parent));
  for (const link of stored) {
    if (!listed.has(link.parent)) continue;
    link.order = listed.get(link.parent)!.order;
    listed.set(link.parent, link);
  }
  const wanted = [...listed.values()];
  const added = wanted.filter(({ id }) => id === 0);
  const replacesPrimary = wanted[0].id === 0;
  const removed = unlisted.filter(
    (link) =>
      link.parent === 0 ||
      (stated && (listed.has(0) || rules.couldList(link.parent) || (link === stored[0] && replacesPrimary))),
  );

  for (const link of added) {
    const moved = removed.shift();
    link.id = moved?.id ?? 0;
    link.rank = moved?.rank ?? rules.nextRank();
  }
  if (stated && wanted.length > 1) {
    const ranks = wanted.map(({ rank }) => rank).sort((a, b) => a - b);
    wanted.forEach((link, at) => Object.assign(link, { rank: ranks[at], rankChanged: link.rank !== ranks[at] }));
  }
  return { added, removed };
}
