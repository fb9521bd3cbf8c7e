import type { UnusedEvidence } from '../../record-source';
import type { ColumnRoles } from './column-roles';
import { isObject } from './file-table';
import { findReferringColumns, mayMatchByChance } from './reference-cells';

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

/** A doubt about a column of other rows' ids, or a field of nested records, that nothing links by. */
export function unusedLinks(
  columns: ColumnRoles,
  key: number | undefined,
  role: 'parent' | 'manager',
): string | undefined {
  const { table, context } = columns;
  const ids = (key === undefined ? [] : findReferringColumns(columns, key)).find(
    (column) => !mayMatchByChance(columns, column) || columns.says(column, 'id', 'code') || !hasZeros(columns, column),
  );
  if (ids !== undefined) {
    return (
      `${columns.label(ids)} holds other rows' ids, but nothing is linked by it. ` +
      `If it names the ${role}, use --${role}-column; if not, --${role}-column none.`
    );
  }
  const holdsRecords = (cell: unknown): boolean => Array.isArray(cell) && isObject(cell[0]);
  const nested = columns.free().find((column) => table.sample.some((row) => holdsRecords(row.cells[column])));
  if (nested === undefined || context.options.childrenColumn !== undefined) return undefined;
  return `${columns.label(nested)} holds records, which became an attribute. If they are children, use --children-column.`;
}

/** Counts are 0 where references would be empty. */
function hasZeros(columns: ColumnRoles, column: number): boolean {
  return columns.values(column).includes('0');
}
