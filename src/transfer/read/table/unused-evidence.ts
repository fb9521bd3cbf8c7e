import type { UnusedEvidence } from '../../record-source';
import { quote } from '../../report';
import type { ColumnRoles } from './column-roles';
import { cellText, isObject, textAt } from './file-table';
import { normalizeHeader } from './header-names';
import { findReferringColumns, mayMatchByChance } from './reference-cells';

type LinkRole = 'parent' | 'manager';

/** How many columns besides the key are tried as what rows are named by. Each is compared with every other column. */
const MOST_TARGETS = 3;
const MANAGER_WORD = /manager|supervisor|boss|report(s|ing)to/;
const LINK_FIELD = /^(parent|broader|children|father|mother|manager|reportsto)s?(ids?)?$/;

/** Describes the columns that no role took. Call it after all roles are found. */
export function unusedEvidence(columns: ColumnRoles, signOfLinks?: string): UnusedEvidence {
  // Where a header says which column has the names, only another such header speaks against it.
  const hasNames = columns.table.headers.some(
    (_, column) => !columns.free().includes(column) && columns.says(column, 'name'),
  );
  // An export has whatever names are stored, and its other columns are attributes.
  const isExport = /^id,name,(parent_id|first_name|category_ids)\b/.test(columns.table.headers.join());
  const text = isExport
    ? undefined
    : columns.textColumns().find((column) => !hasNames || columns.says(column, 'name', 'description'));
  return { textColumn: text === undefined ? undefined : columns.label(text), signOfLinks };
}

/** A doubt about columns that seem to hold a hierarchy, though nothing is linked by them. */
export function unusedLinks(columns: ColumnRoles, key: number | undefined, role: LinkRole): string | undefined {
  return unusedReferences(columns, key, role) ?? unreadEncoding(columns, role) ?? unusedRecords(columns);
}

function unusedReferences(columns: ColumnRoles, key: number | undefined, role: LinkRole): string | undefined {
  // Rows may be named by something other than their key, such as their post or their name.
  const others = [...columns.table.headers.keys()].filter((column) => column !== key && columns.variety(column) > 0.9);
  const targets = [...(key === undefined ? [] : [key]), ...others.slice(0, MOST_TARGETS)];
  const ids = targets.flatMap((target) => columnsNamingOtherRows(columns, target)).at(0);
  if (ids === undefined) return undefined;
  return (
    `${columns.label(ids)} holds other rows' ids, but nothing is linked by it. ` +
    `If it names the ${role}, use --${role}-column; if not, --${role}-column none.`
  );
}

function columnsNamingOtherRows(columns: ColumnRoles, target: number): number[] {
  const { headers, sample } = columns.table;
  const byValues = findReferringColumns(columns, target).filter(
    (column) => !mayMatchByChance(columns, column) || columns.says(column, 'id', 'code') || !hasZeros(columns, column),
  );
  const byHeader = columns
    .free()
    .filter((column) => MANAGER_WORD.test(normalizeHeader(headers[column])) && !mayMatchByChance(columns, column))
    .filter((column) => columns.hitRate(column, target) > 0.5);
  const repeatsOwnRow = (column: number): boolean =>
    sample.filter((row) => textAt(row, column) !== '' && textAt(row, column) === textAt(row, target)).length >
    columns.values(column).length / 2;
  return [...byValues, ...byHeader].filter((column) => !repeatsOwnRow(column));
}

/** Databases and APIs have ways to store a tree that no reader takes. */
function unreadEncoding(columns: ColumnRoles, role: LinkRole): string | undefined {
  const doubt = (sign: string): string =>
    `Nothing is linked, but ${sign}. If so, give each record its ${role} in a column of its own; if not, use --${role}-column none.`;
  const [left, right] = [/^n?(lft|left)$/, /^n?(rgh?t|right)$/].map((name) => columns.matching(name).at(0));
  if (left !== undefined && right !== undefined)
    return doubt(`${columns.label(left)} and ${columns.label(right)} may be nested sets`);
  for (const column of columns.free()) {
    const values = columns.values(column);
    // Dates have slashes too, but always as many.
    if (values.every((text) => /^[\d/]+$/.test(text)) && new Set(values.map((text) => text.split('/').length)).size > 1)
      return doubt(`${columns.label(column)} may list each row's ancestors`);
    const inner = columns.table.sample.flatMap((row) => innerLinks(row.cells[column])).at(0);
    if (inner !== undefined) return doubt(`${quote(inner)} inside ${columns.label(column)} may be a link`);
  }
  return undefined;
}

/** The fields of an object that are named like links, and are filled in. */
function innerLinks(cell: unknown): string[] {
  if (!isObject(cell)) return [];
  return Object.keys(cell).filter((field) => LINK_FIELD.test(normalizeHeader(field)) && cellText(cell[field]) !== '');
}

function unusedRecords(columns: ColumnRoles): string | undefined {
  const { table, context } = columns;
  const holdsRecords = (cell: unknown): boolean => Array.isArray(cell) && isObject(cell[0]);
  const nested = columns.free().find((column) => table.sample.some((row) => holdsRecords(row.cells[column])));
  if (nested === undefined || context.options.childrenColumn !== undefined) return undefined;
  return `${columns.label(nested)} holds records, which became an attribute. If they are children, use --children-column.`;
}

/** Counts are 0 where references would be empty. */
function hasZeros(columns: ColumnRoles, column: number): boolean {
  return columns.values(column).includes('0');
}
