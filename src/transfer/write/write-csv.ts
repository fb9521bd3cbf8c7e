import { stringify } from 'csv-stringify/sync';
import { ExactNumber, keepValue, stringifyExactJson } from '../exact-json';
import type { ImportKind } from '../import-options';
import { holdsNumbers, isNullText, isNumberText } from '../read/table/attribute-reader';
import { headerNames, normalizeHeader } from '../read/table/header-names';
import { SAMPLE_ROWS } from '../read/table/file-table';
import { isRelativeHeader } from '../read/people/find-relatives';
import { escapeFormula } from '../spreadsheet-formulas';
import { isTidy, unlessEmpty, type ExportTable, type ExportRow } from './export-table';

const MOST_COLUMNS = 200;

/** Says whether a value would be read back from its attribute's column as it is. */
type Fits = (value: unknown) => boolean;

/**
 * Each attribute gets a column. Values that a cell cannot hold, such as lists, numbers with more digits than a
 * spreadsheet keeps, or digits that must stay text, go as JSON in the column "attributes". Finding out which takes a first pass.
 */
export async function* writeCsv(table: ExportTable, kind: ImportKind): AsyncGenerator<string> {
  const { fitsByName, evenDecimals, hasExtras } = await planColumns(table, kind);
  const rest = ({ attributes }: ExportRow): object | undefined =>
    unlessEmpty(
      Object.fromEntries(Object.entries(attributes).filter(([name, value]) => !fitsByName.get(name)?.(value))),
    );
  let hasRest = false;
  for await (const row of table.rows()) hasRest ||= rest(row) !== undefined;

  const toJson = (value: object | undefined): string => (value === undefined ? '' : stringifyExactJson(value));
  let batch: unknown[][] = [
    [...table.columns, ...fitsByName.keys(), ...(hasRest ? ['attributes'] : []), ...(hasExtras ? ['stemma'] : [])],
  ];
  for await (const row of table.rows()) {
    const cells: unknown[] = row.cells.map(listAsText);
    for (const [name, fits] of fitsByName) {
      const value = row.attributes[name];
      // Import takes 2.50 for a number only where the whole column has two decimals. Elsewhere it is written as 2.5.
      cells.push(
        !fits(value) ? '' : value instanceof ExactNumber && !evenDecimals.has(name) ? Number(value.digits) : value,
      );
    }
    if (hasRest) cells.push(toJson(rest(row)));
    if (hasExtras) cells.push(toJson(unlessEmpty(row.extras)));
    if (batch.push(cells) < 1000) continue;
    yield toCsv(batch);
    batch = [];
  }
  yield toCsv(batch);
}

function toCsv(rows: unknown[][]): string {
  // Where a spreadsheet splits at semicolons or tabs, text after one would be a cell of its own unless quoted.
  return stringify(rows, { cast: { string: escapeFormula, object: String }, quoted_match: /[;\t\r\n]/ });
}

function listAsText(cell: ExportRow['cells'][number]): string | null {
  if (!Array.isArray(cell)) return cell;
  if (cell.length === 0) return '';
  return cell.length === 1 && typeof cell[0] === 'string' && isTidy(cell[0]) ? cell[0] : JSON.stringify(cell);
}

async function planColumns(
  table: ExportTable,
  kind: ImportKind,
): Promise<{ fitsByName: Map<string, Fits>; evenDecimals: Set<string>; hasExtras: boolean }> {
  const isNumber: Fits = (value) => {
    const number = value instanceof ExactNumber && isNumberText(value.digits) ? keepValue(value.digits) : value;
    return typeof number === 'number' && isNumberText(String(number));
  };
  const isText = (value: unknown): value is string =>
    typeof value === 'string' && isTidy(value) && !isNullText(value, true);
  const seen = new Map<string, { numbers: boolean; words: boolean; provenText: boolean; decimals: Set<number> }>();
  let hasExtras = false;
  let count = 0;
  for await (const { attributes, extras } of table.rows()) {
    hasExtras ||= unlessEmpty(extras) !== undefined;
    for (const [name, value] of Object.entries(attributes)) {
      if (!seen.has(name)) seen.set(name, { numbers: false, words: false, provenText: false, decimals: new Set() });
      const column = seen.get(name)!;
      if (isNumber(value)) {
        column.numbers = true;
        const decimals = String(value).split('.')[1];
        if (decimals !== undefined) column.decimals.add(decimals.length);
      }
      column.words ||= isText(value) && !isNumberText(value);
      // Import takes a column for text if a word is among its first rows.
      column.provenText ||= count < SAMPLE_ROWS && isText(value) && !holdsNumbers([value]);
    }
    count++;
  }

  const fitsByName = new Map<string, Fits>();
  for (const [name, { numbers, words, provenText }] of seen) {
    if (fitsByName.size === MOST_COLUMNS || !(numbers || words) || !isPlainHeader(name, table.columns, kind)) continue;
    fitsByName.set(name, provenText ? isText : (value) => isNumber(value) || (isText(value) && !isNumberText(value)));
  }
  const evenDecimals = new Set([...fitsByName.keys()].filter((name) => seen.get(name)!.decimals.size === 1));
  return { fitsByName, evenDecimals, hasExtras };
}

/** Whether import would take this header for an attribute's, next to the table's own. */
function isPlainHeader(header: string, own: string[], kind: ImportKind): boolean {
  const name = normalizeHeader(header);
  if (!isTidy(header) || /^(attributes|stemma)$/.test(name) || (kind === 'items' && /cat|level|tier/.test(name)))
    return false;
  if (kind === 'people' && isRelativeHeader(name)) return false;
  return Object.values(headerNames[kind]).every((tiers) => {
    const ownTier = tiers.findIndex((tier) => own.some((column) => tier.test(normalizeHeader(column))));
    return !tiers.slice(0, ownTier + 1).some((tier) => tier.test(name));
  });
}
