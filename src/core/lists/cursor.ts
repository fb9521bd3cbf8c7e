import { StemmaError } from '../errors/stemma-error';
import { fitsType } from '../metadata/column';

/** A cursor holds the sort keys of its entry, so it stays good when entries come and go. */
export function encodeCursor(list: string, keys: (string | null)[]): string {
  return Buffer.from(JSON.stringify([list, ...keys])).toString('base64url');
}

export function decodeCursor(cursor: string, list: string, sortKeyTypes: string[]): string[] {
  const [name, ...keys] = parse(cursor);
  const fits = (key: unknown, index: number): key is string =>
    typeof key === 'string' && fitsType(sortKeyTypes[index], key);
  if (name === list && keys.length === sortKeyTypes.length && keys.every(fits)) return keys;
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
