import type { RecordSource, SourceRecord } from '../../record-source';
import { applyExtras } from '../parse-extras';
import { attributeReader } from '../table/attribute-reader';
import type { ColumnRoles } from '../table/column-roles';
import { cellText, meansNone, textAt } from '../table/file-table';
import { linkRows } from '../table/link-rows';
import { toReferences } from '../table/reference-cells';
import { unusedEvidence, unusedLinks } from '../table/unused-evidence';
import { findKey, findName, hasPlainHeader, takeName } from './key-and-name';

/**
 * Reads a row for each category. Its parents are in the column `parent`, in the nesting of JSON or in other rows' lists
 * of children; with none of those, the list is flat.
 */
export function readParentTable(columns: ColumnRoles, parent: number | undefined, signOfLevels?: string): RecordSource {
  const { table, context } = columns;
  columns.reserve(parent);
  let key =
    parent === undefined && !table.nested
      ? findKey(columns)
      : columns.find('key', (column) => (parent === undefined ? 0 : Math.round(columns.hitRate(parent, column))));
  if (!table.hasHeader && !columns.isSettled('key') && parent !== undefined && parent !== 0) key = 0;
  const isKeyByValues = key !== undefined && parent === undefined && key !== columns.find('key');
  columns.reserve(key);
  const isBare =
    !table.hasHeader &&
    !columns.isSettled('name') &&
    (parent !== undefined || table.headers.length === 1 || columns.isSettled('key'));
  const hasOwnCodes = key !== undefined && !hasPlainHeader(columns, key) && columns.holdsCodes(key);
  const name = takeName(
    columns,
    isBare
      ? { column: columns.free()[0] }
      : findName(columns, isKeyByValues || (hasOwnCodes && !columns.says(key!, 'id'))),
  );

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
  const isFlat = parent === undefined && !table.nested && !parentsByChild;
  if (isFlat) context.report.readAs('no parent column (see --parent-column)');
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
  const signOfLinks =
    isFlat && !columns.isSettled('parent') ? (unusedLinks(columns, linking.key, 'parent') ?? signOfLevels) : undefined;
  return { records: records(), attributeNames: attributes.names, unused: unusedEvidence(columns, signOfLinks) };
}

export function findChildListColumn(columns: ColumnRoles): number | undefined {
  if (!Array.isArray(columns.table.rows)) return undefined;
  return columns.matching(/^child(ren)?(ids)?$/).find((column) => columns.values(column).length > 0);
}

/** Flat JSON may give each record the ids of its children, in place of its parent. */
function invertChildLists(columns: ColumnRoles, key: number): Map<string, string[]> | undefined {
  const { table } = columns;
  const column = findChildListColumn(columns);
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
