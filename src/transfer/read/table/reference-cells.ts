import type { References } from '../../record-source';
import type { ColumnRoles } from './column-roles';
import { parseJson } from '../parse-extras';
import { cellText, isObject, meansNone, sampleValues, textAt } from './file-table';

/** A cell that names records. In JSON it may be a list, and a record may be given whole, as in `{ "id": 7 }`. */
export function toReferences(cell: unknown): References {
  if (Array.isArray(cell))
    return cell.map((entry) =>
      Array.isArray(entry) ? entry.map(String) : isObject(entry) ? idOf(entry) : String(entry ?? ''),
    );
  return isObject(cell) ? [idOf(cell)] : cellText(cell);
}

function idOf(record: Record<string, unknown>): string {
  return cellText(record.id ?? record['@id'] ?? record._id ?? record.key ?? record.code ?? record.name);
}

/** Takes apart a cell that names no record as a whole: `a, b`, `a|b`, `["a", "b"]`, `['a', 'b']` or `{a,b}`. */
export function splitList(text: string, isKnown: (part: string) => boolean, chosen?: string): (string | string[])[] {
  if (chosen === 'none') return [text];
  const split = (list: string, separator: string | RegExp): string[] =>
    list
      .split(separator)
      .map((part) => part.trim())
      .filter((part) => part !== '');
  if (chosen !== undefined) return split(text, chosen);

  const json = text.startsWith('[') ? parseJson(text) : undefined;
  if (Array.isArray(json)) return toReferences(json) as (string | string[])[];
  if (/^\[.*\]$|^\{.*\}$/s.test(text))
    return split(text.slice(1, -1), ',').map((part) => part.replace(/^(['"])(.*)\1$/, '$2'));
  for (const separator of [/[\r\n]/, '|', ';', ',']) {
    const parts = split(text, separator);
    if (parts.some(isKnown)) return parts;
  }
  // Names hold spaces, so a list between spaces must be right in every part.
  const words = split(text, ' ');
  return words.every(isKnown) ? words : [text];
}

/** The column whose values the references hold: mostly the ids, but often names or e-mail addresses. */
export function findTarget(columns: ColumnRoles, references: number, key: number | undefined): number | undefined {
  const { table, context } = columns;
  if (context.options.refersTo !== undefined) return columns.named(context.options.refersTo, '--refers-to');
  let best = key;
  // The key wins unless another column does far better, since a few references may dangle.
  let bestRate = key === undefined ? 0 : 2 * columns.hitRate(references, key);
  if (bestRate >= 1) return key;
  table.headers.forEach((_, column) => {
    if (column === references || column === key || !identifiesRows(columns, column, references)) return;
    const rate = columns.hitRate(references, column);
    if (rate > bestRate && (rate >= 0.5 || key === undefined)) [best, bestRate] = [column, rate];
  });
  return best;
}

/** A column that no header gives away, but whose values are the ids of other rows. */
export function findReferencesByContent(columns: ColumnRoles, key: number): number | undefined {
  const { table } = columns;
  const found = columns.free().filter((column) => {
    const values = sampleValues(table, column).filter((text) => !meansNone(text));
    const hasRoot = values.length < table.sample.length;
    // Levels and ranks are small numbers, which match small ids by chance. They count only in a file with no header.
    const telling = !table.hasHeader || values.some((text) => !/^\d{1,3}$/.test(text));
    return hasRoot && telling && columns.hitRate(column, key) >= 0.9 && identifiesRows(columns, key, column);
  });
  return found.length === 1 ? found[0] : undefined;
}

function identifiesRows({ table }: ColumnRoles, column: number, references: number): boolean {
  const values = sampleValues(table, column);
  const own = table.sample.filter(
    (row) => textAt(row, column) !== '' && textAt(row, column) === textAt(row, references),
  );
  return new Set(values).size > table.sample.length / 2 && own.length <= table.sample.length / 2;
}
