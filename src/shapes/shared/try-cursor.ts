import { StemmaError } from '../../core/errors/stemma-error';
import { decodeSortKeys } from '../../core/lists/cursor';
import type { SortKey } from '../../core/sql/sort-keys';

/** A cursor's keys, or undefined if it is not of this form: for fields whose cursors have several forms. */
export function tryCursor(cursor: string, list: string, keys: SortKey[]): (string | null)[] | undefined {
  try {
    return decodeSortKeys(cursor, list, keys);
  } catch (error) {
    if (error instanceof StemmaError) return undefined;
    throw error;
  }
}
