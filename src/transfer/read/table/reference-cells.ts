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
  const id = record.id ?? record['@id'] ?? record._id ?? record.key ?? record.code ?? record.name;
  if (id != null) return cellText(id);
  if (isObject(record.data)) return idOf(record.data);
  // Any other object, such as MongoDB's `{ "$oid": … }`, matches an equal id, or else is reported as naming no record.
  const isBlank = 'id' in record || Object.values(record).every((value) => cellText(value) === '');
  return isBlank ? '' : cellText(record);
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

/** The unused columns whose values are the ids of other rows, with at least one row that names none. */
export function findReferringColumns(columns: ColumnRoles, key: number): number[] {
  const { table } = columns;
  return columns.free().filter((column) => {
    const values = columns.values(column).filter((text) => !meansNone(text));
    // With no header to go by, a root that names itself counts too.
    const hasRoot =
      values.length < table.sample.length ||
      (!table.hasHeader && table.sample.some((row) => textAt(row, column) === textAt(row, key)));
    return column !== key && hasRoot && columns.hitRate(column, key) >= 0.9 && identifiesRows(columns, key, column);
  });
}

/** Levels and ranks are small numbers, which match small ids by chance. */
export function mayMatchByChance(columns: ColumnRoles, column: number): boolean {
  const isSmall = (text: string): boolean => meansNone(text) || /^\d{1,3}$/.test(text);
  return columns.table.hasHeader && !columns.says(column, 'parent') && columns.values(column).every(isSmall);
}

/**
 * The column of parents or managers, where its header is not known. The values must be other rows' ids in at least
 * `leastShare` of the rows, and the header must not name another kind of link, as "Buddy" or "Replaced by" do.
 */
export function findReferencesByContent(columns: ColumnRoles, key: number, leastShare: number): number | undefined {
  const { table } = columns;
  const found = findReferringColumns(columns, key).filter((column) => {
    if (!table.hasHeader || columns.says(column, 'parent')) return true;
    const filled = columns.values(column).filter((text) => !meansNone(text)).length;
    return (
      filled >= leastShare * table.sample.length &&
      !mayMatchByChance(columns, column) &&
      !columns.says(column, 'otherLink', 'measure')
    );
  });
  return found.length === 1 ? found[0] : undefined;
}

/** Says that a link was taken from a column for its values alone, under a header that might mean something else. */
export function doubtUnknownHeader(columns: ColumnRoles, column: number, role: 'parent' | 'manager'): void {
  if (!columns.table.hasHeader || columns.says(column, 'parent')) return;
  columns.context.report.doubt(
    `${columns.label(column)} is taken for the ${role} only because it holds other rows' ids. ` +
      `Confirm that with --${role}-column, or give --${role}-column none.`,
  );
}

function identifiesRows({ table }: ColumnRoles, column: number, references: number): boolean {
  const values = sampleValues(table, column);
  const own = table.sample.filter(
    (row) => textAt(row, column) !== '' && textAt(row, column) === textAt(row, references),
  );
  return new Set(values).size > table.sample.length / 2 && own.length <= table.sample.length / 2;
}
