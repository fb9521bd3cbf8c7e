import { StemmaError } from '../errors/stemma-error';
import { fitsType } from '../metadata/column';
import type { SortKey } from '../sql/sort-keys';

/** A cursor holds the sort keys of its entry, so it stays good when entries come and go. */
export function encodeCursor(list: string, keys: (string | null)[]): string {
  return Buffer.from(JSON.stringify([list, ...keys])).toString('base64url');
}

export function decodeCursor(cursor: string, list: string, sortKeyTypes: string[]): string[] {
  return decodeSortKeys(
    cursor,
    list,
    sortKeyTypes.map((type) => ({ type })),
  ) as string[];
}

/** Like `decodeCursor`, where keys may be nullable. */
export function decodeSortKeys(cursor: string, list: string, keys: SortKey[]): (string | null)[] {
  const [name, ...values] = parse(cursor);
  const fits = (value: unknown, index: number): value is string | null =>
    value === null ? !!keys[index].nullable : typeof value === 'string' && fitsType(keys[index].type, value);
  if (name === list && values.length === keys.length && values.every(fits)) return values;
  throw new StemmaError('BAD_USER_INPUT', 'The cursor does not come from this field in this order.');
}

function parse(cursor: string): unknown[] {
  try {
    const parts: unknown = JSON.parse(Buffer.from(cursor, 'base64url').toString());
    return Array.isArray(parts) ? parts : [];
  } catch {
    return [];
  }
}
