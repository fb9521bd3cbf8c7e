import type { RecordSource, SourceRecord } from '../../record-source';
import { attributeReader } from '../table/attribute-reader';
import type { ColumnRoles } from '../table/column-roles';
import { findLevels, type LevelColumns } from '../table/find-levels';
import { sampleValues, textAt } from '../table/file-table';

export function findLevelColumns(columns: ColumnRoles): LevelColumns[] {
  const { table, context } = columns;
  const chosen = context.options.levelColumns;
  if (chosen === 'none') return [];
  if (chosen !== undefined)
    return chosen.split(',').map((name) => ({ name: columns.named(name.trim(), '--level-columns') }));
  const free = columns.free();
  if (table.hasHeader) return findLevels(table.headers.map((header, column) => (free.includes(column) ? header : '')));
  if (columns.isSettled('name') || table.headers.length < 2) return [];

  // Without a header, the columns are levels if each row stands under one above it, with or without a leading id.
  const levels = free.filter((column) => column > 0 || !leadsWithIds(columns));
  const paths = table.sample.map((row) => levels.map((column) => textAt(row, column)).filter(Boolean));
  const known = new Set(paths.map((path) => path.join('\0')));
  const deep = paths.filter((path) => path.length > 1);
  if (deep.filter((path) => known.has(path.slice(0, -1).join('\0'))).length > deep.length / 2)
    return levels.map((name) => ({ name }));
  throw columns.missing(
    'Cannot tell what the columns are. Use --level-columns, --path-column, or --key-column with --parent-column.',
  );
}

function leadsWithIds({ table }: ColumnRoles): boolean {
  return !table.hasHeader && new Set(sampleValues(table, 0)).size === table.sample.length;
}

export function readLevelTable(columns: ColumnRoles, levels: LevelColumns[]): RecordSource {
  const { table, context } = columns;
  for (const { name, id } of levels) [name, id].forEach((column) => columns.reserve(column));
  context.report.readAs(`levels = ${levels.map(({ name }) => columns.label(name)).join(', ')}`);
  const headerless = !columns.isSettled('key') && columns.free().includes(0) && leadsWithIds(columns);
  const key = columns.take('key', headerless ? 0 : columns.find('key'));

  // A name column either repeats the last level or adds one below it.
  const named = columns.isSettled('name')
    ? columns.find('name')
    : columns.matching(/^(category)?(name|label|title)$/)[0];
  const name = columns.take('name', named);
  const attributes = attributeReader(columns);

  async function* records(): AsyncGenerator<SourceRecord> {
    let previous: { name: string; id: string }[] = [];
    for await (const row of table.rows) {
      const cells = levels.map((level) => ({
        name: textAt(row, level.name).replace(/^NULL$/, ''),
        id: textAt(row, level.id),
      }));
      const first = cells.findIndex((cell) => cell.name !== '');
      const own = textAt(row, name);
      if (first < 0 && own === '') {
        context.report.warn(row.line, 'every level is empty', 'the row is left out');
        continue;
      }
      // Empty cells on the left mean "as above", as in an outline or under merged cells.
      previous = [...previous.slice(0, Math.max(first, 0)), ...cells.slice(Math.max(first, 0))];
      const steps = previous.filter((step) => step.name !== '');
      if (own !== '' && own !== steps.at(-1)?.name) steps.push({ name: own, id: '' });

      const path = steps.map((step) => step.name);
      for (const [depth, { id }] of steps.slice(0, -1).entries()) {
        if (id !== '') yield { line: row.line, id, path: path.slice(0, depth + 1) };
      }
      yield {
        line: row.line,
        id: textAt(row, key) || steps.at(-1)!.id || undefined,
        path,
        attributes: attributes.read(row),
      };
    }
  }
  return { records: records(), attributeNames: attributes.names };
}
