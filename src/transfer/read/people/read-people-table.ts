import type { FamilyLink, ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { attributeReader } from '../table/attribute-reader';
import { ColumnRoles } from '../table/column-roles';
import { applyExtras } from '../parse-extras';
import { linkRows } from '../table/link-rows';
import { findReferencesByContent } from '../table/reference-cells';
import { sampleValues, textAt, type FileRow, type FileTable } from '../table/file-table';

/** A staff table: a row for each person, who may name a manager. */
export function readPeopleTable(table: FileTable, context: ReadContext): RecordSource {
  const columns = new ColumnRoles(table, 'people', context);
  const key = columns.find('key');
  columns.reserve(key);
  let manager = columns.find('manager', (column) => (key === undefined ? 0 : Math.round(columns.hitRate(column, key))));
  const firstName = columns.takeRole('firstName');
  const lastName = columns.takeRole('lastName');
  const name = columns.takeRole('name');
  if (manager === undefined && key !== undefined && !columns.isSettled('manager'))
    manager = findReferencesByContent(columns, key);
  columns.take('manager', manager);
  if (manager === undefined && !table.nested) context.report.readAs('no manager column (see --manager-column)');

  const linking = linkRows(columns, manager === undefined ? [] : [manager], key);
  if ([linking.key, name, firstName, lastName].every((column) => column === undefined) && table.sample.length > 0) {
    throw columns.missing('Found no name or id column. Use --name-column, --key-column and --manager-column.');
  }
  const nameOf = (row: FileRow): string =>
    textAt(row, name) || `${textAt(row, firstName)} ${textAt(row, lastName)}`.trim();
  // A manager may be named in full while people have a first and a last name.
  const names = new Set(table.sample.map(nameOf));
  const byName =
    manager !== undefined &&
    linking.key !== undefined &&
    columns.hitRate(manager, linking.key) < 0.5 &&
    sampleValues(table, manager).some((text) => names.has(text));
  const namesAreKeys = linking.key === undefined && manager !== undefined && !table.nested && !columns.isSettled('key');
  const attributes = attributeReader(columns);
  const family: FamilyLink[] | undefined = attributes.hasExtras ? [] : undefined;

  async function* records(): AsyncGenerator<SourceRecord> {
    for await (const row of table.rows) {
      const record: SourceRecord = linking.read(row);
      record.name = nameOf(row) || undefined;
      if (firstName !== undefined) record.firstName = textAt(row, firstName) || null;
      if (lastName !== undefined) record.lastName = textAt(row, lastName) || null;
      record.attributes = attributes.read(row);
      if (namesAreKeys) record.id = record.name;
      else if (byName) record.alias ??= record.name;
      if (record.name === undefined && record.id !== undefined && (name ?? firstName ?? lastName) !== undefined) {
        context.report.warn(row.line, 'the name is empty', 'a new person is named after their key');
      }
      const extras = attributes.extras(row);
      for (const { id, kind } of extras.parents ?? [])
        family?.push({ line: row.line, parent: id, child: record.id ?? '', kind });
      yield applyExtras(record, extras);
    }
  }
  return { records: records(), attributeNames: attributes.names, family };
}
