import type { ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { attributeReader } from '../table/attribute-reader';
import { ColumnRoles } from '../table/column-roles';
import { applyExtras } from '../parse-extras';
import { findLevels } from '../table/find-levels';
import { linkRows } from '../table/link-rows';
import { toReferences } from '../table/reference-cells';
import { textAt, type FileTable } from '../table/file-table';

export function readItemTable(table: FileTable, context: ReadContext): RecordSource {
  const columns = new ColumnRoles(table, 'items', context);
  const key = columns.find('key');
  columns.reserve(key);
  const name = columns.takeRole('name');
  // "Category, Subcategory" spell one path together.
  const levels = columns.isSettled('category')
    ? []
    : findLevels(table.headers).filter((level) => /cat|level|tier/i.test(table.headers[level.name]));
  const path = levels.length > 1 ? levels.map((level) => columns.take('category path', level.name)) : undefined;
  const category = path ? undefined : columns.takeRole('category');
  if (!path && category === undefined) context.report.readAs('no category column (see --category-column)');
  const previous = columns.takeRole('previous');
  const linking = linkRows(columns, previous === undefined ? [] : [previous], key);
  if (linking.key === undefined && name === undefined && table.sample.length > 0) {
    throw columns.missing('Found no name or id column. Use --name-column, --key-column and --category-column.');
  }
  const attributes = attributeReader(columns);

  async function* records(): AsyncGenerator<SourceRecord> {
    for await (const row of table.rows) {
      const record: SourceRecord = linking.read(row);
      record.name = textAt(row, name) || undefined;
      record.attributes = attributes.read(row);
      if (category !== undefined) record.categories = toReferences(row.cells[category]);
      if (path)
        record.categories = [path.map((column) => textAt(row, column)).filter(Boolean)].filter(
          (names) => names.length > 0,
        );
      if (name !== undefined && record.name === undefined && record.id !== undefined) {
        context.report.warn(row.line, 'the name is empty', 'a new item is named after its key');
      }
      yield applyExtras(record, attributes.extras(row));
    }
  }
  return { records: records(), attributeNames: attributes.names };
}
