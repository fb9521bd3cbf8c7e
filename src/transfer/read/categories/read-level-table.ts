import type { RecordSource, SourceRecord } from '../../record-source';
import { attributeReader } from '../table/attribute-reader';
import type { ColumnRoles } from '../table/column-roles';
import { textAt } from '../table/file-table';
import type { LevelColumns } from '../table/find-levels';
import { unusedEvidence } from '../table/unused-evidence';
import { leadsWithIds } from './find-level-columns';

/** Reads a column of names for each level, each with or without a column of ids. */
export function readLevelTable(columns: ColumnRoles, found: LevelColumns[]): RecordSource {
  const { table, context } = columns;
  for (const level of found) columns.reserve(level.name);
  // A name column either repeats the last level or adds one below it.
  const name = columns.isSettled('name')
    ? columns.find('name')
    : columns.matching(/^(category)?(name|label|title)$/)[0];
  // A last level that has only a code, as "country-code" beside "name", is the id of what the name column names.
  const last = found.at(-1)!;
  const ownId = name !== undefined && last.id === last.name && columns.variety(last.name) > 0.9 ? last.id : undefined;
  const levels = withoutSharedIds(columns, ownId === undefined ? found : found.slice(0, -1));
  for (const { id } of levels) columns.reserve(id);
  context.report.readAs(`levels = ${levels.map((level) => columns.label(level.name)).join(', ')}`);
  const headerless = !columns.isSettled('key') && columns.free().includes(0) && leadsWithIds(columns);
  levels.forEach((level, index) => context.report.readColumnAs(level.name, `level ${index + 1}`));
  const key = columns.take('key', headerless ? 0 : (columns.find('key') ?? ownId));
  columns.take('name', name);
  if (name === undefined && !columns.isSettled('name') && context.options.levelColumns === undefined)
    doubtMergedRows(columns, levels);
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
        context.report.leaveOutRow(row.line, 'every level is empty');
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
  return { records: records(), attributeNames: attributes.names, unused: unusedEvidence(columns) };
}

/** Where region 1 and city 1 are different things, the ids of the levels cannot be keys. */
function withoutSharedIds(columns: ColumnRoles, levels: LevelColumns[]): LevelColumns[] {
  const names = new Map<string, { name: string; above: string }>();
  const clashing = new Set<string>();
  for (const row of columns.table.sample) {
    for (const [depth, level] of levels.entries()) {
      const [id, name] = [textAt(row, level.id), textAt(row, level.name)];
      if (id === '' || name === '') continue;
      // One id with two names under the same parent is only a misspelling.
      const above = textAt(row, levels[depth - 1]?.id);
      const seen = names.get(id);
      if (seen && seen.name !== name && seen.above !== above) clashing.add(id);
      names.set(id, { name, above });
    }
  }
  if (clashing.size <= names.size / 20) return levels;
  columns.context.report.readAs("the levels' ids repeat, so they are not keys");
  return levels.map(({ name }) => ({ name }));
}

/** Rows that end at the same level become one category, which is wrong if another column names each of them. */
function doubtMergedRows(columns: ColumnRoles, levels: LevelColumns[]): void {
  const { sample } = columns.table;
  const paths = new Set(sample.map((row) => levels.map(({ name }) => textAt(row, name)).join('\0')));
  const [text] = columns.textColumns();
  if (text === undefined || paths.size > 0.7 * sample.length) return;
  columns.context.report.doubt(
    `Rows with the same levels are taken as one category, though they differ in ${columns.label(text)}. ` +
      'If that names a level below, use --name-column; if not, --name-column none.',
  );
}
