import type { ImportKind, ImportOptions } from '../../import-options';
import { refuseManyRecords } from '../../import-limits';
import { isCodeFence } from '../../input/read-text';
import type { Report } from '../../report';
import type { ReadContext } from '../../record-source';
import { isCode, shareOf } from '../code-text';
import { isRelativeHeader } from '../people/find-relatives';
import { headerNames, normalizeHeader } from './header-names';
import { findLevels } from './find-levels';
import { cellText, SAMPLE_ROWS, type FileRow, type FileRows, type FileTable } from './file-table';

const TITLE_ROWS = 40;
const NUMBER = /^-?[\d.,]+$/;

/** How many of these cells are headers that mean something for this kind of file. */
export function countKnownHeaders(cells: string[], kind: ImportKind, options: ImportOptions): number {
  const names = cells.map(normalizeHeader);
  const chosen = Object.entries(options)
    .filter(([option]) => /Columns?$/.test(option))
    .flatMap(([, columns]) => String(columns).split(','))
    .filter((column) => !/^(\d+|none)$/.test(column) && names.includes(normalizeHeader(column)));
  const found = Object.values(headerNames[kind]).map((tiers) =>
    names.findIndex((name) => tiers.some((tier) => tier.test(name))),
  );
  const roles = [...new Set(found)].filter((column) => column >= 0);
  return chosen.length + roles.length + (kind === 'categories' ? findLevels(cells).length : 0);
}

/** Makes a table of the rows of a CSV file or a sheet, leaving out what stands above its header, and empty rows. */
export async function toTable(
  all: FileRows,
  typed: boolean,
  kind: ImportKind,
  context: ReadContext,
): Promise<FileTable> {
  const rest = filledRows(all, context.report);
  const first: FileRow[] = [];
  for (let next = await rest.next(); !next.done; next = await rest.next()) {
    if (first.push(next.value) >= SAMPLE_ROWS) break;
  }
  if (first.length === 0) throw new Error('The file is empty.');

  const { headerRow } = context.options;
  const { header, start } =
    headerRow === undefined ? findHeader(first, kind, context.options) : atLine(first, headerRow);
  context.report.readAs(header ? `header on line ${header.line}` : 'no header');
  const titles = header ? start - 1 : start;
  if (titles > 0) context.report.readAs(`${titles} title ${titles === 1 ? 'row' : 'rows'} skipped`);

  const named = header ? texts(header) : [];
  if (hasRowNames(named, first.slice(start))) named.unshift('');
  // Reports repeat the header on every page, and joined files at every seam.
  const isData = (row: FileRow): boolean =>
    named.length < 2 || named.some((name, column) => name !== cellText(row.cells[column]));
  const sample = first.slice(start).filter(isData);
  const width = sample.reduce((widest, row) => Math.max(widest, row.cells.length), 0);

  async function* rows(): AsyncGenerator<FileRow> {
    yield* sample;
    for await (const row of rest) if (isData(row)) yield row;
  }
  return { headers: header ? named : Array<string>(width).fill(''), hasHeader: !!header, typed, sample, rows: rows() };
}

/** R's write.table starts each row with its number, and gives that column no header. */
function hasRowNames(headers: string[], rows: FileRow[]): boolean {
  const isOneLonger = ({ cells }: FileRow): boolean =>
    cells.length === headers.length + 1 && cellText(cells.at(-1)) !== '';
  return rows.length > 0 && headers.map(normalizeHeader).some(isRelativeHeader) && rows.every(isOneLonger);
}

async function* filledRows(rows: FileRows, report: Report): AsyncGenerator<FileRow> {
  let count = 0;
  let last: FileRow | undefined;
  for await (const row of rows) {
    if (row.cells.every((cell) => cellText(cell) === '')) continue;
    if (row.cells.length === 1 && isCodeFence(cellText(row.cells[0]))) continue;
    refuseManyRecords(count++);
    if (last) yield last;
    last = row;
  }
  if (last && isTotal(last)) report.warn(last.line, 'the last row looks like a total', 'it is left out');
  else if (last) yield last;
}

function isTotal(row: FileRow): boolean {
  const [label, next, ...rest] = texts(row);
  const sums = rest.filter(Boolean);
  return /^(grand )?totals?:?$/i.test(label) && next === '' && sums.length > 0 && sums.every((sum) => NUMBER.test(sum));
}

interface Start {
  header?: FileRow;
  /** The index of the first row of data. */
  start: number;
}

function atLine(rows: FileRow[], line: number): Start {
  if (line === 0) return { start: 0 };
  const index = rows.findIndex((row) => row.line === line);
  if (index < 0) throw new Error(`--header-row ${line}: no row starts on that line.`);
  return { header: rows[index], start: index + 1 };
}

function findHeader(rows: FileRow[], kind: ImportKind, options: ImportOptions): Start {
  const top = rows.slice(0, TITLE_ROWS).map(texts);
  const firstWide = Math.max(
    0,
    top.findIndex((cells) => cells.filter(Boolean).length > 1 && !cells[0].startsWith('#')),
  );
  const scores = top.map((cells) => countKnownHeaders(cells, kind, options));
  const best = scores.indexOf(Math.max(...scores));
  // Two known words in a row make it the header. A single one may be chance, in a title or in the data.
  if (scores[best] > 1) return { header: rows[best], start: best + 1 };

  // A list of people is refused as one, which takes knowing its header.
  if (kind === 'connections' && countKnownHeaders(top[firstWide], 'people', {}) > 1)
    return { header: rows[firstWide], start: firstWide + 1 };

  const coded = kind === 'categories' ? findHeaderOfCodes(rows) : -1;
  if (coded >= 0) return { header: rows[coded], start: coded + 1 };

  const index = scores[firstWide] === 0 && !top[firstWide + 1]?.[1] && kind !== 'categories' ? 0 : firstWide;
  const known = scores[index] > 0 && !top[index].some((cell) => NUMBER.test(cell));
  if (known || headsOtherValues(top[index], rows.slice(index + 1))) return { header: rows[index], start: index + 1 };
  // A narrow first row is usually a title. In a table of levels it is a root, which later rows then start with.
  const isRoot = (cells: string[]): boolean =>
    top[firstWide].includes(cells[0]) || top.filter((row) => row[0] === cells[0]).length > 1;
  const firstRoot = top.slice(0, firstWide).findIndex(isRoot);
  return { start: kind === 'categories' && firstRoot >= 0 ? firstRoot : firstWide };
}

/** The index of the first row of words with a column of codes right below it, as official lists have; else -1. */
export function findHeaderOfCodes(rows: FileRow[]): number {
  const top = rows.slice(0, TITLE_ROWS + 200).map(texts);
  const isWordy = (text: string): boolean => /\p{L}{3}/u.test(text);
  const isPlainCode = (text: string): boolean => isCode(text) && (!isWordy(text) || /^[IVXL]+$/.test(text));
  for (const [index, cells] of top.slice(0, TITLE_ROWS).entries()) {
    // The data has begun, and had no header.
    if (cells.filter(Boolean).length > 1 && cells.some((cell) => isPlainCode(cell) && /\d|^.$/.test(cell))) return -1;
    const next = top.slice(index + 1).find((row) => row.filter(Boolean).length > 1) ?? [];
    const headsCodes = cells.some((cell, column) => {
      const below = top.slice(index + 1).flatMap((row) => row[column] || []);
      return (
        isWordy(cell) &&
        !isPlainCode(cell) &&
        isPlainCode(next[column] ?? '') &&
        shareOf(below, isCode) >= 0.9 &&
        shareOf(below, isPlainCode) >= 0.5
      );
    });
    if (headsCodes && cells.filter(Boolean).length > 1) return index;
  }
  return -1;
}

/** A word above a column of numbers is a header, whatever it says, and so are small letters above proper names. */
function headsOtherValues(cells: string[], below: FileRow[]): boolean {
  if (cells.some((cell) => NUMBER.test(cell))) return false;
  const allBelow = (column: number, pattern: RegExp): boolean => {
    const values = below.map((row) => cellText(row.cells[column])).filter(Boolean);
    return values.length > 0 && values.every((value) => pattern.test(value));
  };
  // Text above a column of paths is a header unless it is the root of one.
  const headsPaths = (cell: string, column: number): boolean =>
    below.length > 1 &&
    !cell.includes('>') &&
    allBelow(column, /\S\s*>\s*\S/) &&
    !below.some((row) => cellText(row.cells[column]).startsWith(cell));
  return (
    cells.some((cell, column) => cell !== '' && (allBelow(column, NUMBER) || headsPaths(cell, column))) ||
    cells.every((cell, column) => /^[a-z_ ]+$/.test(cell) && allBelow(column, /^\p{Lu}/u))
  );
}

function texts(row: FileRow): string[] {
  return row.cells.map(cellText);
}
