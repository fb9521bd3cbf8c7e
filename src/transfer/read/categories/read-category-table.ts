import type { ReadContext, RecordSource } from '../../record-source';
import { ColumnRoles } from '../table/column-roles';
import { meansNone, textAt, type FileTable } from '../table/file-table';
import { doubtUnknownHeader, findReferencesByContent } from '../table/reference-cells';
import { findLevelColumns, findLevelPairs } from './find-level-columns';
import { findKey } from './key-and-name';
import { areCodeLevels, findStaircase, readCodeLevels } from './read-code-levels';
import { readCodeList } from './read-code-list';
import { readLevelTable } from './read-level-table';
import { findChildListColumn, readParentTable } from './read-parent-table';
import { findPathColumn, readPathTable } from './read-path-table';
import { signOfLevels } from './signs-of-levels';

/** One way in which a table can hold a hierarchy. Without evidence for it, it takes no column and gives undefined. */
type Reading = (columns: ColumnRoles) => RecordSource | undefined;

/** What a header says comes before what only the values suggest. */
const READINGS: Reading[] = [
  byParentHeader,
  byPath,
  (columns) => (columns.table.hasHeader ? undefined : byReferences(columns)),
  (columns) => byLevels(columns, 'names'),
  (columns) => byReferences(columns, 3),
  byCodes,
  (columns) => byLevels(columns, 'codes'),
  byLevelValues,
  byReferences,
];

const FORCED = {
  parentColumn: byParentHeader,
  pathColumn: byPath,
  levelColumns: byLevels,
  codeColumn: readCodeList,
  depthColumn: readCodeList,
};

/** Takes the first reading that the table gives evidence for. With none it is flat, and any sign of levels is reported. */
export function readCategoryTable(table: FileTable, context: ReadContext): RecordSource {
  const columns = new ColumnRoles(table, 'categories', context);
  const asked = (Object.keys(FORCED) as (keyof typeof FORCED)[]).filter(
    (flag) => (context.options[flag] ?? 'none') !== 'none',
  );
  if (asked.length > 1)
    throw new Error(
      'Give only one of --parent-column, --path-column, --level-columns, --code-column and --depth-column.',
    );
  for (const reading of asked.length > 0 ? [FORCED[asked[0]]] : READINGS) {
    const source = reading(columns);
    if (source) return source;
  }
  const wordColumns = columns.free().filter((column) => columns.holdsWords(column));
  const isPlain = table.headers.length < 2 || (findKey(columns) !== undefined && wordColumns.length === 1);
  if (!table.hasHeader && !isPlain && !columns.isSettled('name') && context.options.levelColumns !== 'none') {
    throw columns.missing(
      'Cannot tell what the columns are. Use --level-columns, --path-column, or --key-column with --parent-column.',
    );
  }
  return readParentTable(columns, undefined, signOfLevels(columns));
}

function byParentHeader(columns: ColumnRoles): RecordSource | undefined {
  const [key] = columns.matching(/^(id|key|code)$/);
  const parent = columns.find(
    'parent',
    key === undefined ? undefined : (column) => Math.round(4 * columns.hitRate(column, key)),
  );
  const isLinked =
    parent !== undefined || columns.table.nested || (key !== undefined && findChildListColumn(columns) !== undefined);
  return isLinked ? readParentTable(columns, parent) : undefined;
}

function byPath(columns: ColumnRoles): RecordSource | undefined {
  const path = findPathColumn(columns);
  return path === undefined ? undefined : readPathTable(columns, path);
}

function byLevels(columns: ColumnRoles, holding?: 'names' | 'codes'): RecordSource | undefined {
  const levels = findLevelColumns(columns);
  if (levels.length === 0) return undefined;
  if (!areCodeLevels(columns, levels)) return readLevelTable(columns, levels);
  return holding === 'names'
    ? undefined
    : readCodeLevels(
        columns,
        levels.map(({ name }) => name),
      );
}

/** With `--parent-column none`, the user has said that the list is flat. */
function byCodes(columns: ColumnRoles): RecordSource | undefined {
  return columns.isSettled('parent') ? undefined : readCodeList(columns);
}

function byLevelValues(columns: ColumnRoles): RecordSource | undefined {
  if (columns.isSettled('parent') || columns.context.options.levelColumns === 'none') return undefined;
  const staircase = findStaircase(columns);
  if (staircase.length > 0) return readCodeLevels(columns, staircase);
  // Beside a record's own name, a code and a name of something else may be just facts about it.
  const pairs =
    columns.isSettled('name') || columns.matching(/^(name|label|title)$/).length > 0 ? [] : findLevelPairs(columns);
  return pairs.length > 0 ? readLevelTable(columns, pairs) : undefined;
}

/** A column of other rows' ids. One that gives only two levels may name each row's section, where the codes say more. */
function byReferences(columns: ColumnRoles, leastLevels: 2 | 3 = 2): RecordSource | undefined {
  const { table } = columns;
  if (columns.isSettled('parent')) return undefined;
  const key = table.hasHeader ? findKey(columns) : 0;
  const parent = key === undefined ? undefined : findReferencesByContent(columns, key, 0.3);
  if (parent === undefined) return undefined;
  const parents = new Set(columns.values(parent));
  const hasMiddle = table.sample.some(
    (row) =>
      parents.has(textAt(row, key)) && !meansNone(textAt(row, parent)) && textAt(row, parent) !== textAt(row, key),
  );
  if (leastLevels === 3 && !hasMiddle) return undefined;
  doubtUnknownHeader(columns, parent, 'parent');
  return readParentTable(columns, parent);
}
