import { StemmaError } from '../errors/stemma-error';
import type { Catalog } from '../metadata/catalog';
import { Table } from '../metadata/table';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../operation/limits';
import { questionsOf, type SortInput } from '../questions/questions';
import { ageKeys, byRelevance, parseSort, sortBy, type RecordKey, type Sort } from '../questions/sort';
import { both, columnTest, parseWhere, type Where, type WhereInput } from '../questions/where';
import type { SearchArgs } from '../schema/connection';
import { Order } from '../schema/input-types';
import type { SortKey } from '../sql/sort-keys';
import { decodeSortKeys } from './cursor';
import type { List } from './list';

/** The part of a list that a field asks for. */
export interface Window {
  /** Infinity for a field that is not paged. */
  size: number;
  /** Taken from the end. */
  backward: boolean;
  where?: Where;
  /** The keys that come from each entry's record, if the list is not simply in its own order. */
  recordKeys?: RecordKey[];
  /** Whether the list's own sort keys are among the keys, after those. */
  hasOwnKeys: boolean;
  /** All keys, as cursors hold them. */
  sortKeys: SortKey[];
  after?: (string | null)[];
  before?: (string | null)[];
  /** What cursors of this list in this order are marked with. */
  cursorName: string;
}

/** The arguments that a paged field can have. */
export interface ListArgs extends SearchArgs {
  where?: WhereInput | null;
  sort?: SortInput[] | null;
}

export function plainWindow(list: List, size: number): Window {
  const sortKeys = list.sortKeyTypes.map((type) => ({ type }));
  return { size, backward: false, hasOwnKeys: true, sortKeys, cursorName: list.name };
}

export function parseWindow(catalog: Catalog, list: List, args: ListArgs): Window {
  const { first, last, after, before } = args;
  if (first != null && last != null) throw new StemmaError('BAD_USER_INPUT', 'Give `first` or `last`, not both.');
  const window = plainWindow(
    list,
    last != null ? pageSize(last, 'last') : pageSize(first ?? DEFAULT_PAGE_SIZE, 'first'),
  );
  window.backward = last != null;
  if (list.node instanceof Table) {
    window.where = whereIn(catalog, list.node, args);
    putInOrder(window, list, list.node, sortIn(list.node, args));
  }
  if (after != null) window.after = decodeSortKeys(after, window.cursorName, window.sortKeys);
  if (before != null) window.before = decodeSortKeys(before, window.cursorName, window.sortKeys);
  return window;
}

/** `filter` is an older spelling of two tests. */
function whereIn(catalog: Catalog, table: Table, { where, filter }: ListArgs): Where | undefined {
  if (!where && !filter) return undefined;
  const parts = [
    parseWhere(catalog, table, where),
    filter?.name && columnTest(catalog, table, table.trait('name'), { contains: filter.name }),
    filter?.attributes &&
      columnTest(catalog, table, table.trait('attributes'), { path: [], contains: filter.attributes }),
  ];
  return both(parts.filter((part) => !!part) as Where[]);
}

/** `orderBy` is an older spelling of a sort by name. */
function sortIn(table: Table, { sort, orderBy: order }: ListArgs): Sort | undefined {
  if (!order || order === Order.DEFAULT) return parseSort(table, sort);
  if (sort?.length) throw new StemmaError('BAD_USER_INPUT', 'Give `sort` or `orderBy`, not both.');
  return sortBy(table, [{ column: table.trait('name'), descending: order === Order.NAME_DESC }]);
}

/** Without a sort of the client's, a search puts its best matches first, and equal ones keep the list's order. */
function putInOrder(window: Window, list: List, table: Table, asked: Sort | undefined): void {
  const search = asked ? undefined : window.where?.search;
  const defaultSort = list.takesDefaultSort ? questionsOf(table).defaultSort : undefined;
  const sort = asked ?? (defaultSort && sortBy(table, defaultSort));
  if (!sort && search === undefined) return;
  const sorts = [search === undefined ? undefined : byRelevance(table, search), sort].filter((part) => !!part);
  window.recordKeys = [...sorts.flatMap(({ keys }) => keys), ...(sort ? ageKeys(table, sort) : [])];
  window.hasOwnKeys = !sort || !!list.repeatsRecords;
  window.sortKeys = [...window.recordKeys, ...(window.hasOwnKeys ? window.sortKeys : [])];
  window.cursorName = [list.name, ...sorts.map(({ name }) => name)].join(' ');
}

export function pageSize(size: number, argument: string): number {
  if (size < 0) throw new StemmaError('BAD_USER_INPUT', `\`${argument}\` cannot be negative.`);
  if (size > MAX_PAGE_SIZE) throw new StemmaError('LIMIT_EXCEEDED', `\`${argument}\` may be ${MAX_PAGE_SIZE} at most.`);
  return size;
}
