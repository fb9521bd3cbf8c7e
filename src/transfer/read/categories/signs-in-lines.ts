import { quote } from '../../report';
import { shareOf } from '../code-text';

const MARK = /^(([*=+>.–—-] ?)+(?=\S)|\(?([IVX]+|[A-Za-z]|\d+)[.)]\s)/;

/** A dash, star or number before a name, where names differ in such marks as the levels of an outline do. */
export function findLevelMark(names: string[]): string | undefined {
  const marks = names.map((name) => MARK.exec(name)?.[0].trim() ?? '');
  // 1. 2. 3. are one kind of mark, which only counts the lines.
  const kinds = marks.map((mark) =>
    mark
      .replace(/\d+/, '1')
      .replace(/[A-Z]+/, 'A')
      .replace(/[a-z]/, 'a'),
  );
  return shareOf(marks, Boolean) > 0.3 && new Set(kinds).size > 1 ? marks.find(Boolean) : undefined;
}

/** A doubt about a list of one level whose lines seem to hold more than a name. */
export function signOfParts(names: string[], hasCodes: boolean): string | undefined {
  if (hasCodes)
    return 'The list is read as flat, but its codes may show levels. If so, read it as a table, with --separator and --code-column; if not, use --path-separator none.';
  const mark = findLevelMark(names);
  if (mark !== undefined)
    return `The list is read as flat, but marks such as ${quote(mark)} before the names may show levels. If so, indent the lines instead; if not, use --path-separator none.`;
  const hasCells = names.length > 3 && shareOf(names, (name) => /\S(\t| {3})\s*\S|[;|:\\]|,\S/.test(name)) > 0.5;
  return hasCells
    ? `Each line is read as one name, such as ${quote(names[1])}. If it has parts, use --path-separator, --key-separator or --separator; if not, --path-separator none.`
    : undefined;
}

/** A doubt about paths of two steps, many of which start where another ends. */
export function signOfPairs(paths: string[][]): string | undefined {
  if (!paths.every((path) => path.length === 2)) return undefined;
  const children = new Set(paths.flatMap(([parent, child]) => (parent === child ? [] : child)));
  const parents = [...new Set(paths.map(([parent]) => parent))];
  const twice = parents.filter((name) => children.has(name));
  if (twice.length <= 0.3 * parents.length) return undefined;
  return `Each line is read as a path from a root, so ${quote(twice[0])} is made twice. If the lines are pairs, save them as CSV under the header parent,child; if not, confirm with --path-separator.`;
}
