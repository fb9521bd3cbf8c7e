import { shareOf } from '../code-text';
import {
  adoptByRanges,
  findRanges,
  linkByPrefix,
  paddedDigits,
  paddedStems,
  withoutSeparators,
  type ParentIndexes,
} from './code-schemes';

/** The hierarchy that a list's codes spell. */
export interface CodeTree {
  parents: ParentIndexes;
  /** False where the same codes could well be a flat list's. */
  isSure: boolean;
}

/**
 * Finds the hierarchy in codes, given in file order: in their dots, their prefixes or their trailing zeros, under
 * ranges and under lettered sections. Ids that merely count have prefixes too (1, 10, 100), so each scheme must show
 * evidence. `forced` does without it.
 */
export function findCodeTree(codes: string[], forced = false): CodeTree | undefined {
  if (codes.length < 2) return undefined;
  const ranges = findRanges(codes);
  const isRange = new Set(ranges.map(({ index }) => index));
  const plain = codes.flatMap((_, index) => (isRange.has(index) ? [] : index));
  const sections = findSections(codes, plain);
  const inner = plain.filter((index) => !sections.has(index));
  // Data frames write 11 as 11.0, and outlines often end each number with a dot.
  const ending = codes.every((code) => /^\d+\.0$/.test(code)) ? /\.0$/ : /\.$/;
  const innerCodes = inner.map((index) => codes[index].replace(ending, ''));
  const found =
    inner.length < 2 ? undefined : (byPrefix(innerCodes, forced, ranges.length > 0) ?? byPadding(innerCodes, forced));

  const parents = codes.map(() => -1);
  found?.parents.forEach((parent, at) => (parents[inner[at]] = parent < 0 ? -1 : inner[parent]));
  adoptByRanges(codes, parents, ranges);
  const inRanges = parents.filter((parent) => isRange.has(parent)).length;

  // Sections say nothing of their children's codes, so only the order of the rows links them.
  const filled = [...sections].filter((index) => index + 1 < codes.length && !sections.has(index + 1));
  const hasSections =
    filled.length >= 0.6 * sections.size && sections.has(0) && (found !== undefined || filled.length > 1 || forced);
  for (let index = 0, section = -1; hasSections && index < codes.length; index++) {
    if (sections.has(index)) section = index;
    else if (parents[index] < 0) parents[index] = section;
  }
  if (parents.every((parent) => parent < 0)) return undefined;
  return { parents, isSure: found?.isSure ?? (hasSections || inRanges > codes.length / 2) };
}

/** Letters or Roman numerals that start no other code, in a list whose other top codes have digits. */
function findSections(codes: string[], among: number[]): Set<number> {
  const lettered = among.filter((index) => /^[A-Z]{1,5}$/i.test(codes[index]));
  if (lettered.length === 0) return new Set();
  // In "I, A00, A01, II, C00, ... I10", the chapter I is no parent of I10.
  const starts = new Set(lettered.map((index) => codes[index]));
  const others = codes.filter((code) => /\d/.test(code));
  const continued = shareOf(
    others,
    (code) => starts.has(/^[A-Z]+/i.exec(code)?.[0] ?? '') || starts.has(code.slice(0, 2)),
  );
  return new Set(others.length > 0 && continued < 0.5 ? lettered : []);
}

/** `01.1` under `01`, and `111` under `11`. */
function byPrefix(codes: string[], forced: boolean, hasRanges: boolean): CodeTree | undefined {
  const dotted = linkByPrefix(codes, true);
  // Tariffs move their dots, as in 01.01 and 0101.21. In an outline, 1.11 and 11.1 differ in nothing else.
  const compact = codes.map(withoutSeparators);
  const spelled = linkByPrefix(codes);
  const squeezed = linkByPrefix(compact);
  const movesDots =
    new Set(compact).size === new Set(codes).size &&
    squeezed.some((parent, index) => (compact[parent]?.length ?? 0) > (compact[spelled[index]]?.length ?? 0));
  const longest = movesDots ? squeezed : spelled;

  const extended = codes.flatMap((_, index) => (longest[index] === dotted[index] ? [] : index));
  const separated = codes.flatMap((code, index) => (code === compact[index] ? [] : index));
  const hasDots = shareOf(separated, (index) => dotted[index] >= 0) >= (forced ? Number.MIN_VALUE : 0.6);
  const coverage = hasDots ? coverageByShape(codes, extended) : coverageByLength(compact, longest, hasRanges);
  const evidence = extended.length === 0 ? 'none' : weighExtensions(codes, longest, extended, coverage);
  if (evidence === 'sure' || (forced && extended.length > 0 && !hasDots)) return { parents: longest, isSure: true };
  if (hasDots) return { parents: dotted, isSure: true };
  return evidence === 'some' ? { parents: longest, isSure: false } : undefined;
}

/** Judges the links in which a child adds to its parent's code with no separator, as `111` does to `11`. */
function weighExtensions(
  codes: string[],
  parents: ParentIndexes,
  children: number[],
  coverage: number,
): 'sure' | 'some' | 'none' {
  const firstAdded = new Map<number, string>();
  for (const child of children) {
    const added = withoutSeparators(codes[child]).slice(withoutSeparators(codes[parents[child]] ?? '').length);
    if (!(firstAdded.get(parents[child])! < added)) firstAdded.set(parents[child], added);
  }
  const known = new Set(codes);
  if (shareOf([...firstAdded.keys()], (parent) => isCountedUpTo(`${codes[parent]}0`, known)) > 0.2) return 'none';
  // In a real list a parent's children are numbered from 0 or 1. Ids that start with another by chance are not.
  if (shareOf([...firstAdded], ([parent, added]) => !/\d$/.test(codes[parent]) || !/^[2-9]/.test(added)) < 0.6)
    return 'none';
  // Nor do they leave many gaps, though the last is often 9, for "other".
  const areNumbers = codes.every((code) => /^[1-9]\d*$/.test(code));
  const isNext = (child: number): boolean => /[019]$/.test(codes[child]) || known.has(String(Number(codes[child]) - 1));
  if (areNumbers && children.length >= 8 && shareOf(children, isNext) < 0.75) return 'none';

  if (coverage >= 0.65 && isInTreeOrder(parents)) return 'sure';
  if (coverage >= 0.9 && children.length >= (areNumbers ? 20 : 3)) return 'sure';
  return coverage >= (areNumbers ? 0.8 : 0.5) && children.length >= 3 ? 'some' : 'none';
}

/** Of the codes that are longer than the shortest, the share whose parent is of the next shorter length. */
function coverageByLength(compact: string[], parents: ParentIndexes, hasRanges: boolean): number {
  const lengths = [...new Set(compact.map(({ length }) => length))].sort((a, b) => a - b);
  // A range stands in for the parents of the codes in it.
  const expected = [...compact.keys()].filter(
    (index) => compact[index].length > lengths[0] && !(hasRanges && parents[index] < 0),
  );
  return shareOf(
    expected,
    (index) => compact[parents[index]]?.length === lengths[lengths.indexOf(compact[index].length) - 1],
  );
}

/** In a list with dots, `01.11` is under `01.1` only if nearly all codes of its shape have such a parent. */
function coverageByShape(codes: string[], children: number[]): number {
  const shapeOf = (code: string): string => code.replace(/[A-Za-z0-9]/g, 'x');
  const shapes = new Set(children.map((child) => shapeOf(codes[child])));
  return children.length / (codes.filter((code) => shapes.has(shapeOf(code))).length || 1);
}

/** `11-1010` under `11-1000` under `11-0000`. */
function byPadding(codes: string[], forced: boolean): CodeTree | undefined {
  const digits = paddedDigits(codes);
  if (!digits) return undefined;
  const parents = linkByPrefix(paddedStems(digits));
  const linked = countLinks(parents);
  if (linked === 0) return undefined;
  if (forced) return { parents, isSure: true };

  const known = new Set(digits);
  const round = digits.filter((code) => code.endsWith('0'));
  const above = [...new Set(parents)].filter((parent) => parent >= 0);
  const isCounted =
    shareOf(round, (code) => isCountedUpTo(code, known)) > 0.8 ||
    shareOf(above, (parent) => isCountedUpTo(digits[parent], known)) > 0.3;
  if (isCounted || linked < 0.5 * codes.length) return undefined;
  // Ledgers number their accounts 1000, 1010, 1100 whether or not one holds the other, so short codes prove little.
  const hasThreeLevels = above.some((parent) => parents[parent] >= 0);
  if (!hasThreeLevels && linked < 3) return undefined;
  return { parents, isSure: hasThreeLevels && withoutSeparators(codes[0]).length > 4 };
}

/** Whether a code that ends in 0 is there together with the number before it, as 20 is with 19 in a list that counts. */
function isCountedUpTo(code: string, known: Set<string>): boolean {
  const [, start, number] = /^(.*?)(\d{1,15})$/s.exec(code) ?? [];
  if (number === undefined || !known.has(code)) return false;
  const before = String(Number(number) - 1);
  return known.has(start + before) || known.has(start + before.padStart(number.length, '0'));
}

/** Whether nearly every child comes right after its parent or after another of that parent's descendants. */
function isInTreeOrder(parents: ParentIndexes): boolean {
  let inOrder = 0;
  parents.forEach((parent, index) => {
    let above = index - 1;
    while (above >= 0 && above !== parent) above = parents[above];
    if (above >= 0) inOrder++;
  });
  return inOrder >= 0.9 * countLinks(parents);
}

export function countLinks(parents: ParentIndexes): number {
  return parents.reduce((count, parent) => count + (parent < 0 ? 0 : 1), 0);
}
