import { quote } from '../../report';
import type { RecordSource, SourceRecord } from '../../record-source';
import { attributeReader } from '../table/attribute-reader';
import type { ColumnRoles } from '../table/column-roles';
import { guessPathSeparator, splitPath } from './path-separator';
import { cellText, sampleValues, textAt, type FileRow } from '../table/file-table';

/** By its header, or else the one column in which most cells look like `A > B`. */
export function findPathColumn(columns: ColumnRoles): number | undefined {
  const { table } = columns;
  if (columns.isSettled('path')) return columns.find('path');
  const share = (column: number): number => {
    const values = sampleValues(table, column);
    return values.filter((text) => /\S\s*[>›»]\s*\S/.test(text) && !/<\/?\w/.test(text)).length / (values.length || 1);
  };
  const byContent = columns.free().filter((column) => share(column) >= 0.3);
  const found = columns.find('path', share) ?? (byContent.length === 1 ? byContent[0] : undefined);
  if (found === undefined && byContent.length > 1) {
    const listed = byContent.map((column) => columns.label(column)).join(' and ');
    throw new Error(`The columns ${listed} could each be the path. Choose with --path-column.`);
  }
  const lone = table.headers.length === 1 && guessPathSeparator(sampleValues(table, 0)) !== undefined;
  return (
    found ?? (lone ? 0 : columns.free().find((column) => nestingSeparator(sampleValues(table, column)) !== undefined))
  );
}

/** Where most values are another value and one step more: `1.2.3` after `1.2`, or `Assets:Cash` after `Assets`. */
function nestingSeparator(values: string[]): string | undefined {
  const known = new Set(values);
  // Prices such as 2 and 2.5 are no outline.
  if (known.size < values.length || values.every((text) => /^\d+(\.\d+)?$/.test(text))) return undefined;
  return ['/', '::', ':', '.', '|', '\\'].find((separator) => {
    const nested = values.filter(
      (text) => text.includes(separator) && known.has(text.slice(0, text.lastIndexOf(separator)).trim()),
    );
    return nested.length > values.length / 2;
  });
}

export function readPathTable(columns: ColumnRoles, path: number): RecordSource {
  const { table, context } = columns;
  // An id that spells a path is both.
  const own =
    !columns.isSettled('key') && columns.matching(/^(id|key|code)$/).join() === String(path) ? path : undefined;
  columns.take('path', path);
  const headerless = !table.hasHeader && path > 0 && !columns.isSettled('key');
  const key = columns.take('key', headerless ? 0 : (own ?? columns.find('key')));
  // Beside a path, a description is no name.
  const named = columns.find('name');
  const name = columns.take(
    'name',
    columns.isSettled('name') || !/desc/i.test(table.headers[named ?? path]) ? named : undefined,
  );

  const texts = sampleValues(table, path);
  const dotted = texts.some((text) => text.includes('.')) && texts.every((text) => /^\w+(\.\w+)*$/.test(text));
  const slashed = texts.some((text) => /^[^:]*\//.test(text));
  const separator =
    context.options.pathSeparator ??
    guessPathSeparator(texts) ??
    nestingSeparator(texts) ??
    (dotted ? '.' : slashed ? '/' : ' > ');
  context.report.readAs(`levels between ${quote(separator)}`);
  const steps = (row: FileRow): string[] => {
    const cell = row.cells[path];
    return Array.isArray(cell) ? cell.map(cellText).filter(Boolean) : splitPath(cellText(cell), separator);
  };

  const endsIn = (column: number | undefined): boolean =>
    column !== undefined &&
    table.sample.filter((row) => steps(row).at(-1) === textAt(row, column)).length > table.sample.length / 2;
  // Three things go by the name of path: names down to the record, ids down to it, and names down to its parent.
  const ofIds = key !== path && endsIn(key) && !endsIn(name);
  const toParent = name !== undefined && !ofIds && !endsIn(name) && new Set(texts).size < table.sample.length;
  if (ofIds || toParent) context.report.readAs(ofIds ? 'paths of keys' : 'paths lead to the parent');
  const attributes = attributeReader(columns);

  async function* records(): AsyncGenerator<SourceRecord> {
    for await (const row of table.rows) {
      const record = {
        line: row.line,
        id: textAt(row, key) || undefined,
        name: textAt(row, name) || undefined,
        attributes: attributes.read(row),
      };
      const names = steps(row);
      if (record.name !== undefined && (toParent || names.length === 0)) names.push(record.name);
      if (ofIds) yield { ...record, above: names.slice(-2, -1) };
      else if (names.length > 0) yield { ...record, path: names };
      else context.report.warn(row.line, 'the path is empty', 'the row is left out');
    }
  }
  return { records: records(), attributeNames: attributes.names };
}
