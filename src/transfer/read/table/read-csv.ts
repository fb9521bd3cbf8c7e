import { finished } from 'node:stream/promises';
import { CsvError, parse, type Options } from 'csv-parse';
import { parse as parseAll } from 'csv-parse/sync';
import type { ImportKind, ImportOptions } from '../../import-options';
import type { InputFile } from '../../input/input-file';
import { countLineEnds, readLines, readText } from '../../input/read-text';
import { importLimits } from '../../import-limits';
import { lineError, quote } from '../../report';
import { unescapeFormula } from '../../spreadsheet-formulas';
import { isCode } from '../code-text';
import { isRelativeHeader } from '../people/find-relatives';
import { normalizeHeader } from './header-names';
import { countKnownHeaders } from './header-row';
import type { FileRow } from './file-table';

const SEPARATORS: Record<string, string> = { tab: '\t', comma: ',', semicolon: ';', pipe: '|', space: ' ' };
const EXCEL_HINT = /^"?sep=(.)"?$/i;

const parserOptions = (delimiter: string): Options => ({
  delimiter,
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_quotes: true,
  relax_column_count: true,
  ltrim: true,
  max_record_size: importLimits.rowBytes,
});

export function describeSeparator(separator: string): string {
  return `${Object.keys(SEPARATORS).find((name) => SEPARATORS[name] === separator) ?? quote(separator)}-separated`;
}

export interface SeparatorGuess {
  separator: string;
  /** The most known headers in one row. */
  knownHeaders: number;
  /** The share of rows that have the commonest number of cells, if that is more than one. */
  evenness: number;
  /** The most cells in a row with known headers. */
  width: number;
}

/** The separator that gives the best header, or else the most even rows. */
export function guessSeparator(lines: string[], kind: ImportKind, options: ImportOptions): SeparatorGuess {
  const chosen = options.separator ?? EXCEL_HINT.exec(lines[0] ?? '')?.[1];
  if (chosen === '') throw new Error('--separator is empty.');
  const candidates =
    chosen === undefined
      ? [
          '\t',
          ',',
          ';',
          '|',
          ...(kind === 'connections' || (kind === 'people' && isSpacedPedigree(lines)) ? [' '] : []),
        ]
      : [Object.hasOwn(SEPARATORS, chosen) ? SEPARATORS[chosen] : chosen.replace('\\t', '\t')];

  const guesses = candidates.map((separator): SeparatorGuess => {
    const rows: string[][] =
      separator === ' '
        ? lines.filter((line) => !isComment(line)).map(splitAtSpaces)
        : parseAll(lines.join('\n'), {
            ...parserOptions(separator),
            skip_records_with_error: true,
            skip_empty_lines: true,
          });
    const scores = rows.slice(0, 40).map((cells) =>
      countKnownHeaders(
        cells.map((cell) => cell.trim()),
        kind,
        options,
      ),
    );
    const knownHeaders = Math.max(0, ...scores);
    const widths = new Map<number, number>();
    for (const { length } of rows) if (length > 1) widths.set(length, (widths.get(length) ?? 0) + 1);
    const evenness = Math.max(0, ...widths.values()) / (rows.length || 1);
    // Names hold spaces, so spaces separate only where nothing else does.
    const weight = separator === ' ' ? 0.4 : 1;
    return {
      separator,
      knownHeaders,
      evenness: evenness * weight,
      width: rows[scores.indexOf(knownHeaders)]?.length ?? 0,
    };
  });
  const merit = (guess: SeparatorGuess): number => (guess.knownHeaders > 1 ? guess.knownHeaders : 0) + guess.evenness;
  const best = guesses.reduce((leader, next) => (merit(next) > merit(leader) ? next : leader));
  if (chosen !== undefined || best.knownHeaders > 1 || best.evenness > 0.3) return best;
  return (
    guesses.find(({ separator }) => lines.some((line) => line.includes(separator) && separator === '\t')) ?? guesses[1]
  );
}

/** People's names hold spaces, so only a table that starts like a pedigree may have its cells between them. */
function isSpacedPedigree(lines: string[]): boolean {
  const [first = '', second = ''] = lines.filter((line) => !isComment(line));
  if (/[\t,;|]/.test(first)) return false;
  const cells = splitAtSpaces(first);
  const isHeader = cells.map(normalizeHeader).some(isRelativeHeader) && splitAtSpaces(second).length >= cells.length;
  return cells.length > 2 && (isHeader || cells.every((cell) => isCode(cell)));
}

export async function* readCsv(file: InputFile, encoding: string, separator: string): AsyncGenerator<FileRow> {
  if (separator === ' ') return yield* readSpaced(file, encoding);
  let line = 1;
  try {
    for await (const batch of parseInBatches(readText(file, encoding), separator)) {
      for (const cells of batch) {
        const row = { line: line++, cells };
        for (let column = 0; column < cells.length; column++) {
          line += countLineEnds(cells[column]);
          cells[column] = unescapeFormula(cells[column]);
        }
        if (row.line > 1 || !EXCEL_HINT.test(cells.join(separator))) yield row;
      }
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const unclosed = error.code === 'CSV_QUOTE_NOT_CLOSED' || error.code === 'CSV_MAX_RECORD_SIZE';
    throw lineError(
      line,
      unclosed ? 'a quote that opens here is never closed, or the row is over 16 MB.' : error.message,
    );
  }
}

/** Hands over the rows of each piece before the next is parsed, so that all rows above an error are counted. */
async function* parseInBatches(pieces: AsyncIterable<string>, separator: string): AsyncGenerator<string[][]> {
  const rows: string[][] = [];
  const parser = parse(parserOptions(separator));
  parser.on('data', (cells: string[]) => rows.push(cells)).on('error', () => {});
  for await (const text of pieces) {
    await new Promise((resolve, reject) =>
      parser.write(text, (error) => (error ? reject(error) : setImmediate(resolve))),
    );
    yield rows.splice(0);
  }
  await finished(parser.end());
  yield rows;
}

/** The edge lists of network tools: cells between runs of spaces, and comments after # or %. */
async function* readSpaced(file: InputFile, encoding: string): AsyncGenerator<FileRow> {
  let line = 0;
  for await (const lines of readLines(file, encoding)) {
    for (const text of lines) {
      line++;
      if (!isComment(text)) yield { line, cells: splitAtSpaces(text) };
    }
  }
}

function isComment(line: string): boolean {
  // PLINK starts its header with #FID or #IID.
  return /^\s*(#(?![FI]ID\s)|%|$)/.test(line);
}

function splitAtSpaces(line: string): string[] {
  return [...line.matchAll(/"([^"]*)"|\S+/g)].map(([whole, quoted]) => quoted ?? whole);
}
