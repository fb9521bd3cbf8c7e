import { quote } from '../../report';
import type { ColumnRoles } from '../table/column-roles';
import { headerWords } from '../table/header-names';
import { groupOf } from './code-schemes';
import { findCodeColumns } from './key-and-name';
import { findLevelPairs } from './find-level-columns';
import { findCodedColumn, findDepthColumns } from './read-code-list';
import { findLevelMark } from './signs-in-lines';

const GROUP_WORD =
  /^(section|division|group|class|chapter|sector|segment|family|category|region|country|block|major|level|tier)$/;

/** Says why a table that no reading found a hierarchy in may have one all the same. Call it before any role is taken. */
export function signOfLevels(columns: ColumnRoles): string | undefined {
  const { table, context } = columns;
  const { parentColumn, levelColumns, codeColumn, depthColumn, pathColumn } = context.options;
  if ([parentColumn, levelColumns, codeColumn, depthColumn, pathColumn].includes('none')) return undefined;
  const doubt = (sign: string, flag: string): string =>
    `The list is read as flat, but ${sign}. If so, use ${flag}; if not, --parent-column none.`;

  const coded = findCodedColumn(columns);
  if (coded?.tree) {
    const codes = [...new Set(columns.values(coded.column))];
    const child = coded.tree.parents.findIndex((parent) => parent >= 0);
    return doubt(
      `in ${columns.label(coded.column)}, ${quote(codes[child])} may belong under ${quote(codes[coded.tree.parents[child]])}`,
      '--code-column',
    );
  }
  const [depth] = findDepthColumns(columns);
  if (depth !== undefined)
    return doubt(
      `${columns.label(depth)} may give each row's depth`,
      '--depth-column, --code-column or --parent-column',
    );
  const parent = columns.free().find((column) => columns.says(column, 'parent') && columns.values(column).length > 0);
  if (parent !== undefined) return doubt(`${columns.label(parent)} may name each row's parent`, '--parent-column');

  const groups = (column: number): boolean =>
    columns.values(column).length > 3 &&
    columns.variety(column) <= 0.5 &&
    headerWords(table.headers[column]).some((word) => GROUP_WORD.test(word));
  const level = findLevelPairs(columns)[0]?.name ?? columns.free().find(groups);
  if (level !== undefined) return doubt(`${columns.label(level)} may be a level above the rows`, '--level-columns');
  const grouped = findCodeColumns(columns).find((column) => {
    const prefixes = columns.values(column).map(groupOf);
    const { size } = new Set(prefixes);
    return prefixes.every(Boolean) && size > 1 && size <= prefixes.length / 3;
  });
  if (grouped !== undefined)
    return doubt(`the first part of each code in ${columns.label(grouped)} may be a level`, '--code-column');
  const marked = columns.textColumns().find((column) => findLevelMark(columns.values(column)));
  return marked === undefined
    ? undefined
    : doubt(`the marks before the text in ${columns.label(marked)} may show levels`, '--depth-column or --code-column');
}
