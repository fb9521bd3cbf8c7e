import { NONE, type FileRecords } from './file-records';
import type { LoadContext } from './load-context';
import type { RecordTable } from './match-records';
import type { Mention } from './read-source';
import { referenceResolver } from './resolve-references';
import type { ChangeCounts } from './write-records';

/** For each record, the one record above it: NONE for none, and undefined where the file is silent. */
export async function resolveSingleLinks(
  mentions: Mention[],
  records: FileRecords,
  table: RecordTable,
  role: string,
  context: LoadContext,
): Promise<(number | undefined)[]> {
  const resolve = await referenceResolver(mentions, records, table, false, context);
  const above = Array<number | undefined>(records.count).fill(undefined);
  for (const mention of mentions) {
    const { record, line } = mention;
    above[record] ??= NONE;
    for (const target of resolve(mention, role)) {
      if (above[record] === NONE) above[record] = target;
      else if (above[record] !== target)
        context.report.warn(line, `${records.label(record)} has a second ${role}`, 'the first one is kept');
    }
  }
  return above;
}

/** Turns records' numbers into the database's ids, with 0 for NONE, which is what stageRecords takes. */
export function toIds(above: (number | undefined)[], records: FileRecords): (number | undefined)[] {
  return above.map((number) => (number === undefined ? undefined : number === NONE ? 0 : records.ids[number]));
}

/** Counts the links before import_record is written to `column`. Undefined where there is nothing to tell. */
export async function countSingleLinks(
  { client }: LoadContext,
  table: RecordTable,
  column: string,
): Promise<{ inFile: number; changes: Partial<ChangeCounts> } | undefined> {
  const { rows } = await client.query<Record<string, number>>(`
    select count(*) filter (where above <> 0)::int as listed,
      count(*) filter (where above <> 0 and ${column} is null)::int as created,
      count(*) filter (where above <> 0 and above <> ${column})::int as updated,
      count(*) filter (where above = 0 and ${column} is not null)::int as removed
    from import_record left join ${table} using (id)`);
  const { listed, ...changes } = rows[0];
  return listed + changes.removed > 0 ? { inFile: listed, changes } : undefined;
}
