import type { ColumnDescription, Row } from '../../database/statement';
import type { Parameters } from '../sql';
import type { Table } from '../table';
import type { View } from '../view';

/** How a source's SQL refers to the record whose list it is. */
export const OWNER = 'owner.id';

/** A query for some of a list's entries. The pager adds the filter, the cursor, the order and the limit. */
export interface Branch {
  from: string;
  where?: string;
  /** The entry's primary key. */
  id: string;
  /** The default order. Together they are unique within the list. */
  keys: string[];
  /** Values for the edge. */
  extras?: string[];
  /** Whether `from` has the entry's own table already, as `r`. */
  hasRecord?: boolean;
}

/** The keys of cursors, as SQL. */
export interface KeyRange {
  after?: string[];
  before?: string[];
}

/** How many rows a page takes, as SQL, and from which end. */
export interface PageExtent {
  rows: string;
  backward: boolean;
}

export interface ListSource {
  /** Common table expressions, without the words `with recursive`. */
  with?: string[];
  branches: Branch[];
  /** A FROM item. The branches run once for each of its rows, each cut to the page, and are then merged. */
  each?: string;
  /** The first key as a column of `each`, if `each` can be read in that order and left early. */
  leadingKey?: string;
  /** Takes the place of `each`, and adds a condition, for the entries from `after` to `before`. Only an index hint. */
  narrow?(range: KeyRange, page?: PageExtent): { each: string; where: string };
  distinct?: boolean;
  /** The rows come lazily in the order of the first key, so that a page can leave the rest unread. */
  streamed?: boolean;
  /** The source has applied `matches` itself. */
  filtered?: boolean;
  /** Turns a cursor's keys into today's, where an entry's keys change as others come and go. */
  rebase?(keys: string[]): string[];
}

/** What a source may know of the request, all as SQL. */
export interface ListContext {
  parameters: Parameters;
  view: View;
  /** The filter as a condition on `r`. */
  matches?: string;
  /** The filter has a name that the index can search, and the statement has the CTE `found`. */
  searchesName: boolean;
  /** The number of rows wanted, if they are simply the first ones of the whole list and nothing is counted. */
  firstRows?: () => string;
}

/** Reads the extras, which start at `offset`. */
export type ExtrasReader<T> = (columns: ColumnDescription[], offset: number) => (row: Row) => T;

/** A kind of list: children, ancestors, history. */
export interface List {
  /** Ties cursors to this kind of list. */
  name: string;
  /** The type of `OWNER`. Unset for a list at the root of a query. */
  ownerType?: string;
  keyTypes: string[];
  /** Entries are records of a table, or values made from the extras. */
  node: Table | ExtrasReader<object>;
  /** The edge's fields beside `cursor` and `node`. */
  edge?: ExtrasReader<object>;
  /** Two owners seldom have an entry in common, as with children but not with parents. */
  seldomShared?: boolean;
  source(context: ListContext): ListSource;
  /**
   * Where many owners have the same list: a query over `owners`, a FROM item `owner(id, n)`, for the id of one owner of
   * each kind and the `n` of all of that kind, joined by commas.
   */
  representatives?(owners: string, view: View): string;
}
