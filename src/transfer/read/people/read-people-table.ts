import { quote } from '../../report';
import type { FamilyLink, ReadContext, RecordSource, SourceRecord } from '../../record-source';
import { applyExtras } from '../parse-extras';
import { attributeReader } from '../table/attribute-reader';
import { ColumnRoles } from '../table/column-roles';
import { textAt, type FileRow, type FileRows, type FileTable } from '../table/file-table';
import { normalizeHeader } from '../table/header-names';
import { linkRows } from '../table/link-rows';
import { doubtUnknownHeader, findReferencesByContent } from '../table/reference-cells';
import { unusedEvidence, unusedLinks } from '../table/unused-evidence';
import { findRelatives, isRelativeHeader, unlinkedParents } from './find-relatives';
import { idsRepeatBetweenFamilies, readRelatives } from './read-relatives';

/** A row for each person, who may name a manager, as in a staff table, or relatives, as in a pedigree. */
export async function readPeopleTable(table: FileTable, context: ReadContext): Promise<RecordSource> {
  const columns = new ColumnRoles(table, 'people', context);
  let key = columns.find('key') ?? findAnimalColumn(columns);
  columns.reserve(key);
  const firstName = columns.takeRole('firstName');
  const lastName = columns.takeRole('lastName');
  const name = columns.takeRole('name');
  const hasName = (name ?? firstName ?? lastName) !== undefined;
  const nameOf = (row: FileRow): string =>
    textAt(row, name) || `${textAt(row, firstName)} ${textAt(row, lastName)}`.trim();
  const names = new Set(table.sample.map(nameOf).filter(Boolean));

  const keyOrFirst = key ?? (table.hasHeader || columns.isSettled('key') ? undefined : 0);
  const ids = new Set(keyOrFirst === undefined ? [] : columns.values(keyOrFirst));
  const isPerson = (text: string): boolean => ids.has(text) || names.has(text) || ids.has(text.replace(/\.0+$/, ''));
  const relativeColumns = findRelatives(columns, keyOrFirst, isPerson);
  let rows: FileRows = table.rows;
  let byFamily = false;
  if (relativeColumns) key = keyOrFirst;
  if (relativeColumns?.family !== undefined && key !== undefined) {
    // Whether each family numbers its people from 1 may show only in the last row.
    const all: FileRow[] = (rows = []);
    for await (const row of table.rows) all.push(row);
    byFamily = idsRepeatBetweenFamilies(all, key, relativeColumns.family);
  }
  const relatives = relativeColumns && readRelatives(columns, relativeColumns, isPerson, byFamily);

  doubtNestedFamily(table, context);
  const manager = findManager(columns, key, relatives !== undefined, relativeColumns?.family);
  const linking = linkRows(columns, manager === undefined ? [] : [manager], key);
  if (linking.key === undefined && !hasName && table.sample.length > 0) {
    throw columns.missing('Found no name or id column. Use --name-column, --key-column and --manager-column.');
  }
  // A manager or a relative may be named in full while people have an id, and a first and a last name.
  const referring = [
    manager,
    relativeColumns?.father,
    relativeColumns?.mother,
    relativeColumns?.parents,
    ...(relativeColumns?.spouses ?? []),
  ];
  const byName = referring.some(
    (column) =>
      column !== undefined &&
      linking.key !== undefined &&
      columns.hitRate(column, linking.key) < 0.5 &&
      columns.values(column).some((text) => names.has(text)),
  );
  const isLinked = (manager !== undefined && !table.nested) || relatives !== undefined;
  const namesAreKeys = linking.key === undefined && isLinked && (relatives !== undefined || !columns.isSettled('key'));
  const attributes = attributeReader(columns);
  const family: FamilyLink[] | undefined = relatives?.found.family ?? (attributes.hasExtras ? [] : undefined);

  async function* records(): AsyncGenerator<SourceRecord> {
    for await (const row of rows) {
      const record: SourceRecord = linking.read(row);
      record.name = nameOf(row) || undefined;
      if (firstName !== undefined) record.firstName = textAt(row, firstName) || null;
      if (lastName !== undefined) record.lastName = textAt(row, lastName) || null;
      record.attributes = attributes.read(row);
      if (namesAreKeys) record.id = record.name;
      else if (byName) record.alias ??= record.name;
      if (record.name === undefined && record.id !== undefined && hasName) {
        context.report.warn(row.line, 'the name is empty', 'a new person is named after their key');
      }
      if (relatives && record.id !== undefined) record.id = relatives.read(row, record.id);
      else if (relatives && record.name !== undefined)
        context.report.warn(row.line, 'the id is empty', 'relatives are left out');
      const extras = attributes.extras(row);
      for (const { id, kind } of extras.parents ?? [])
        family?.push({ line: row.line, parent: id, child: record.id ?? '', kind });
      yield applyExtras(record, extras);
    }
  }
  const isSettled = manager !== undefined || columns.isSettled('manager') || relatives !== undefined;
  const unused = unusedEvidence(
    columns,
    isSettled ? undefined : (unlinkedParents(columns) ?? unusedLinks(columns, linking.key, 'manager')),
  );
  return { records: records(), attributeNames: attributes.names, ...relatives?.found, family, unused };
}

/** Nesting makes people report to each other, which is wrong for a family tree that is written the same way. */
function doubtNestedFamily({ nested, headers }: FileTable, { options, report }: ReadContext): void {
  const sign = headers.find((header) => /^(spouses?|wife|husband|died|death.*)$/.test(normalizeHeader(header)));
  if (!nested || sign === undefined || options.childrenColumn !== undefined) return;
  report.doubt(
    `Nested people are read as reports, but ${quote(sign)} suggests a family. For one, list each person with a father and a mother; otherwise confirm with --children-column.`,
  );
}

/** Breeders head the id column with what it identifies. */
function findAnimalColumn(columns: ColumnRoles): number | undefined {
  if (columns.isSettled('key') || !columns.table.headers.map(normalizeHeader).some(isRelativeHeader)) return undefined;
  return columns.matching(/^(animal|individual|indiv|ind|progeny|offspring|subject|sample)(id)?$/)[0];
}

function findManager(
  columns: ColumnRoles,
  key: number | undefined,
  isPedigree: boolean,
  family?: number,
): number | undefined {
  const found = columns.find('manager', (column) => (key === undefined ? 0 : Math.round(columns.hitRate(column, key))));
  if (isPedigree) return columns.take('manager', found === family ? undefined : found);
  // Nearly everyone has a manager, which tells such a column from one that links a few people in some other way.
  const guessed =
    found === undefined && key !== undefined && !columns.isSettled('manager')
      ? findReferencesByContent(columns, key, 0.5)
      : undefined;
  if (guessed !== undefined) doubtUnknownHeader(columns, guessed, 'manager');
  if ((found ?? guessed) === undefined && !columns.table.nested)
    columns.context.report.readAs('no manager column (see --manager-column)');
  return columns.take('manager', found ?? guessed);
}
