interface Entry {
  __ref?: string;
  cursor?: string;
  node?: Entry;
}

/** One page of a connection in the cache, with whichever fields were selected. */
export interface Page {
  nodes?: readonly Entry[];
  edges?: readonly Entry[];
  totalCount?: number;
  pageInfo?: {
    startCursor?: string | null;
    endCursor?: string | null;
    hasPreviousPage?: boolean;
    hasNextPage?: boolean;
  };
  /** The `first` or `last` it was fetched with. */
  size: number | null;
  writtenAt: number;
  /** How many changes the cache had seen when the page was written. */
  invalidations: number;
  /** The same list as `keepPages` fetched it, several pages in one. It lies beside the page that other queries want. */
  long?: Page;
}

export const entriesOf = (page: Page): readonly Entry[] | undefined => page.nodes ?? page.edges;

const agree = (a: unknown, b: unknown): boolean => a === undefined || b === undefined || a === b;

function sameEntry(a: Entry, b: Entry): boolean {
  return agree(a.cursor, b.cursor) && agree((a.node ?? a).__ref, (b.node ?? b).__ref);
}

function sameEntries(a?: readonly Entry[], b?: readonly Entry[]): boolean {
  return !a || !b || (a.length === b.length && a.every((entry, index) => sameEntry(entry, b[index])));
}

function mergeEntry(existing: Entry | undefined, incoming: Entry): Entry {
  if (!existing || existing.__ref || incoming.__ref) return incoming;
  return { ...existing, ...incoming, ...(incoming.node && { node: mergeEntry(existing.node, incoming.node) }) };
}

/** A page's `stats` fields, each under a name that holds its arguments. */
export function statsIn(page: object): [name: string, totals: Record<string, unknown>][] {
  return Object.entries(page).filter(([name]) => name.startsWith('stats('));
}

/** Two selections of one page as one; `undefined` if they disagree, because the list has changed in between. */
export function mergePage(existing: Page, incoming: Page): Page | undefined {
  const earlierStats = new Map(statsIn(existing));
  const isSame =
    statsIn(incoming).every(([name, totals]) =>
      Object.entries(totals).every(([total, value]) => agree(earlierStats.get(name)?.[total], value)),
    ) &&
    agree(existing.totalCount, incoming.totalCount) &&
    agree(existing.pageInfo?.endCursor, incoming.pageInfo?.endCursor) &&
    sameEntries(entriesOf(existing), entriesOf(incoming));
  if (!isSame) return undefined;

  const page = { ...existing, ...incoming };
  for (const [name, totals] of statsIn(incoming))
    Object.assign(page, { [name]: { ...earlierStats.get(name), ...totals } });
  if (incoming.pageInfo) page.pageInfo = { ...existing.pageInfo, ...incoming.pageInfo };
  for (const name of ['nodes', 'edges'] as const) {
    if (incoming[name]) page[name] = incoming[name].map((entry, index) => mergeEntry(existing[name]?.[index], entry));
  }
  return page;
}

/** Whether `long` starts with `page`, or ends with it, as far as their selections tell. */
export function holds(long: Page, page: Page, atEnd: boolean): boolean {
  const count = entriesOf(page)?.length ?? 0;
  const part = atEnd && count > 0 ? entriesOf(long)?.slice(-count) : entriesOf(long)?.slice(0, count);
  return agree(long.totalCount, page.totalCount) && sameEntries(part, entriesOf(page));
}

/** Consecutive pages as one. */
export function joinPages(pages: Page[]): Page {
  if (pages.length === 1) return pages[0];
  const newest = pages.reduce((a, b) => (b.writtenAt > a.writtenAt ? b : a));
  const join = (name: 'nodes' | 'edges'): Entry[] | undefined =>
    pages.every((page) => page[name]) ? pages.flatMap((page) => page[name] ?? []) : undefined;
  // An empty page has no cursors, yet it does know whether the list goes on.
  const filled = pages.filter((page) => entriesOf(page)?.length !== 0);
  return {
    ...Object.fromEntries(pages.flatMap(statsIn)),
    ...newest,
    nodes: join('nodes'),
    edges: join('edges'),
    totalCount: newest.totalCount ?? pages.find((page) => page.totalCount !== undefined)?.totalCount,
    pageInfo: {
      ...newest.pageInfo,
      startCursor: filled[0]?.pageInfo?.startCursor,
      endCursor: filled.at(-1)?.pageInfo?.endCursor,
      hasPreviousPage: pages[0].pageInfo?.hasPreviousPage,
      hasNextPage: pages.at(-1)?.pageInfo?.hasNextPage,
    },
  };
}
