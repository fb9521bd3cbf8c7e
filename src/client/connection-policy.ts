// Each page is cached on its own, and a read joins its page to those that were fetched from its cursors. Merging all
// pages into one entry, as Apollo's relayStylePagination does, would answer `last: 5` with the page of `first: 5`.
import type { FieldFunctionOptions, FieldPolicy } from '@apollo/client';
import { findLoaded, noteContinued, noteEnd, noteLoaded, type NextPage } from './loaded-lists';
import { entriesOf, holds, joinPages, mergePage, type Page } from './page';
import { storeKey } from './store-key';
import { invalidationCount } from './tracking';

type Args = Record<string, unknown>;
type Selection = Pick<FieldFunctionOptions, 'field'>;

/** Marks a read that wants one stored page as it is, with its `storage`. It is never sent to the server. */
const singlePage = '__singlePage';

/** The server's size for a page that names none. */
const DEFAULT_SIZE = 100;

/** Orders writes: pages fetched before the page they would continue are left over from an older list. */
let clock = 0;

const isGiven = (value: unknown): boolean => value !== null && value !== undefined;

function continues({ first, after, last, before }: Args): boolean {
  const forwards = isGiven(after) && !isGiven(last) && !isGiven(before);
  return forwards || (isGiven(before) && isGiven(last) && !isGiven(first) && !isGiven(after));
}

function sizeOf(args: Args | null): number | null {
  return (args?.first ?? args?.last ?? null) as number | null;
}

function hasMore({ pageInfo }: Page, backwards: boolean): boolean | undefined {
  return backwards ? pageInfo?.hasPreviousPage : pageInfo?.hasNextPage;
}

/** How many entries `keepPages` asks for when it sends this query, or 0 if it leaves the size alone. */
function spanOf({ cache, field, variables, storage }: FieldFunctionOptions): number {
  const list = findLoaded(cache, field, variables);
  return (list === storage && list.span) || 0;
}

function selectedNames({ field }: Selection): string[] {
  return (field?.selectionSet?.selections ?? []).map((each) => (each.kind === 'Field' ? each.name.value : '...'));
}

function readsEntries(options: FieldFunctionOptions): boolean {
  return selectedNames(options).some((name) => !['__typename', 'totalCount', 'stats'].includes(name));
}

function hasSelected(page: Page, options: Selection): boolean {
  const names = selectedNames(options);
  return (['nodes', 'edges'] as const).every((name) => page[name] || !names.includes(name));
}

/** The long form of a stored page is for queries that were paged, and for those that the page itself cannot answer. */
function choose({ long, ...page }: Page, options: FieldFunctionOptions, wasPaged: boolean): Page {
  const answers = entriesOf(page) && hasSelected(page, options);
  if (!long || !hasSelected(long, options) || (answers && !wasPaged)) return page;
  return { ...page, nodes: undefined, edges: undefined, ...long };
}

/** The pages that `fetchMore` added on one side of `start`, nearest first, and the place of the next one. */
function follow(start: Page, side: 'after' | 'before', options: FieldFunctionOptions): [Page[], NextPage?] {
  const { fieldName, readField } = options;
  const listArgs = { ...options.args, first: null, after: null, last: side === 'before' ? 1 : null, before: null };
  const pages: Page[] = [];
  const seen = new Set<string>();
  for (let page = start; ;) {
    const cursor =
      side === 'after'
        ? (page.pageInfo?.endCursor ?? page.edges?.at(-1)?.cursor)
        : (page.pageInfo?.startCursor ?? page.edges?.[0]?.cursor);
    if (!cursor || seen.has(cursor)) return [pages];
    seen.add(cursor);
    const args = { ...listArgs, [side]: cursor, [singlePage]: true };
    const { stored, storage } = (readField({ fieldName, args }) ?? {}) as { stored?: Page; storage?: NextPage };
    const next = stored && choose(stored, options, false);
    if (!next || next.writtenAt < start.writtenAt || !hasSelected(next, options)) return [pages, storage];
    pages.push((page = next));
  }
}

export const connectionPolicy: FieldPolicy<Page> = {
  // A continuing page is stored without its size, so that it can be found from the cursor alone.
  keyArgs(given, { fieldName }) {
    const args: Args = { ...given, [singlePage]: null };
    return storeKey(fieldName, continues(args) ? { ...args, first: null, last: null } : args);
  },

  merge(existing, incoming, options) {
    const { args, cache } = options;
    const stamp = { size: sizeOf(args), invalidations: invalidationCount(cache) };
    const { long, ...page } = existing?.size === stamp.size ? existing : ({} as Partial<Page>);
    const earlier = page.writtenAt === undefined ? undefined : (page as Page);
    const backwards = isGiven(args?.last);
    noteContinued(options.storage, stamp.size ?? DEFAULT_SIZE, (reader) => hasSelected(incoming, reader));

    const length = entriesOf(incoming)?.length ?? 0;
    const span = spanOf(options);
    if (length > (stamp.size ?? DEFAULT_SIZE) || (span && hasMore(incoming, backwards) !== true)) {
      const beside = earlier && holds(incoming, earlier, backwards) ? earlier : { ...stamp, writtenAt: ++clock };
      const merged = (long && mergePage(long, incoming)) ?? incoming;
      const size =
        length > (stamp.size ?? DEFAULT_SIZE) && hasMore(incoming, backwards) ? length : Math.max(length, span);
      return { ...beside, long: { ...merged, ...stamp, size, writtenAt: ++clock } };
    }

    const merged = earlier && mergePage(earlier, incoming);
    const kept = merged && long && holds(long, incoming, backwards) ? { long } : {};
    // A first page that comes again unchanged, for another query, keeps the pages that continue it. Not so after
    // a change: it may have dropped a field from one of their records, which this response does not bring back.
    if (merged?.invalidations === stamp.invalidations && !continues(args ?? {})) return { ...merged, ...kept };
    return { ...(merged ?? incoming), ...stamp, writtenAt: ++clock, ...kept };
  },

  read(stored, options) {
    if (options.args?.[singlePage]) return { stored, storage: options.storage } as unknown as Page;
    if (!stored || stored.size !== sizeOf(options.args)) return undefined;
    // A cache restored from a server-side render brings the numbers of another clock.
    clock = Math.max(clock, stored.writtenAt, stored.long?.writtenAt ?? 0);
    const wanted = spanOf(options);
    const start = choose(stored, options, wanted > 0);
    const [before, previous] = follow(start, 'before', options);
    const [after, next] = follow(start, 'after', options);
    const list = joinPages([...before.slice().reverse(), start, ...after]);
    if (!entriesOf(list) || !readsEntries(options)) return list;

    const backwards = isGiven(options.args?.last);
    const [added, end] = backwards ? [before, previous] : [after, next];
    const span = [start, ...added].reduce((sum, { size }) => sum + (size ?? DEFAULT_SIZE), 0);
    // Something has brought only the first page back, or a page came for a cursor that no longer ends the list.
    if (span < wanted && entriesOf(list)!.length >= span && hasMore(list, backwards) !== false) return undefined;
    if (span > (stored.size ?? DEFAULT_SIZE)) noteLoaded(options, options.storage, span);
    if (end) noteEnd(options, end, span);
    return list;
  },
};
