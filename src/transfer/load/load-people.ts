import type { RecordSource } from '../record-source';
import type { Report } from '../report';
import { checkReading } from './check-reading';
import { FileRecords, NONE } from './file-records';
import { lock, type LoadContext } from './load-context';
import { resolveFamily, writeCouples, writeParentLinks, type ResolvedFamily } from './load-family';
import { matchByKeyOrName } from './match-records';
import { nameAndKey, previewRecords } from './preview-records';
import { readSource, type Mention } from './read-source';
import { resolveSingleLinks, countSingleLinks, toIds } from './single-links';
import { spellLoop } from './spell-loop';
import { countSql, reserveIds, stageRecords, writeRecordsSql, type ChangeCounts } from './write-records';

export async function loadPeople(source: RecordSource, context: LoadContext): Promise<void> {
  const { client, options, report } = context;
  const records = new FileRecords(options.keyPrefix ?? '', report);
  const mentions: Mention[] = [];
  const childOrders = new Map<number, Map<string, number>>();
  await readSource(source, context, (row) => {
    const record = records.add(row);
    if (row.above !== undefined && !(row.cut && row.above.length === 0))
      mentions.push({ record, line: row.line, references: row.above });
    if (row.children) childOrders.set(record, new Map(row.children.map((id, place) => [id, place])));
    return record;
  });
  await lock(context, ['stemma_parent_link.parent_id', 'stemma_person.manager_id']);

  const managers = await resolveSingleLinks(mentions, records, 'stemma_person', 'manager', context);
  const family = await resolveFamily(source, childOrders, records, context);
  await matchByKeyOrName(client, 'stemma_person', records);
  await reserveIds(client, 'stemma_person', records);
  const managed = managers.reduce<number>((count, manager = NONE) => count + (manager === NONE ? 0 : 1), 0);
  checkReading('people', records, managed + family.links.length + family.couples.length, source.unused, context);
  report.preview = previewPeople(records, managers, family);
  report.progress('Sending', records.count);
  await stageRecords(client, records, toIds(managers, records));

  report.progress('Writing and checking', records.count);
  const links = await countSingleLinks(context, 'stemma_person', 'manager_id');
  const write = writeRecordsSql('stemma_person', [
    { column: 'first_name', staged: 'first_name', none: "''" },
    { column: 'last_name', staged: 'last_name', none: "''" },
    { column: 'manager_id', staged: 'above', none: '0' },
  ]);
  const { rows } = await client
    .query<ChangeCounts>(`with ${write} ${countSql('created', 'updated')}`, [source.attributeNames])
    .catch(spellLoop(records));
  report.tally('people', records.count, rows[0]);
  if (links) report.tally('manager links', links.inFile, links.changes);
  if (source.family) await writeParentLinks(family.links, source.replacedParentKinds, records, context);
  if (source.couples) await writeCouples(family.couples, source.coupleAttributeNames ?? [], records, context);
}

/** Each person below another is marked as a child or a report, since the tree alone would not tell which. */
function previewPeople(
  records: FileRecords,
  managers: (number | undefined)[],
  family: ResolvedFamily,
): Report['preview'] {
  function noteOf(person: number, above: number): string | undefined {
    const couple = family.couples.find(({ partners }) => partners.includes(person));
    const spouse = couple?.partners.find((partner) => partner !== person && partner < records.count);
    const notes = [
      above !== NONE && (managers[person] === above ? 'report' : 'child'),
      spouse !== undefined && `spouse of ${nameAndKey(records, spouse).name}`,
    ];
    return notes.filter(Boolean).join(', ') || undefined;
  }
  return previewRecords(
    records,
    (visit) => {
      family.links.forEach(({ parent, child }) => visit(parent, child));
      managers.forEach((manager, person) => visit(manager ?? NONE, person));
    },
    noteOf,
  );
}
