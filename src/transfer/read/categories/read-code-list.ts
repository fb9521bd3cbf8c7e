import { UNNAMED_ID, type RecordSource, type SourceRecord } from '../../record-source';
import { quote } from '../../report';
import { isCode, shareOf } from '../code-text';
import { attributeReader } from '../table/attribute-reader';
import type { ColumnRoles } from '../table/column-roles';
import { textAt, type FileRow } from '../table/file-table';
import { unusedEvidence } from '../table/unused-evidence';
import { countLinks, findCodeTree, type CodeTree } from './find-code-tree';
import { findCodeColumns, findKey, findName, findSteppedNames, hasPlainHeader, takeName } from './key-and-name';
import { linkByCodes } from './link-by-codes';

/** A row's depth; NaN where it has none. Only the order of the numbers matters, so 2, 4, 6 will do. */
type DepthOf = (row: FileRow) => number;

/** Reads a list whose hierarchy is in a column of depths, in indented names, or in its codes. */
export function readCodeList(columns: ColumnRoles): RecordSource | undefined {
  const { table, context } = columns;
  const depth = columns.find('code') === undefined ? findDepth(columns) : undefined;
  const coded = findCodedColumn(columns);
  const code = coded?.tree?.isSure || columns.isSettled('code') ? coded?.column : undefined;
  if (!depth && code === undefined) return undefined;

  columns.take('depth', depth?.column);
  const found = findKey(columns);
  const keepsKey = columns.isSettled('key') || hasPlainHeader(columns, found);
  const key = columns.take('key', keepsKey ? (found ?? (depth ? undefined : code)) : (code ?? found));
  const stepped = findSteppedNames(columns).map((column) => columns.take('name', column));
  const names =
    stepped.length > 0
      ? stepped
      : [takeName(columns, findName(columns, true))].filter((column) => column !== undefined);
  if (key === undefined && names.length === 0)
    throw columns.missing('Found no name or id column. Use --name-column and --key-column.');
  if (!depth) context.report.readAs(`hierarchy in the codes of ${columns.label(code!)}`);
  else if (depth.column === undefined) context.report.readAs('levels by indenting');
  const attributes = attributeReader(columns);

  async function* records(): AsyncGenerator<SourceRecord> {
    const open: { depth: number; id: string }[] = [];
    let unnamed = 0;
    for await (const row of table.rows) {
      const { line } = row;
      const record: SourceRecord = {
        line,
        id: textAt(row, key) || undefined,
        name: names.map((column) => textAt(row, column)).find(Boolean),
        attributes: attributes.read(row),
      };
      const own = depth?.of(row) ?? 0;
      if (names.length > 0 && record.name === undefined && record.id !== undefined && isCode(record.id))
        context.report.warn(line, 'the name is empty', 'a new category is named after its key');
      if (Number.isNaN(own)) {
        context.report.leaveOutRow(line, `the level ${quote(textAt(row, depth!.column))} is not a number`);
      } else if (depth) {
        while (open.length > 0 && open.at(-1)!.depth >= own) open.pop();
        if (record.id === undefined) Object.assign(record, { id: UNNAMED_ID + unnamed++, key: null });
        yield { ...record, above: open.slice(-1).map(({ id }) => id) };
        if (record.key !== null || record.name !== undefined) open.push({ depth: own, id: record.id! });
      } else if (record.id === undefined) {
        context.report.leaveOutRow(line, 'the row has no code');
      } else if (names.length > 0 && record.name === undefined && !isCode(record.id)) {
        // Official lists end in footnotes, which stand in the column of codes.
        context.report.leaveOutRow(line, `${quote(record.id)} is no code, and has no name`);
      } else {
        yield { ...record, alias: textAt(row, code) || undefined };
      }
    }
  }
  return {
    records: depth ? records() : linkByCodes(records(), columns.isSettled('code'), context.report),
    attributeNames: attributes.names,
    unused: unusedEvidence(columns),
  };
}

/** The column whose codes spell a hierarchy, or might. */
export function findCodedColumn(columns: ColumnRoles): { column: number; tree?: CodeTree } | undefined {
  if (columns.isSettled('code')) {
    const column = columns.find('code');
    return column === undefined ? undefined : { column };
  }
  const key = columns.find('key');
  const candidates = new Set([
    ...(key !== undefined && columns.holdsCodes(key) ? [key] : []),
    ...findCodeColumns(columns),
  ]);
  const found = [...candidates].flatMap((column) => {
    const tree = findCodeTree([...new Set(columns.values(column))]);
    if (!tree) return [];
    // Under "id", a few numbers that start with one another are chance more often than not.
    const isPlainId = columns.says(column, 'id') && columns.values(column).every((text) => /^[1-9]\d*$/.test(text));
    return isPlainId && countLinks(tree.parents) < 3 ? [] : [{ column, tree }];
  });
  return found.find(({ tree }) => tree.isSure) ?? found[0];
}

/** The columns that are headed like a depth and hold several. */
export function findDepthColumns(columns: ColumnRoles): number[] {
  return columns.free().filter((column) => {
    const values = columns.values(column);
    return (
      columns.says(column, 'level') &&
      !columns.says(column, 'parent', 'grade') &&
      new Set(values).size > 1 &&
      shareOf(values, (text) => !Number.isNaN(parseDepth(text))) >= 0.75
    );
  });
}

/** Reads `2`, `2.0`, `L2`, `Level 2`, and the `..2` of a bill of materials. */
function parseDepth(text: string): number {
  const depth = Number(text.normalize('NFKC').replace(/^(level|l|\.+)/i, '') || NaN);
  return Number.isInteger(depth) && depth >= 0 && depth < 100 ? depth : NaN;
}

function findDepth(columns: ColumnRoles): { column?: number; of: DepthOf } | undefined {
  const inColumn = (column: number): { column: number; of: DepthOf } => ({
    column,
    of: (row) => parseDepth(textAt(row, column)),
  });
  if (columns.isSettled('depth')) {
    const column = columns.find('depth');
    return column === undefined ? undefined : inColumn(column);
  }
  const { sample } = columns.table;
  const numbered = findDepthColumns(columns)
    .map(inColumn)
    .find(({ of }) => spellsOutline(sample.map(of)));
  if (numbered) return numbered;

  const { column: name } = findName(columns, true);
  if (name === undefined) return undefined;
  const indentOf: DepthOf = (row) => Math.max(0, String(row.cells[name] ?? '').search(/\S/));
  const isIndented = shareOf(sample, (row) => indentOf(row) > 1) >= 0.4 && spellsOutline(sample.map(indentOf));
  return isIndented ? { of: indentOf } : undefined;
}

/** Whether rows with these depths are an outline: it starts at the top, and goes down one level at a time. */
function spellsOutline(all: number[]): boolean {
  const depths = all.filter((depth) => !Number.isNaN(depth));
  const levels = [...new Set(depths)].sort((a, b) => a - b);
  const ranks = depths.map((depth) => levels.indexOf(depth));
  const steps = ranks.slice(1).map((rank, index) => rank - ranks[index]);
  if (ranks[0] !== 0 || shareOf(steps, (step) => step > 1) > 0.05) return false;
  // A list that is sorted by level would put every child under the last row of the level above.
  const rows = ranks.filter((rank) => rank < levels.length - 1).length;
  const returns = steps.filter((step) => step < 0).length;
  return rows === levels.length - 1 || returns > Math.floor(rows / 20);
}
