import { quote } from '../../report';
import type { RecordSource, SourceRecord } from '../../record-source';
import { attributeReader } from '../table/attribute-reader';
import type { ColumnRoles } from '../table/column-roles';
import { shareOf } from '../code-text';
import { unusedEvidence } from '../table/unused-evidence';
import { guessPathSeparator, sharesSteps, splitPath } from './path-separator';
import { cellText, textAt, type FileRow } from '../table/file-table';

/** By its header, or else the one column whose cells are plainly paths, under no header that says otherwise. */
export function findPathColumn(columns: ColumnRoles): number | undefined {
  const { table } = columns;
  if (columns.isSettled('path')) return columns.find('path');
  const share = (column: number): number =>
    shareOf(columns.values(column), (text) => /\S\s*[>›»]\s*\S/.test(text) && !/<\/?\w/.test(text));
  const known = columns.find('path', share);
  if (known !== undefined) return known;

  // A description is the name, and so may be a path, only where nothing else is.
  const hasName = columns.free().some((column) => columns.says(column, 'name'));
  const open = columns
    .free()
    .filter(
      (column) => !columns.says(column, 'detail') && !(hasName && columns.says(column, 'description', 'otherLink')),
    );
  const byContent = open.filter(
    (column) =>
      share(column) >= 0.3 &&
      (!columns.says(column, 'name', 'description') || sharesSteps(columns.values(column), /\s*[>›»]\s*/)),
  );
  if (byContent.length > 1) {
    const listed = byContent.map((column) => columns.label(column)).join(' and ');
    throw new Error(`The columns ${listed} could each be the path. Choose with --path-column.`);
  }
  if (byContent.length === 1) return byContent[0];
  if (table.headers.length === 1 && guessPathSeparator(columns.values(0)) !== undefined) return 0;
  // Codes such as 1.2.3 beside a text are a code list, in which they are keys and not names.
  const hasText = columns.free().some((column) => columns.holdsWords(column));
  return open.find(
    (column) =>
      !(hasText && columns.holdsCodes(column)) &&
      nestingSeparator(columns.values(column), columns.fits(column, 'name') ? 2 : Infinity) !== undefined,
  );
}

/**
 * The separator by which values are another value and one step more, as `Assets:Cash` is after `Assets`. That must
 * hold for most values, or for at least `enough` of them and nearly all that have the separator.
 */
function nestingSeparator(values: string[], enough: number): string | undefined {
  const known = new Set(values);
  // Prices such as 2 and 2.5 are no outline.
  if (known.size < values.length || values.every((text) => /^\d+(\.\d+)?$/.test(text))) return undefined;
  return ['/', '::', ':', '.', '|', '\\'].find((separator) => {
    const holders = values.filter((text) => text.includes(separator));
    const nested = holders.filter((text) => known.has(text.slice(0, text.lastIndexOf(separator)).trim()));
    return nested.length > values.length / 2 || (nested.length >= enough && nested.length >= 0.8 * holders.length);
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
  // Beside a path of names, a description is no name.
  const named = columns.find('name');
  const name = columns.take(
    'name',
    columns.isSettled('name') ||
      (columns.holdsCodes(path) && columns.values(path).some((text) => /\d/.test(text))) ||
      !/desc/i.test(table.headers[named ?? path])
      ? named
      : undefined,
  );

  const texts = columns.values(path);
  const dotted = texts.some((text) => text.includes('.')) && texts.every((text) => /^\w+(\.\w+)*$/.test(text));
  const slashed = texts.some((text) => /^[^:]*\//.test(text));
  const separator =
    context.options.pathSeparator ??
    guessPathSeparator(texts) ??
    nestingSeparator(texts, 1) ??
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
      else context.report.leaveOutRow(row.line, 'the path is empty');
    }
  }
  const signOfLinks =
    context.options.pathSeparator === undefined && texts.length > 1
      ? `No path in ${columns.label(path)} has more than one level. Name what stands between levels with --path-separator.`
      : undefined;
  return { records: records(), attributeNames: attributes.names, unused: unusedEvidence(columns, signOfLinks) };
}
