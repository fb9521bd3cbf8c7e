import { ExactNumber, holdsExactNumber } from '../../exact-json';
import { quote } from '../../report';
import type { Attributes, Extras } from '../../record-source';
import type { ColumnRoles } from './column-roles';
import { parseExtras, parseJson } from '../parse-extras';
import { cellText, isObject, sampleValues, type FileRow } from './file-table';

export interface AttributeReader {
  names: string[];
  read(row: FileRow): Attributes | undefined;
  hasExtras: boolean;
  extras(row: FileRow): Extras;
}

/** Whether text is a number that a double holds exactly, with no leading zero or plus sign that would be lost. */
export function isNumberText(text: string): boolean {
  // The exponent must have its sign, as programs write it: 2E10 is more often a part number.
  if (/^-?[1-9](\.\d{1,14})?e[-+]\d{1,2}$/i.test(text)) return true;
  if (!/^-?(0|[1-9]\d*)(\.\d+)?$/.test(text) || /^-0(\.0+)?$/.test(text)) return false;
  return text.length <= 15 || (text.includes('.') && String(Number(text)) === text);
}

/** How databases write an empty cell. R's NA is also Namibia, so that is empty only among numbers. */
export function isNullText(text: string, amongNumbers: boolean): boolean {
  return text.length <= 6 && (/^(NULL|null|\\N|\(null\))$/.test(text) || (amongNumbers && /^(NA|NaN)$/.test(text)));
}

/** Makes attributes of the columns that no role took. Call it after all roles are found. */
export function attributeReader(columns: ColumnRoles): AttributeReader {
  const { table, context } = columns;
  const [extrasColumn] = columns.matching(/^stemma$/);
  const objectColumn = columns
    .matching(/^attributes$/)
    .find((column) => sampleValues(table, column).every((text) => isObject(parseJson(text))));

  const used = new Set<string>();
  const fields = columns
    .free()
    .filter((column) => column !== extrasColumn && column !== objectColumn)
    .map((column) => {
      const header = table.headers[column] || `column ${column + 1}`;
      const name = used.has(header) ? `${header} (column ${column + 1})` : header;
      used.add(name);
      const values = columns.values(column);
      return {
        column,
        name,
        numeric: !table.typed && holdsNumbers(values),
        hasNumbers: values.some(isNumberText),
        shown: values.length > 0 || header === table.headers[column],
      };
    });
  const shown = fields.filter((field) => field.shown).map(({ name }) => quote(name));
  if (shown.length > 0) {
    context.report.readAs(
      `attributes = ${shown.slice(0, 12).join(', ')}${shown.length > 12 ? ` and ${shown.length - 12} more` : ''}`,
    );
  }

  function read({ cells, line }: FileRow): Attributes | undefined {
    if (
      cells.length > table.headers.length &&
      cells.slice(table.headers.length).some((cell) => cellText(cell) !== '')
    ) {
      context.report.warn(
        line,
        `the row has ${cells.length} cells but the table has ${table.headers.length} columns`,
        'the rest is left out',
      );
    }
    const entries: [string, unknown][] = [];
    for (const { column, name, numeric, hasNumbers } of fields) {
      const cell = cells[column];
      const value = typeof cell === 'string' ? cell.trim() : longIntegersAsText(cell);
      if (value === undefined || value === null || value === '') continue;
      if (!table.hasNulls && typeof value === 'string' && isNullText(value, numeric && hasNumbers)) continue;
      entries.push([name, numeric && isNumberText(value as string) ? Number(value) : value]);
    }
    if (objectColumn !== undefined && cellText(cells[objectColumn]) !== '') {
      const cell = cells[objectColumn];
      const object = typeof cell === 'string' ? parseJson(cell) : cell;
      entries.unshift(...Object.entries(isObject(object) ? object : { attributes: cell }));
    }
    return entries.length > 0 ? Object.fromEntries(entries) : undefined;
  }

  return {
    names: fields.map(({ name }) => name),
    read,
    hasExtras: extrasColumn !== undefined,
    extras: ({ cells, line }) => parseExtras(extrasColumn === undefined ? undefined : cells[extrasColumn], line),
  };
}

/** A long integer in a field of its own is nearly always an id, and only as text do JavaScript clients get it whole. */
export function longIntegersAsText(value: unknown): unknown {
  if (value instanceof ExactNumber) return /^-?\d+$/.test(value.digits) ? value.digits : value;
  if (!holdsExactNumber(value)) return value;
  if (Array.isArray(value)) return value.map(longIntegersAsText);
  return Object.fromEntries(Object.entries(value as object).map(([name, inner]) => [name, longIntegersAsText(inner)]));
}

/** Judged by the column, so that postcodes are all text if one starts with 0. */
export function holdsNumbers(cells: string[]): boolean {
  const values = cells.filter((text) => !/^(null|#?n\/?a|nan|\\n|-)$/i.test(text));
  if (!values.every(isNumberText)) return false;
  // Where all values have two decimals, 2.50 is a price and may lose its zero. Beside 1.9, 1.10 is a version.
  const plain = values.filter((text) => !/e/i.test(text));
  const decimals = new Set(plain.map((text) => text.split('.')[1]?.length).filter(Boolean));
  return decimals.size <= 1 || !plain.some((text) => /\.\d+0$/.test(text));
}
