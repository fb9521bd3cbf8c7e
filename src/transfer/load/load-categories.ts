import type { RecordSource } from '../record-source';
import { PlannedLink } from './planned-link';
import { checkReading } from './check-reading';
import { FileRecords, NONE } from './file-records';
import { lock, type LoadContext } from './load-context';
import { matchByPath } from './match-by-path';
import { matchByKey } from './match-records';
import { PathTree } from './path-tree';
import type { ParentRules } from './plan-parents';
import { previewRecords } from './preview-records';
import { readSource, type Mention } from './read-source';
import { referenceResolver } from './resolve-references';
import { spellLoop } from './spell-loop';
import { stageCategoryLinks, WRITE_LINKS_SQL } from './stage-category-links';
import { countSql, reserveIds, stageRecords, writeRecordsSql, type ChangeCounts } from './write-records';

interface FileLinks {
  links: PlannedLink[];
  /** The tops of an exported subtree. The file lists them as roots, but they keep the parents that they have. */
  unstated: Set<number>;
  /** Records that only occur inside other records' paths, or in a table without parents. */
  unplaced: Set<number>;
  /** The file is a list with one path for each record. It cannot list a second parent, so it removes none. */
  isTree: boolean;
}

export async function loadCategories(source: RecordSource, context: LoadContext): Promise<void> {
  const { client, options, report } = context;
  const records = new FileRecords(options.keyPrefix ?? '', report);
  const file = await readLinks(source, records, context);

  const roots = new Set(file.links.filter(({ parent }) => parent === NONE).map(({ child }) => child));
  records.keyByName(records.keyless().filter((number) => roots.has(number)));
  await matchByKey(client, 'stemma_category', records);
  await matchByPath(client, records, file.links);
  await reserveIds(client, 'stemma_category', records);

  const linkCount = file.links.reduce((count, { parent }) => count + (parent === NONE ? 0 : 1), 0);
  checkReading('categories', records, linkCount, source.unused, context);
  report.preview = previewRecords(records, (visit) => file.links.forEach(({ parent, child }) => visit(parent, child)));

  // A file that says nothing of an existing category's place does not move it among its siblings either.
  const links = file.links.filter(({ child }) => records.isNew[child] || !file.unplaced.has(child));
  const oldParents = new Set<number>();
  for (const link of links) {
    if (link.parent !== NONE && !records.isNew[link.parent]) oldParents.add(records.ids[link.parent]);
    link.parent = link.parent === NONE ? 0 : records.ids[link.parent];
    link.child = records.ids[link.child];
  }

  report.progress('Sending', records.count);
  await stageRecords(client, records);
  const counts = await stageCategoryLinks(context, links, oldParents, parentRules(records, file));

  // One statement, so that the triggers see only the finished hierarchy and check it for loops once.
  report.progress('Writing and checking', records.count);
  const { rows } = await client
    .query<ChangeCounts>(
      `with ${writeRecordsSql('stemma_category')}, ${WRITE_LINKS_SQL} ${countSql('created', 'updated')}`,
      [source.attributeNames],
    )
    .catch(spellLoop(records));
  report.tally('categories', records.count, rows[0]);
  for (const [what, { inFile, ...changes }] of Object.entries(counts)) report.tally(what, inFile, changes);
}

async function readLinks(source: RecordSource, records: FileRecords, context: LoadContext): Promise<FileLinks> {
  const paths = new PathTree(records);
  const mentions: (Mention & { rank?: number })[] = [];
  const unstated = new Set<number>();
  const placeless = new Set<number>();
  await readSource(source, context, (row) => {
    const record = row.path ? paths.add(row) : records.add(row);
    if (row.above !== undefined) mentions.push({ record, line: row.line, references: row.above, rank: row.rank });
    else if (!row.path) placeless.add(record);
    if (row.cut) unstated.add(record);
    return record;
  });
  await lock(context, ['stemma_category_link.parent_id']);

  const links = paths.links().filter(({ parent, child }) => {
    if (parent === child)
      context.report.warn(records.lines[child], `${records.label(child)} is its own parent`, 'the link is left out');
    return parent !== child;
  });
  const isTree = links.length > 0 && links.length === records.count;
  const resolve = await referenceResolver(mentions, records, 'stemma_category', true, context);
  for (const mention of mentions) {
    placeless.delete(mention.record);
    const parents = resolve(mention, 'parent');
    for (const parent of parents.length > 0 ? parents : [NONE]) {
      const link = new PlannedLink(parent, mention.record, links.length);
      link.rank = mention.rank ?? 0;
      links.push(link);
    }
  }
  for (const record of placeless) links.push(new PlannedLink(NONE, record, links.length));
  return { links, unstated, unplaced: new Set([...placeless, ...paths.implied]), isTree };
}

function parentRules(records: FileRecords, { unstated, isTree }: FileLinks): Omit<ParentRules, 'nextRank'> {
  const silentOn = new Set<number>();
  const known = new Set<number>();
  records.ids.forEach((id, number) => {
    if (records.isNew[number]) return;
    if (!isTree) known.add(id);
    if (unstated.has(number) || !records.isIdentified(number)) silentOn.add(id);
  });
  return { statesParentsOf: (child) => !silentOn.has(child), couldList: (parent) => known.has(parent) };
}
