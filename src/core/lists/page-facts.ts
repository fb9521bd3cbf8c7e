import { factOf, hasPlainId, tableFacts, type ListFacts } from '../footprint/facts';
import type { Footprint } from '../footprint/footprint';
import { Table } from '../metadata/table';
import type { PageQuery } from './page-query';

/** A test, a sort or a total also rests on the records that a page does not show, so those have no facts. */
export function factsOf({ list, window, stats }: PageQuery): ListFacts | undefined {
  const isPlain = !window.where && !window.recordKeys && !stats;
  return isPlain && list.node instanceof Table && hasPlainId(list.node) ? list.facts : undefined;
}

/** What a batch of pages fetched. */
export interface FetchedPages {
  ownerIds: (string | null)[];
  /** The ids of the entries of each page that has rows, and how many owners share it. */
  pages: { ids: string[]; owners: number }[];
  /** The most rows that a page could have. */
  rowLimit: number;
}

/** Adds the facts that these pages rest on. Gives false, and adds none, if those would not be enough. */
export function addPageFacts(footprint: Footprint, query: PageQuery, fetched: FetchedPages): boolean {
  const { shared = [], ofOwner, ofEntry, isLookUp } = factsOf(query)!;
  const { ownerIds, pages, rowLimit } = fetched;
  const owners = ownerIds.filter((id) => id !== null);
  const isCut = (): boolean =>
    rowLimit === 0 || !!query.window.after || !!query.window.before || pages.some(({ ids }) => ids.length >= rowLimit);
  if (ofEntry !== undefined && isCut()) return false;
  if (isLookUp && pages.reduce((sum, page) => sum + page.owners, 0) < owners.length) return false;

  const { row, unnamed } = tableFacts(query.list.node as Table);
  for (const fact of [...shared, unnamed]) footprint.add(fact);
  if (ofOwner !== undefined) for (const id of owners) footprint.add(factOf(id, ofOwner));
  for (const { ids } of pages) {
    for (const id of ids) {
      footprint.add(factOf(id, row));
      if (ofEntry !== undefined) footprint.add(factOf(id, ofEntry));
    }
  }
  return true;
}
