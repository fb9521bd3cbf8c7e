import { UNNAMED_ID, type References, type SourceRecord } from '../../record-source';
import type { ColumnRoles } from './column-roles';
import { findTarget, toReferences } from './reference-cells';
import { meansNone, textAt, type FileRow } from './file-table';

/** Reads a row's identity and its link upwards, which staff, category and item tables all spell alike. */
export type LinkReader = (row: FileRow) => Pick<SourceRecord, 'line' | 'id' | 'key' | 'alias' | 'above'>;

export interface Linking {
  key: number | undefined;
  read: LinkReader;
}

/** Settles the key column, given the columns that refer to other rows. */
export function linkRows(columns: ColumnRoles, referring: number[], found: number | undefined): Linking {
  const { table, context } = columns;
  // Without ids, nesting is surer than a field that repeats the parent's name.
  const references = table.nested && found === undefined ? [] : referring;
  let key = found;
  let target = references.length > 0 ? findTarget(columns, references[0], key) : undefined;
  // Without an id column, whatever the references name is what identifies a record.
  if (key === undefined && !columns.isSettled('key')) [key, target] = [target, undefined];
  if (target === key) target = undefined;
  columns.take('key', key);
  if (target !== undefined) context.report.readAs(`references to ${columns.label(target)}`);

  const unnamed = new Map<FileRow, string>();
  function idOf(row: FileRow): string | undefined {
    const id = textAt(row, key);
    if (id !== '' || !table.nested) return id || undefined;
    if (!unnamed.has(row)) unnamed.set(row, UNNAMED_ID + unnamed.size);
    return unnamed.get(row);
  }

  function above(row: FileRow): References | undefined {
    const cells = references.map((column) => toReferences(row.cells[column]));
    if (row.inside && cells.every((cell) => meansNone(String(cell)))) return [idOf(row.inside)!];
    if (cells.length === 0) return table.nested ? '' : undefined;
    return cells.length === 1 ? cells[0] : cells.flat();
  }

  const read: LinkReader = (row) => {
    const id = idOf(row);
    return {
      line: row.line,
      id,
      key: id?.startsWith(UNNAMED_ID) ? null : undefined,
      alias: textAt(row, target) || undefined,
      above: above(row),
    };
  };
  return { key, read };
}
