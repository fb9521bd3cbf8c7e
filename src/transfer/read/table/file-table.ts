import { ExactNumber, stringifyExactJson } from '../../exact-json';

/** Cells are text in CSV, and keep their types in workbooks and JSON. */
export interface FileRow {
  line: number;
  cells: unknown[];
  /** In nested JSON, the row that holds this one; null at the top. */
  inside?: FileRow | null;
}

export type FileRows = AsyncIterable<FileRow> | Iterable<FileRow>;

/** What CSV, workbooks and JSON all come down to. */
export interface FileTable {
  /** Empty text for a column without a header. */
  headers: string[];
  hasHeader: boolean;
  /** Whether cells carry their own types, so that none need guessing. */
  typed: boolean;
  /** Whether the format has a null of its own, so that the text "NULL" is just text. */
  hasNulls?: boolean;
  nested?: boolean;
  /** The first rows, for detection. `rows` starts with them again. */
  sample: FileRow[];
  rows: FileRows;
}

export const SAMPLE_ROWS = 5000;

export function cellText(cell: unknown): string {
  if (typeof cell === 'string') return cell.trim();
  if (cell === undefined || cell === null) return '';
  return typeof cell === 'object' ? stringifyExactJson(cell) : String(cell);
}

export function textAt(row: FileRow, column: number | undefined): string {
  return column === undefined ? '' : cellText(row.cells[column]);
}

/** The cells of a column that are not empty, in the sample. */
export function sampleValues(table: FileTable, column: number): string[] {
  return table.sample.map((row) => textAt(row, column)).filter((text) => text !== '');
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof ExactNumber);
}

/** How databases and spreadsheets write "no record". It counts only where no record has that key. */
export function meansNone(text: string): boolean {
  return /^(|null|none|nil|nan|#?n\/?a|\\n|-|0|-1|0\.0+|-1\.0+|\(null\)|0{8}(-0{4}){3}-0{12})$/i.test(text);
}
