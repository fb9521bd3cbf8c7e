import type { PlannedLink } from './planned-link';

/** A new position, `step / steps` of the way from `low` to `high`. At an end of the list, one of those is missing. */
export interface PlannedPosition {
  link: PlannedLink;
  low?: string;
  high?: string;
  step: number;
  steps: number;
}

/** The position itself, from columns named as in `PlannedPosition`; null where there is no `step`. */
export const POSITION_SQL = `case
    when step is null then null
    when high is null then floor(coalesce(low, 0)) + step
    when low is null then ceil(high) - steps + step
    else trim_scale(low + (high - low) * step / steps)
  end`;

/**
 * Puts one parent's listed children into file order by moving as few as possible: the longest run that is
 * in order already stays, and the others go into the gaps. `group` has its stored links in position order.
 */
export function planPositions(group: PlannedLink[]): PlannedPosition[] {
  const stored = group.filter(({ position }) => position !== undefined);
  const staying = new Set(longestRisingRun(stored.filter(({ order }) => order >= 0)));
  const before = new Map(stored.map((link, at) => [link, stored[at - 1]?.position]));

  const places: PlannedPosition[] = [];
  let waiting: PlannedLink[] = [];
  function place(low: string | undefined, high: string | undefined): void {
    waiting.forEach((link, at) => places.push({ link, low, high, step: at + 1, steps: waiting.length + 1 }));
    waiting = [];
  }
  for (const link of group.filter(({ order }) => order >= 0).sort((a, b) => a.order - b.order)) {
    if (staying.has(link)) place(before.get(link), link.position);
    else waiting.push(link);
  }
  place(stored.at(-1)?.position, undefined);
  return places;
}

/** The longest subsequence whose `order` rises, by patience sorting. */
function longestRisingRun(links: PlannedLink[]): PlannedLink[] {
  const ends: number[] = [];
  const previous: number[] = [];
  links.forEach(({ order }, at) => {
    let [low, high] = [0, ends.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (links[ends[middle]].order < order) low = middle + 1;
      else high = middle;
    }
    previous[at] = low > 0 ? ends[low - 1] : -1;
    ends[low] = at;
  });
  const run: PlannedLink[] = [];
  for (let at = ends.at(-1) ?? -1; at >= 0; at = previous[at]) run.push(links[at]);
  return run;
}
