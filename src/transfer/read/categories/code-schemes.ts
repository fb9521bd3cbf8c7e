import { shareOf } from '../code-text';

/** For each code, the index of its parent among the codes; -1 for none. */
export type ParentIndexes = number[];

const SEPARATOR = /[.\-_/: ]/;
const SEPARATORS = new RegExp(SEPARATOR, 'g');

export const withoutSeparators = (code: string): string => code.replace(SEPARATORS, '');

/** What stands before a code's last separator: `FR` of `FR-ARA`. Empty if it has none. */
export function groupOf(code: string): string {
  return /^(.+)[.\-_/: ][^.\-_/: ]+$/.exec(code)?.[1] ?? '';
}

/** Each stem goes under the longest other stem that it starts with. */
export function linkByPrefix(stems: string[], onlyAtSeparators = false): ParentIndexes {
  const indexes = new Map<string, number>();
  stems.forEach((stem, index) => indexes.has(stem) || indexes.set(stem, index));
  return stems.map((stem) => {
    for (let length = Math.min(stem.length - 1, 64); length > 0; length--) {
      const parent = onlyAtSeparators && !SEPARATOR.test(stem[length]) ? undefined : indexes.get(stem.slice(0, length));
      if (parent !== undefined) return parent;
    }
    return -1;
  });
}

/**
 * Codes of one width that are filled up with zeros, as `11-0000`, `11-1000` and `11-1010` are, without separators
 * and without a check digit such as that of `03111000-2`. Undefined for any other codes.
 */
export function paddedDigits(codes: string[]): string[] | undefined {
  const hasCheckDigit = codes.every((code) => /^\d{6,}-\d$/.test(code));
  const digits = codes.map((code) => withoutSeparators(hasCheckDigit ? code.slice(0, -2) : code));
  const { length } = digits[0];
  if (length < 3 || !digits.every((code) => code.length === length && /^[A-Z]{0,3}\d+$/.test(code))) return undefined;
  // Zeros that every code ends in mark no level.
  let width = length;
  while (width > 1 && digits.every((code) => code[width - 1] === '0')) width--;
  return digits.map((code) => code.slice(0, width));
}

/** Takes the filling off padded codes. A zero that belongs to a level stays, as in the `30` of `30100000`. */
export function paddedStems(digits: string[]): string[] {
  const bare = digits.map((code) => code.replace(/(?<=.)0+$/, ''));
  const links = linkByPrefix(bare);
  const rootLengths = bare.filter((_, index) => links[index] < 0).map(({ length }) => length);
  const top = shareOf(rootLengths, (length) => length === 2) >= 0.5 ? 2 : 1;
  const single = bare.map((stem) => stem.padEnd(top, '0'));

  // Some lists give each level two digits. That shows in children such as 101015-01, which start with a zero.
  const steps = linkByPrefix(single).flatMap((parent, index) =>
    parent < 0 ? [] : [{ from: single[parent].length, added: single[index].slice(single[parent].length) }],
  );
  const inPairs = shareOf(steps, ({ from, added }) => added.length > 2 || (from % 2 === 0 && added[0] === '0')) > 0.15;
  return inPairs ? bare.map((stem) => stem.padEnd(stem.length + (stem.length % 2), '0')) : single;
}

/** Puts codes without a parent under the narrowest range that holds them, such as `31-33` or `A00-B99`. */
export function adoptByRanges(codes: string[], parents: ParentIndexes, ranges: CodeRange[]): void {
  const own = new Map(ranges.map((range) => [range.index, range]));
  // Of two ranges that hold a code, the inner one starts later or ends earlier.
  const innerFirst = ranges.toSorted((a, b) => (a.low === b.low ? (a.high < b.high ? -1 : 1) : a.low > b.low ? -1 : 1));
  codes.forEach((code, index) => {
    if (parents[index] >= 0) return;
    const { low, high } = own.get(index) ?? { low: code, high: code };
    const holder = innerFirst.find(
      (range) =>
        codes[range.index] !== code &&
        low.length >= range.low.length &&
        range.low <= low &&
        high.slice(0, range.high.length) <= range.high,
    );
    if (holder) parents[index] = holder.index;
  });
}

export interface CodeRange {
  index: number;
  low: string;
  high: string;
}

const MOST_RANGES = 2000;

/** `01-02` may also be the second child of `01`, or an id like any other. Ranges are few, and none runs backwards. */
export function findRanges(codes: string[]): CodeRange[] {
  const known = new Set(codes);
  const ranges = codes.flatMap((code, index) => {
    const [, low, high] = /^([A-Z]?\d\w*)\s?[-–]\s?([A-Z]?\d\w*)$/.exec(code) ?? [];
    return low !== undefined && low.length === high.length ? [{ index, low, high }] : [];
  });
  const isRange = ({ low, high }: CodeRange): boolean => (/^\d/.test(low) ? low < high && !known.has(low) : true);
  return ranges.length <= MOST_RANGES && ranges.every(isRange) ? ranges : [];
}
