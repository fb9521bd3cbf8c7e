import type { RecordSource } from '../record-source';
import { readBatches } from '../with-transaction';
import { checkReading } from './check-reading';
import { createCategories } from './create-categories';
import { FileRecords, NONE } from './file-records';
import { categoryFinder } from './find-categories';
import { lock, type LoadContext } from './load-context';
import { matchByKeyOrName } from './match-records';
import { previewRecords } from './preview-records';
import { readSource, type Mention } from './read-source';
import { countSingleLinks, resolveSingleLinks, toIds } from './single-links';
import { spellLoop } from './spell-loop';
import { stage, type StagedRow } from './stage';
import { countSql, reserveIds, stageRecords, writeRecordsSql, type ChangeCounts } from './write-records';

export async function loadItems(source: RecordSource, context: LoadContext): Promise<void> {
  const { client, options, report } = context;
  const records = new FileRecords(options.keyPrefix ?? '', report);
  const previous: Mention[] = [];
  const categories: Mention[] = [];
  const cut = new Set<number>();
  await readSource(source, context, (row) => {
    const record = records.add(row);
    if (row.cut) cut.add(record);
    if (row.above !== undefined && !(row.cut && row.above.length === 0))
      previous.push({ record, line: row.line, references: row.above });
    if (row.categories !== undefined) categories.push({ record, line: row.line, references: row.categories });
    return record;
  });
  await lock(context, [
    ...(options.createCategories ? ['stemma_category_link.parent_id'] : []),
    'stemma_item.previous_id',
  ]);

  const before = await resolveSingleLinks(previous, records, 'stemma_item', 'previous item', context);
  await matchByKeyOrName(client, 'stemma_item', records);
  await reserveIds(client, 'stemma_item', records);
  checkReading('items', records, before.filter((number = NONE) => number !== NONE).length, source.unused, context);
  if (options.createCategories) await createCategories(categories, source.listsCategories === true, context);
  if (categories.length > 0) await stageFilings(categories, records, context);
  report.preview = previewRecords(
    records,
    () => {},
    (number) => describeCategories(number, categories),
  );
  report.progress('Sending', records.count);
  await stageRecords(client, records, toIds(before, records));
  if (previous.length > 0) await dropForks(records, context);

  report.progress('Writing and checking', records.count);
  const links = await countSingleLinks(context, 'stemma_item', 'previous_id');
  // The unique index on previous_id is checked row by row, so an item must let go of the one before it first.
  await client.query(`
    update stemma_item stored
    set previous_id = null
    from import_record staged
    where stored.id = staged.id
      and staged.above <> stored.previous_id
      and stored.previous_id in (select above from import_record)`);
  const write = writeRecordsSql('stemma_item', [{ column: 'previous_id', staged: 'above', none: '0' }]);
  const { rows } = await client
    .query<ChangeCounts>(`with ${write} ${countSql('created', 'updated')}`, [source.attributeNames])
    .catch(spellLoop(records));
  report.tally('items', records.count, rows[0]);
  if (categories.length > 0) await writeFilings(cut, records, context);
  if (links) report.tally('series links', links.inFile, links.changes);
}

/**
 * Only one item can follow another. Where several claim the same one, a stored item that the file does not move wins,
 * and otherwise the first in the file. The others lose their link, with a warning.
 */
async function dropForks(records: FileRecords, { client, report }: LoadContext): Promise<void> {
  const sql = `
    select number from (
      select number, row_number() over (partition by above order by number) as nth from (
        select number, above from import_record where above <> 0
        union all
        select -1, previous_id from stemma_item stored
        where previous_id in (select above from import_record)
          and not exists (select from import_record where id = stored.id and above is not null)
      ) claims
    ) ranked where nth > 1 order by number`;
  const forks: number[] = [];
  for await (const rows of readBatches<{ number: number }>(client, sql))
    for (const { number } of rows) forks.push(number);
  for (const number of forks) {
    report.warn(
      records.lines[number],
      `another item already follows the one before ${records.label(number)}`,
      'the link is left out',
    );
  }
  await client.query('update import_record set above = 0 where number in (select unnest($1::int[]))', [forks]);
}

function describeCategories(item: number, mentions: Mention[]): string | undefined {
  const references = mentions.find(({ record }) => record === item)?.references ?? [];
  const names = [references]
    .flat()
    .map((reference) => [reference].flat().join(' > '))
    .filter(Boolean);
  return names.length > 0 ? `in ${names.join('; ')}` : undefined;
}

/** Fills import_filing with the categories that the items name, and warns of those that are not found. */
async function stageFilings(mentions: Mention[], records: FileRecords, context: LoadContext): Promise<void> {
  const { client, options, report } = context;
  const finder = await categoryFinder(context);
  let [found, missing] = [0, 0];
  function* rows(): Generator<StagedRow> {
    for (const { record, line, references } of mentions) {
      const { ids, problems } = finder.find(references);
      for (const problem of problems) {
        const advice = options.strict && !options.createCategories ? '; see --create-categories' : '';
        report.warn(line, problem + advice, 'the link is left out');
      }
      missing += problems.length;
      for (const id of ids) yield [found++, records.ids[record], id];
    }
  }
  await stage(client, 'import_filing', 'number int, item_id bigint, category_id bigint', rows());
  if (missing > found || missing > 2) {
    const advice = options.createCategories
      ? 'Import them first, or see --category-column'
      : 'Import them first, or add --create-categories';
    report.doubt(
      `${missing} of ${missing + found} links to categories are left out, as those are not found. ${advice}.`,
    );
  }
}

/** The file's categories replace an item's, unless it is an export that was cut to a subtree. */
async function writeFilings(cut: Set<number>, records: FileRecords, context: LoadContext): Promise<void> {
  const result = await context.client.query<ChangeCounts & { listed: number }>(
    `with listed as (
       select item_id, category_id, min(number) as number from import_filing group by item_id, category_id
     ), removed as (
       delete from stemma_item_category stored
       where item_id in (select id from import_record where not is_new except select unnest($1::bigint[]))
         and not exists (select from import_filing where (item_id, category_id) = (stored.item_id, stored.category_id))
       returning 1
     ), created as (
       insert into stemma_item_category (item_id, category_id)
       select item_id, category_id from listed
       where not exists (select from stemma_item_category where (item_id, category_id) = (listed.item_id, listed.category_id))
       order by number
       returning 1
     ) ${countSql('created', 'removed')}, (select count(*)::int from listed) as listed`,
    [[...cut].map((number) => records.ids[number])],
  );
  const { listed, ...changes } = result.rows[0];
  context.report.tally('category links', listed, changes);
}
