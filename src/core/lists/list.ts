import type { ColumnDescription, Row } from '../../database/statement';
import type { ListFacts } from '../footprint/facts';
import type { Catalog } from '../metadata/catalog';
import type { Class } from '../metadata/class';
import type { Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import type { Sets } from '../questions/where';
import { sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';

/** How a list's SQL refers to the record whose list it is. */
export const OWNER = sql`owner.id`;

/** A query for some of a list's entries. The pager adds the `where`, the cursor, the order and the limit. */
export interface Branch {
  from: Sql;
  where?: Sql;
  /** The entry's primary key. */
  id: Sql;
  /** The default order. Together they are unique within the list. */
  sortKeys: Sql[];
  /** Values for the edge. */
  extras?: Sql[];
  /** Whether `from` has the entry's own table already, as `r`. */
  hasRecord?: boolean;
}

/** The sort keys of two cursors. */
export interface KeyRange {
  after?: Sql[];
  before?: Sql[];
}

/** How many rows a page takes, and from which end. */
export interface PageExtent {
  rows: Sql;
  backward: boolean;
}

/** Where one owner's entries come from. */
export interface Entries {
  /** Common table expressions, without the words `with recursive`. */
  with?: Sql[];
  branches: Branch[];
  /** A FROM item. The branches run once for each of its rows, each cut to the page, and are then merged. */
  each?: Sql;
  /** The first sort key as a column of `each`, if `each` can be read in that order and left early. */
  leadingKey?: Sql;
  /**
   * Gives an `each` and a condition that keep to the entries in a range, so that an index can skip the others. The
   * pager still compares every entry with the cursors.
   */
  narrow?(range: KeyRange, page?: PageExtent): { each: Sql; where: Sql };
  /** Whether the branches can give a record more than once. */
  distinct?: boolean;
  /** Whether the rows come lazily in the order of the first sort key, so that a page can leave the rest unread. */
  streamed?: boolean;
  /** Whether the branches have applied `matches` themselves. */
  filtered?: boolean;
  /** Turns a cursor's sort keys into today's, where an entry's keys change as others come and go. */
  rebase?(sortKeys: Sql[]): Sql[];
}

/** What a list may know of the request. */
export interface ListContext {
  view: View;
  /** Takes the sets of any further condition that the list has, such as `through`. */
  sets: Sets;
  /** The `where` as a condition on `r`. */
  matches?: Sql;
  /** A query for the ids of records among which are all that match. A list of a whole table should start from these. */
  candidates?: Sql;
  /** Whether the `where` has a name that the index can search. The statement then has the CTE `found`. */
  searchesName: boolean;
  /** Whether the whole list is read anyway, for a count, a total or another order than its own. */
  readsAll: boolean;
  /** The number of rows wanted, if they are simply the first ones of the whole list and nothing is counted. */
  firstRows?: Sql;
}

/** Reads the extras, which start at `offset`. */
export type ExtrasReader<T> = (columns: ColumnDescription[], offset: number) => (row: Row) => T;

/** A kind of list: children, ancestors, history. It says where entries come from, and nothing of pages. */
export interface List {
  /** Ties cursors to this kind of list. */
  name: string;
  /** The type of `OWNER`. Unset for a list at the root of a query. */
  ownerType?: string;
  sortKeyTypes: string[];
  /** Entries are records of a table, or values made from the extras. */
  node: Table | ExtrasReader<object>;
  /** The edge's fields beside `cursor` and `node`. */
  edge?: ExtrasReader<object>;
  /** Whether two owners seldom have an entry in common, as with children but not with parents. */
  seldomShared?: boolean;
  /** Whether its order is only that of age, which the entity's `defaultSort` then replaces. */
  takesDefaultSort?: boolean;
  /** Whether a record can be in it more than once. */
  repeatsRecords?: boolean;
  /** Lets a cached page outlive changes to other rows of its tables. */
  facts?: ListFacts;
  entries(context: ListContext): Entries;
  /** For a look-up by a unique value: a query for the record's `id` alone. */
  soleId?(view: View): Sql;
  /**
   * For lists that many owners have alike, so that each is read once. Given the FROM item `owner(id, number)`, this is
   * a query with one row for each such group: the id of one member, and the numbers of all, joined by commas.
   */
  representatives?(owners: Sql, view: View): Sql;
  /**
   * For lists that are a group less the owner itself, as siblings are, so that each group is counted once. This is a
   * value that the owners of one group have in common, and null for an owner that is in none.
   */
  groupOf?(view: View): Sql;
}

/** What a field gives of its list: a connection, all of it (within the budget), or its first entry. */
export type Form = 'page' | 'all' | 'one';

/** Some properties of all the rows of a small table. */
export interface DictionarySource {
  entity: Class;
  properties: readonly string[];
}

/** A field whose list follows from its arguments and a dictionary alone, so that it can be fetched before its resolver runs. */
export interface Relation<Args = object> {
  form: Form;
  /** The small table that the list for these arguments is built from, if there is one. */
  dictionary?(args: Args): DictionarySource | undefined;
  /** `terms` are that table's rows. */
  list(catalog: Catalog, args: Args, terms: readonly object[]): List;
}

/** Reads extras that are columns of an entity, into an object with their properties' names. */
export function columnsReader(columns: Column[]): ExtrasReader<object> {
  return (described, offset) => {
    const readers = columns.map((column, index) => column.reader(described[offset + index].dataTypeID));
    return (row) => {
      const read = (text: string | null, index: number): unknown => (text === null ? null : readers[index](text));
      return Object.fromEntries(columns.map(({ name }, index) => [name, read(row[offset + index], index)]));
    };
  };
}
