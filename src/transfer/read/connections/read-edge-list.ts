import type { ConnectionSource, PersonReference, ReadContext, SourceConnection } from '../../record-source';
import { attributeReader } from '../table/attribute-reader';
import { ColumnRoles } from '../table/column-roles';
import { toReferences } from '../table/reference-cells';
import { sampleValues, textAt, type FileTable } from '../table/file-table';
import { doubtListsOfPeople, findEnds } from './find-ends';

/** A row for each connection. Where no header names the two ends, they are the first two columns. */
export function readEdgeList(table: FileTable, context: ReadContext): ConnectionSource {
  const { options, report } = context;
  if (table.sample.length === 0) return { connections: [], attributeNames: [] };
  const columns = new ColumnRoles(table, 'connections', context);
  const named = [columns.find('from'), columns.find('to')];
  named.forEach((column) => columns.reserve(column));
  const type = findTypeColumn(columns);
  columns.reserve(type);
  const [from, to] = findEnds(columns, named);
  doubtListsOfPeople(columns, from, to);
  columns.take('from', from);
  columns.take('to', to);
  columns.take('type', type);
  if (type === undefined && options.type === undefined)
    throw columns.missing('Found no type column. Name the type with --type, or the column with --type-column.');
  const attributes = attributeReader(columns);

  /** In JSON an end may list several people. There is always one entry, whose key is empty if nobody is named. */
  function people(cell: unknown): PersonReference[] {
    const references = [toReferences(cell)].flat().map(String);
    // An object without an id would become a person who is named in JSON.
    const keys = references.map((key) => (typeof cell === 'object' && key.startsWith('{') ? '' : key));
    return (keys.length > 0 ? keys : ['']).map((key) => ({ key, name: key }));
  }

  async function* connections(): AsyncGenerator<SourceConnection> {
    for await (const row of table.rows) {
      const { line, cells } = row;
      if (!table.hasHeader && /^[#%]/.test(textAt(row, 0))) continue;
      const extras = attributes.extras(row);
      const own = attributes.read(row);
      const connection = {
        line,
        type: textAt(row, type) || (options.type ?? ''),
        typeDefinition: extras.type,
        attributes: extras.attributes ? { ...extras.attributes, ...own } : own,
      };
      const sources = extras.from ? [extras.from] : people(cells[from]);
      const targets = extras.to ? [extras.to] : people(cells[to]);
      if ([...sources, ...targets].some(({ key }) => key === '')) report.leaveOutRow(line, 'a person is missing');
      else if (connection.type === '') report.leaveOutRow(line, 'the type is empty and there is no --type');
      else
        for (const source of sources) for (const target of targets) yield { ...connection, from: source, to: target };
    }
  }
  return { connections: connections(), attributeNames: attributes.names };
}

/** With --type, a column called "type" is an attribute like any other, unless --type-column says otherwise. */
function findTypeColumn(columns: ColumnRoles): number | undefined {
  const { table, context } = columns;
  if (columns.isSettled('type')) return columns.find('type');
  if (context.options.type !== undefined) return undefined;
  if (!table.hasHeader)
    return table.headers.length > 2 && sampleValues(table, 2).every((text) => /^\p{L}/u.test(text)) ? 2 : undefined;
  // Gephi's "Type" only says whether an edge is directed.
  const directions = columns.free().filter((column) => {
    const values = sampleValues(table, column);
    return values.length > 0 && values.every((text) => /^(un)?directed$/i.test(text));
  });
  const found = columns.find('type', (column) => (directions.includes(column) ? 0 : 1));
  return found !== undefined && directions.includes(found) ? columns.matching(/^(relation(ship)?|kind)$/)[0] : found;
}
