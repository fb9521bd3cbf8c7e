import type { ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { attributeReader } from '../table/attribute-reader';
import { ColumnRoles } from '../table/column-roles';
import { applyExtras } from '../parse-extras';
import { findLevelColumns, readLevelTable } from './read-level-table';
import { linkRows } from '../table/link-rows';
import { findPathColumn, readPathTable } from './read-path-table';
import { findReferencesByContent, toReferences } from '../table/reference-cells';
import { cellText, meansNone, sampleValues, textAt, type FileTable } from '../table/file-table';

/** Works out which of the three shapes a table of categories has: parents, a path, or a column for each level. */
export function readCategoryTable(table: FileTable, context: ReadContext): RecordSource {
  const columns = new ColumnRoles(table, 'categories', context);
  const { options } = context;
  const asked = (value: string | undefined): boolean => value !== undefined && value !== 'none';
  const byPath = asked(options.pathColumn);
  const byLevel = asked(options.levelColumns);
  if ([asked(options.parentColumn), byPath, byLevel].filter(Boolean).length > 1) {
    throw new Error('Give only one of --parent-column, --path-column and --level-columns.');
  }

  let parent = byPath || byLevel ? undefined : findParentColumn(columns);
  if (parent === undefined && !table.nested) {
    const path = byLevel ? undefined : findPathColumn(columns);
    if (path !== undefined) return readPathTable(columns, path);
    parent =
      byLevel || table.hasHeader || columns.isSettled('parent') ? undefined : findReferencesByContent(columns, 0, 0);
    const levels = parent === undefined ? findLevelColumns(columns) : [];
    if (levels.length > 0) return readLevelTable(columns, levels);
  }
  return readParentTable(columns, parent);
}

function findParentColumn(columns: ColumnRoles): number | undefined {
  const [key] = columns.matching(/^(id|key|code)$/);
  return columns.find('parent', key === undefined ? undefined : (column) => Math.round(columns.hitRate(column, key)));
}

function readParentTable(columns: ColumnRoles, found: number | undefined): RecordSource {
  const { table, context } = columns;
  let parent = found;
  columns.reserve(parent);
  let key = columns.find('key', (column) => (parent === undefined ? 0 : Math.round(columns.hitRate(parent, column))));
  if (!table.hasHeader && !columns.isSettled('key') && parent !== undefined && parent !== 0) key = 0;
  columns.reserve(key);
  let name = columns.find('name');
  if (!table.hasHeader && !columns.isSettled('name')) name = columns.free()[0];
  columns.take('name', name);
  if (parent === undefined && key !== undefined && !table.nested && !columns.isSettled('parent'))
    parent = findReferencesByContent(columns, key, 0);

  // "Parent 1", "Parent 2": a column for each parent.
  const further = parent !== undefined && /1$/.test(table.headers[parent]) ? columns.matching(/^parent(id)?\d+$/) : [];
  const parents = parent === undefined ? [] : [parent, ...further].map((column) => columns.take('parents', column));
  const linking = linkRows(
    columns,
    parents,
    key ?? (parent !== undefined && table.sample.length < 2 ? name : undefined),
  );
  if (linking.key === undefined && name === undefined && table.sample.length > 0) {
    throw columns.missing(
      'Found no name or id column. Use --name-column, --key-column and --parent-column, or --path-column, or --level-columns.',
    );
  }
  // A table of names and parents, none of them in the file itself, still means its names as keys.
  const namesAreKeys = linking.key === undefined && parent !== undefined && !table.nested && !columns.isSettled('key');
  const parentsByChild =
    parent === undefined && linking.key !== undefined ? invertChildLists(columns, linking.key) : undefined;
  if (parent === undefined && !table.nested && !parentsByChild)
    context.report.readAs('no parent column (see --parent-column)');
  // In a list of parent and child pairs, a root has no row of its own.
  const isPairs = name === undefined && parent !== undefined && /^child/i.test(table.headers[linking.key ?? -1] ?? '');
  const attributes = attributeReader(columns);

  async function* records(): AsyncGenerator<SourceRecord> {
    for await (const row of table.rows) {
      const record: SourceRecord = linking.read(row);
      record.name = textAt(row, name) || undefined;
      record.attributes = attributes.read(row);
      if (namesAreKeys) record.id = record.name;
      if (parentsByChild) record.above = parentsByChild.get(record.id ?? '') ?? '';
      if (name !== undefined && record.name === undefined && record.id !== undefined && record.key !== null) {
        context.report.warn(row.line, 'the name is empty', 'a new category is named after its key');
      }
      if (isPairs && !meansNone(textAt(row, parent))) yield { line: row.line, id: textAt(row, parent) };
      yield applyExtras(record, attributes.extras(row));
    }
  }
  return { records: records(), attributeNames: attributes.names };
}

/** Flat JSON may give each record the ids of its children, in place of its parent. */
function invertChildLists(columns: ColumnRoles, key: number): Map<string, string[]> | undefined {
  const { table } = columns;
  const column = columns.matching(/^child(ren)?(ids)?$/).find((candidate) => sampleValues(table, candidate).length > 0);
  if (column === undefined || !Array.isArray(table.rows)) return undefined;
  columns.take('children', column);
  const parents = new Map<string, string[]>();
  for (const row of table.rows) {
    for (const child of [toReferences(row.cells[column])].flat().map(cellText).filter(Boolean)) {
      parents.set(child, [...(parents.get(child) ?? []), textAt(row, key)]);
    }
  }
  return parents;
}
