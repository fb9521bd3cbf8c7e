import { shareOf } from '../code-text';
import type { ColumnRoles } from '../table/column-roles';
import { textAt } from '../table/file-table';
import { headerWords } from '../table/header-names';

/** A description this long is a definition, and a title beside it is the name. */
const LONGEST_NAME = 80;

export interface NameChoice {
  column?: number;
  /** Another column that would do as well. */
  rival?: number;
}

/**
 * Finds the names of categories: by a known header, else by a word in one, as in "2022 NAICS Title". With `byValues`
 * any column of text will do. That is only safe where the file is plainly no update of one attribute, like `id,colour`.
 */
export function findName(columns: ColumnRoles, byValues: boolean): NameChoice {
  const known = columns.find('name');
  if (columns.isSettled('name')) return { column: known };
  const worded = columns
    .free()
    .filter((column) => columns.holdsWords(column) && !columns.says(column, 'detail', 'parent', 'otherLink'));
  const titles = worded.filter(
    (column) =>
      column !== known &&
      columns.says(column, 'name') &&
      (columns.variety(column) > 0.3 || (byValues && known === undefined)),
  );
  if (known !== undefined) {
    const isPoor = columns.variety(known) <= 0.3 || averageLength(columns, known) > LONGEST_NAME;
    if (titles.length === 0 || columns.says(known, 'name') || !isPoor) return { column: known };
  }
  const descriptions = worded.filter((column) => columns.says(column, 'description'));
  const candidates =
    [titles, descriptions, byValues ? columns.textColumns() : []].find(({ length }) => length > 0) ?? [];

  const language = (columns.context.options.language ?? 'en').toLowerCase();
  const inLanguage = candidates.filter((column) =>
    headerWords(columns.table.headers[column]).some(
      (word) => word === language || (language === 'en' && /^eng(lish)?$/.test(word)),
    ),
  );
  const pool = inLanguage.length > 0 ? inLanguage : candidates;
  const most = Math.max(...pool.map((column) => columns.variety(column)));
  const [column, rival] = pool.filter((candidate) => columns.variety(candidate) > most - 0.2);
  return { column, rival };
}

/** Several columns of text of which each row fills one, as when a list has a column of names for each level. */
export function findSteppedNames(columns: ColumnRoles): number[] {
  const { sample } = columns.table;
  if (columns.isSettled('name') || columns.find('name') !== undefined) return [];
  const sparse = columns
    .free()
    .filter(
      (column) =>
        columns.holdsWords(column) &&
        columns.values(column).length < 0.95 * sample.length &&
        !columns.says(column, 'detail'),
    );
  const fillsOne = shareOf(sample, (row) => sparse.filter((column) => textAt(row, column) !== '').length === 1);
  return sparse.length > 1 && fillsOne >= 0.9 ? sparse : [];
}

export function takeName(columns: ColumnRoles, { column, rival }: NameChoice): number | undefined {
  if (column !== undefined && rival !== undefined) {
    columns.context.report.doubt(
      `The names are taken from ${columns.label(column)}, but ${columns.label(rival)} could hold them too. Choose with --name-column.`,
    );
  }
  return columns.take('name', column);
}

/** The columns that could identify a row of a code list, the likeliest first. */
export function findCodeColumns(columns: ColumnRoles): number[] {
  const unique = columns
    .free()
    .filter((column) => columns.holdsCodes(column) && columns.variety(column) > 0.8)
    .filter((column) => !columns.says(column, 'parent', 'otherLink', 'level', 'measure', 'detail'));
  const firstText = columns.free().find((column) => columns.holdsWords(column)) ?? -1;
  const named = unique.filter((column) => columns.says(column, 'code'));
  // Under an unknown header, a column of numbers after the text is as likely a figure as a code.
  const isLettered = (column: number): boolean =>
    !columns.table.hasHeader && columns.values(column).every((text) => /^[A-Z]/.test(text));
  const leading = unique.filter(
    (column) => (column < firstText || isLettered(column)) && !isRowNumber(columns, column),
  );
  return [...new Set([...named, ...leading])];
}

/** The key by its header. Where the headers have extra words, the list's code comes before a number such as "Seq. No.". */
export function findKey(columns: ColumnRoles): number | undefined {
  const known = columns.find('key');
  if (columns.isSettled('key') || hasPlainHeader(columns, known)) return known;
  // An unknown column beside a plain "name" stays an attribute: nothing says that it identifies the record.
  if (columns.free().some((column) => columns.fits(column, 'name') && !columns.says(column, 'description')))
    return known;
  if (known !== undefined && !isRowNumber(columns, known)) return known;
  const isNumbered =
    columns.free()[0] === 0 &&
    isRowNumber(columns, 0) &&
    columns.table.headers.length === 2 &&
    columns.holdsWords(1) &&
    !columns.fits(1, 'name');
  return findCodeColumns(columns)[0] ?? known ?? (isNumbered ? 0 : undefined);
}

/** Whether the header is one of the known ones for a key, and not just the first column's. */
export function hasPlainHeader(columns: ColumnRoles, key: number | undefined): boolean {
  return key !== undefined && columns.fits(key, 'key');
}

function isRowNumber(columns: ColumnRoles, column: number): boolean {
  const values = columns.values(column);
  return (
    Number(values[0]) <= 1 &&
    values.every((text, index) => /^\d+(\.0)?$/.test(text) && Number(text) === Number(values[0]) + index)
  );
}

function averageLength(columns: ColumnRoles, column: number): number {
  const values = columns.values(column);
  return values.reduce((sum, { length }) => sum + length, 0) / (values.length || 1);
}
