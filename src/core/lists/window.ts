import { StemmaError } from '../errors/stemma-error';
import { Table } from '../metadata/table';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../operation/limits';
import type { SearchArgs } from '../schema/connection';
import { Order, type Filter } from '../schema/input-types';
import { decodeCursor } from './cursor';
import type { List } from './list';

/** The part of a list that a field asks for. */
export interface Window {
  /** Infinity for a field that is not paged. */
  size: number;
  /** Taken from the end. */
  backward: boolean;
  order: Order;
  filter?: Filter;
  after?: string[];
  before?: string[];
  /** What cursors of this list in this order are marked with. */
  cursorName: string;
  sortKeyTypes: string[];
}

export function plainWindow(list: List, size: number): Window {
  return { size, backward: false, order: Order.DEFAULT, cursorName: list.name, sortKeyTypes: list.sortKeyTypes };
}

export function parseWindow(list: List, { first, last, after, before, filter, orderBy }: SearchArgs): Window {
  if (first != null && last != null) throw new StemmaError('BAD_USER_INPUT', 'Give `first` or `last`, not both.');
  const window = plainWindow(
    list,
    last != null ? pageSize(last, 'last') : pageSize(first ?? DEFAULT_PAGE_SIZE, 'first'),
  );
  window.backward = last != null;
  window.filter = filter ?? undefined;
  if (orderBy && orderBy !== Order.DEFAULT && list.node instanceof Table) {
    window.order = orderBy;
    window.cursorName = `${list.name} ${orderBy}`;
    window.sortKeyTypes = ['text', list.node.id.type];
  }
  if (after != null) window.after = decodeCursor(after, window.cursorName, window.sortKeyTypes);
  if (before != null) window.before = decodeCursor(before, window.cursorName, window.sortKeyTypes);
  return window;
}

function pageSize(size: number, argument: string): number {
  if (size < 0) throw new StemmaError('BAD_USER_INPUT', `\`${argument}\` cannot be negative.`);
  if (size > MAX_PAGE_SIZE) throw new StemmaError('LIMIT_EXCEEDED', `\`${argument}\` may be ${MAX_PAGE_SIZE} at most.`);
  return size;
}
