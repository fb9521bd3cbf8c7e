import type { ColumnRoles } from '../table/column-roles';
import { textAt } from '../table/file-table';
import { findLevels, type LevelColumns } from '../table/find-levels';

/** The columns of the levels, by flag or by their headers, or in a table without a header by their values. */
export function findLevelColumns(columns: ColumnRoles): LevelColumns[] {
  const { table, context } = columns;
  const chosen = context.options.levelColumns;
  if (chosen === 'none') return [];
  if (chosen !== undefined)
    return chosen.split(',').map((name) => ({ name: columns.named(name.trim(), '--level-columns') }));
  const free = columns.free();
  if (table.hasHeader)
    return inFileOrderIfNested(
      columns,
      findLevels(table.headers.map((header, column) => (free.includes(column) ? header : ''))),
    );
  if (columns.isSettled('name') || table.headers.length < 2) return [];

  // Without a header, the columns are levels if each row stands under one above it, with or without a leading id.
  const levels = free.filter((column) => column > 0 || !leadsWithIds(columns));
  const paths = table.sample.map((row) => levels.map((column) => textAt(row, column)).filter(Boolean));
  const known = new Set(paths.map((path) => path.join('\0')));
  const deep = paths.filter((path) => path.length > 1);
  const nests = deep.filter((path) => known.has(path.slice(0, -1).join('\0'))).length > deep.length / 2;
  return nests ? levels.map((name) => ({ name })) : [];
}

/** A region may hold countries or lie in one. Where the order of the columns and their values agree, they decide. */
function inFileOrderIfNested(columns: ColumnRoles, levels: LevelColumns[]): LevelColumns[] {
  const sorted = levels.toSorted((a, b) => a.name - b.name);
  const isFilled = ({ name }: LevelColumns): boolean =>
    columns.values(name).length >= 0.9 * columns.table.sample.length;
  const widens = sorted
    .slice(1)
    .every(({ name }, above) => columns.variety(name) >= 1.5 * columns.variety(sorted[above].name));
  return sorted.every(isFilled) && widens ? sorted : levels;
}

export function leadsWithIds(columns: ColumnRoles): boolean {
  return !columns.table.hasHeader && columns.variety(0) === 1;
}

/**
 * Levels under any headers, where each has a code beside a name: `major,major_label,minor,minor_label`. The values
 * must bear it out: each code has one name, and one code of the level above, which has fewer.
 */
export function findLevelPairs(columns: ColumnRoles): LevelColumns[] {
  const free = columns.free();
  const codes = free.filter((column) => columns.holdsCodes(column) && !columns.says(column, 'measure', 'otherLink'));
  const pairsWith = (offset: number): Required<LevelColumns>[] =>
    codes
      .map((id) => ({ id, name: id + offset }))
      .filter(
        ({ id, name }) =>
          free.includes(name) &&
          columns.holdsWords(name) &&
          determines(columns, id, name) &&
          columns.variety(name) > 0.6 * columns.variety(id),
      );
  const [after, before] = [pairsWith(1), pairsWith(-1)];
  const levels = (before.length > after.length ? before : after).sort(
    (a, b) => columns.variety(a.id) - columns.variety(b.id),
  );
  const nests = levels.slice(1).every(({ id }, above) => determines(columns, id, levels[above].id));
  const fansOut = levels.length > 1 && columns.variety(levels.at(-1)!.id) >= 1.3 * columns.variety(levels[0].id);
  return nests && fansOut ? levels : [];
}

/** Whether rows that agree in one column nearly always agree in the other. */
function determines({ table }: ColumnRoles, one: number, other: number): boolean {
  const seen = new Map<string, string>();
  const clashes = table.sample.filter((row) => {
    const value = textAt(row, one);
    if (!seen.has(value)) seen.set(value, textAt(row, other));
    return value !== '' && seen.get(value) !== textAt(row, other);
  });
  return clashes.length <= table.sample.length / 100;
}
