import { createHash } from 'node:crypto';
import { StemmaError } from '../../../core/errors/stemma-error';
import { encodeCursor } from '../../../core/lists/cursor';
import type { SortKey } from '../../../core/sql/sort-keys';
import { tryCursor } from '../../shared/try-cursor';
import type { OutlineRequest } from './outline-request';

// An entry's place is its whole path, which is too long for a cursor: a page of a deep chain would hold 10,000 paths of
// 10,000 records. So a cursor has the entry's parent, and the next page finds the path again by walking up from there.
// A fingerprint of the path tells whether it is still the same one.

/** What all the entries under one parent have in common. */
export interface OutlineBranch {
  depth: number;
  parent: string | null;
  /** Where the path came through another parent than the primary one: `depth:index,` for each such record. */
  detours: string;
  /** Of the start, and of the id and sort keys of every record above. */
  fingerprint: string;
}

/** The place of one entry. */
export interface OutlinePlace extends OutlineBranch {
  id: string;
  keys: (string | null)[];
}

const digest = (...parts: (string | null)[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 11);

/** The branch of the entries at depth 0. */
export function topBranch(owner: string): OutlineBranch {
  return { depth: 0, parent: null, detours: '', fingerprint: digest(owner) };
}

/** The branch under an entry of `above`. `parentIndex` says which of that entry's parents it stands under. */
export function branchUnder(above: OutlineBranch, id: string, keys: string | null, parentIndex: number): OutlineBranch {
  return {
    depth: above.depth + 1,
    parent: id,
    detours: parentIndex === 0 ? above.detours : `${above.detours}${above.depth}:${parentIndex},`,
    fingerprint: digest(above.fingerprint, id, keys),
  };
}

function cursorName({ roots, children }: OutlineRequest): string {
  return `outline ${(roots ?? children).window.cursorName}`;
}

/** `keys` is a JSON array. */
export function encodePlace(request: OutlineRequest, branch: OutlineBranch, id: string, keys: string): string {
  const { depth, parent, detours, fingerprint } = branch;
  const values = [fingerprint, id, ...(JSON.parse(keys) as (string | null)[])];
  return depth === 0
    ? encodeCursor(`${cursorName(request)} top`, values)
    : encodeCursor(cursorName(request), [String(depth), parent, detours, ...values]);
}

export function decodePlace(request: OutlineRequest, cursor: string): OutlinePlace {
  const [text, id]: SortKey[] = [{ type: 'text' }, { type: request.shape.node.id.type }];
  const name = cursorName(request);
  const top = tryCursor(cursor, `${name} top`, [text, id, ...(request.roots?.window.sortKeys ?? [])]);
  if (top) return { depth: 0, parent: null, detours: '', fingerprint: top[0]!, id: top[1]!, keys: top.slice(2) };

  const below = tryCursor(cursor, name, [text, id, text, text, id, ...request.children.window.sortKeys]);
  const [depth, parent, detours, fingerprint, entry, ...keys] = (below ?? []) as string[];
  if (below && /^[1-9]\d{0,8}$/.test(depth) && detours.replace(/\d{1,9}:\d{1,9},/g, '') === '')
    return { depth: Number(depth), parent, detours, fingerprint, id: entry, keys };
  throw new StemmaError('BAD_USER_INPUT', 'The cursor does not come from this field in this order.');
}

export function lostPlace(): StemmaError {
  return new StemmaError(
    'BAD_USER_INPUT',
    'The cursor has no place in this outline: a record above its entry has moved or is gone, or it comes from the ' +
      'outline of another record. Read the outline from its start.',
  );
}
