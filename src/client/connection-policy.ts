// Each page is cached on its own, and a read joins its page to those that were fetched from its cursors. Merging all
// pages into one entry, as Apollo's relayStylePagination does, would answer `last: 5` with the page of `first: 5`.
import type { FieldFunctionOptions, FieldPolicy } from '@apollo/client/cache';
import { joinPages, mergePage, type Page } from './page';
import { storeKey } from './store-key';
import { invalidationCount } from './tracking';

type Args = Record<string, unknown>;

/** Marks a read that wants one stored page as it is. It is never sent to the server. */
const singlePage = '__singlePage';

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

/** The pages that `fetchMore` added on one side of `start`, nearest first. */
function follow(start: Page, side: 'after' | 'before', options: FieldFunctionOptions): Page[] {
  const { fieldName, field, readField } = options;
  const listArgs = { ...options.args, first: null, after: null, last: side === 'before' ? 1 : null, before: null };
  const selected = (['nodes', 'edges'] as const).filter((name) =>
    field?.selectionSet?.selections.some((selection) => 'name' in selection && selection.name.value === name),
  );
  const pages: Page[] = [];
  const seen = new Set<string>();
  for (let page = start; ;) {
    const cursor =
      side === 'after'
        ? (page.pageInfo?.endCursor ?? page.edges?.at(-1)?.cursor)
        : (page.pageInfo?.startCursor ?? page.edges?.[0]?.cursor);
    if (!cursor || seen.has(cursor)) return pages;
    seen.add(cursor);
    const next = readField({ fieldName, args: { ...listArgs, [side]: cursor, [singlePage]: true } }) as
      Page | undefined;
    if (!next || next.writtenAt < start.writtenAt || selected.some((name) => !next[name])) return pages;
    pages.push((page = next));
  }
}

export const connectionPolicy: FieldPolicy<Page> = {
  // A continuing page is stored without its size, so that it can be found from the cursor alone.
  keyArgs(given, { fieldName }) {
    const args: Args = { ...given, [singlePage]: null };
    return storeKey(fieldName, continues(args) ? { ...args, first: null, last: null } : args);
  },

  merge(existing, incoming, { args, cache }) {
    const size = sizeOf(args);
    const invalidations = invalidationCount(cache);
    const merged = existing?.size === size ? mergePage(existing, incoming) : undefined;
    // A first page that comes again unchanged, for another query, keeps the pages that continue it. Not so after
    // a change: it may have dropped a field from one of their records, which this response does not bring back.
    if (merged?.invalidations === invalidations && !continues(args ?? {})) return merged;
    return { ...(merged ?? incoming), size, invalidations, writtenAt: ++clock };
  },

  read(page, options) {
    if (!page || options.args?.[singlePage]) return page;
    if (page.size !== sizeOf(options.args)) return undefined;
    // A cache restored from a server-side render brings the numbers of another clock.
    clock = Math.max(clock, page.writtenAt);
    return joinPages([...follow(page, 'before', options).reverse(), page, ...follow(page, 'after', options)]);
  },
};
