import { UNNAMED_ID, type RecordSource, type SourceRecord } from '../../record-source';
import { isCode, isWords, shareOf } from '../code-text';
import { attributeReader } from '../table/attribute-reader';
import type { ColumnRoles } from '../table/column-roles';
import { textAt, type FileRow } from '../table/file-table';
import type { LevelColumns } from '../table/find-levels';
import { unusedEvidence } from '../table/unused-evidence';
import { findName, takeName } from './key-and-name';

/** Whether these levels hold only codes, while some other column holds the name of the row. */
export function areCodeLevels(columns: ColumnRoles, levels: LevelColumns[]): boolean {
  const own = levels.map(({ name }) => name);
  return (
    own.every((column) => columns.holdsCodes(column) || columns.values(column).length === 0) &&
    own.some((column) => columns.values(column).some((text) => /\d/.test(text))) &&
    findName(columns, true).column !== undefined
  );
}

/** The columns of a staircase, whatever their headers: each row starts with a code, further right the deeper it is. */
export function findStaircase(columns: ColumnRoles): number[] {
  const free = columns.free();
  const starts = columns.table.sample.flatMap((row) => {
    const [first, second] = free.filter((column) => textAt(row, column) !== '');
    return isCode(textAt(row, first)) && isWords(textAt(row, second)) ? [first] : [];
  });
  const levels = [...new Set(starts)];
  const descends = levels.every((column, at) => at === 0 || column > levels[at - 1]);
  return levels.length > 1 && descends && starts.length >= 0.9 * columns.table.sample.length ? levels : [];
}

/** Reads a column of codes for each level. The text in a row names its deepest code. */
export function readCodeLevels(columns: ColumnRoles, levels: number[]): RecordSource {
  const { table, context } = columns;
  // In some staircases each name stands right after its code, and so in the column of the next level.
  const isDiagonal = levels
    .slice(1)
    .some((column) => shareOf(columns.values(column), isCode) < 0.9 && columns.values(column).some(isWords));
  for (const column of levels) columns.reserve(column);
  context.report.readAs(`codes of the levels = ${levels.map((column) => columns.label(column)).join(', ')}`);
  const name = isDiagonal ? undefined : takeName(columns, findName(columns, true));
  if (isDiagonal) columns.reserve(levels.at(-1)! + 1);

  function pathReader(): (row: FileRow) => { codes: string[]; name: string } {
    let previous: string[] = [];
    return (row) => {
      const cells = levels.map((column) => textAt(row, column));
      const first = cells.findIndex((cell) => cell !== '');
      if (first < 0 || (!isCode(cells[first]) && (isDiagonal || textAt(row, name) === '')))
        return { codes: [], name: '' };
      // Empty cells on the left mean "as above".
      previous = [...previous.slice(0, first), ...cells.slice(first, isDiagonal ? first + 1 : undefined)];
      return {
        codes: previous.filter((code) => code !== ''),
        name: textAt(row, isDiagonal ? levels[first] + 1 : name),
      };
    };
  }
  const paths = table.sample.map(pathReader()).map(({ codes }) => codes);
  const isLocal = codesRepeat(paths);
  if (isLocal) context.report.readAs('codes repeat, so a key joins those of its levels');
  // Where many rows share their deepest code, each row is a record below that code.
  const rowsAreLeaves =
    new Set(paths.map(String)).size < 0.8 * paths.length ||
    (columns.find('key') !== undefined && columns.isSettled('key'));
  const key = rowsAreLeaves ? columns.takeRole('key') : undefined;
  const attributes = attributeReader(columns);

  async function* records(): AsyncGenerator<SourceRecord> {
    const pathOf = pathReader();
    const placed = new Set<string>();
    for await (const row of table.rows) {
      const { line } = row;
      const { codes, name: text } = pathOf(row);
      if (codes.length === 0) {
        context.report.leaveOutRow(line, 'the row has no code');
        continue;
      }
      const own = rowsAreLeaves ? [textAt(row, key) || UNNAMED_ID + placed.size] : [];
      const ids = [
        ...new Set([...codes.map((code, depth) => (isLocal ? codes.slice(0, depth + 1).join('.') : code)), ...own]),
      ];
      for (const [depth, id] of ids.entries()) {
        const record: SourceRecord = { line, id, key: id.startsWith(UNNAMED_ID) ? null : undefined };
        if (!placed.has(id)) record.above = depth === 0 ? [] : [ids[depth - 1]];
        placed.add(id);
        if (depth === ids.length - 1) yield { ...record, name: text || undefined, attributes: attributes.read(row) };
        else if (record.above) yield record;
      }
    }
  }
  return { records: records(), attributeNames: attributes.names, unused: unusedEvidence(columns) };
}

/** Whether one code stands under two parents, as when each division numbers its groups from 1. */
function codesRepeat(paths: string[][]): boolean {
  const parents = new Map<string, string | undefined>();
  return paths.some((path) =>
    [...new Set(path)].some((code, depth, codes) => {
      if (!parents.has(code)) parents.set(code, codes[depth - 1]);
      return parents.get(code) !== codes[depth - 1];
    }),
  );
}
