import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyOf, type DataSet } from '../data/data-set.ts';
import { FRIENDSHIPS, PEOPLE, peopleSet, personKey } from '../data/people.ts';
import { nouns, startKeys, wordnetSet } from '../data/wordnet.ts';
import type { Cluster } from '../harness/cluster.ts';
import { type Column, options } from '../harness/options.ts';
import { atLeast, count, decimal, memory, printTable, progress } from '../harness/report.ts';
import { RESULT_HEADER, resultCells } from '../harness/rounds.ts';
import { BESIDE, compare, type Measurement } from './compare.ts';
import { FRIENDS, type ReadQuery, READS } from './queries.ts';

const COLUMN_TITLES: Record<Column, string> = {
  off: 'Any cache off',
  warm: 'Default, warm',
  moves: 'Default, 1% of requests are moves',
};

function ratioCell(query: ReadQuery, column: Column, measurements: Measurement[]): string {
  const rates = (isPeer: boolean): number[] =>
    measurements.filter((one) => one.isPeer === isPeer && one.columns.includes(column)).map((one) => one.perSecond);
  const ratio = rates(false)[0] / Math.max(...rates(true));
  return query.targets
    ? atLeast(`${query.title}; ${COLUMN_TITLES[column]}`, ratio, query.targets[column])
    : decimal(ratio);
}

function detailRow({ title }: ReadQuery, one: Measurement): string[] {
  const name = one.columns.includes('moves') ? `${one.name}, 1% moves` : one.name;
  const peak = one.isPeer ? count(one.peakMb) : memory(`${title}; ${name}`, one.peakMb);
  return [title, name, ...resultCells(one), decimal(one.statements), peak];
}

async function measure(
  cluster: Cluster,
  {
    title,
    set,
    queries,
    keys,
    columns,
  }: { title: string; set: DataSet; queries: ReadQuery[]; keys: string[]; columns: Column[] },
): Promise<void> {
  const ratios: string[][] = [];
  const details: string[][] = [];
  const changes: string[][] = [];
  for (const query of queries) {
    const database = await copyOf(cluster, set);
    if (options.peers) await database.sql(readFileSync(join(import.meta.dirname, '../peers/schema.sql'), 'utf8'));
    progress(query.title);
    const beside = options.beside ? await copyOf(cluster, set, options.beside) : undefined;
    const measurements = await compare(cluster, database, { query, keys, columns, beside });
    const other = measurements.find(({ name }) => name === BESIDE);
    if (other) changes.push([query.title, decimal(measurements[0].perSecond / other.perSecond)]);
    details.push(...measurements.map((one) => detailRow(query, one)));
    if (options.peers) ratios.push([query.title, ...columns.map((column) => ratioCell(query, column, measurements))]);
  }
  const titles = columns.map((column) => COLUMN_TITLES[column]);
  if (options.peers) printTable(`${title}: ratio to the faster peer`, ['Query', ...titles], ratios);
  if (changes.length > 0) printTable(`${title}: ratio to the other checkout`, ['Query', COLUMN_TITLES.off], changes);
  printTable(
    `${title}: measurements`,
    ['Query', 'Server', ...RESULT_HEADER, 'Statements a request', 'Peak MB'],
    details,
  );
}

export function measureReads(cluster: Cluster): Promise<void> {
  return measure(cluster, {
    title: `WordNet's ${count(nouns.length)} nouns`,
    set: wordnetSet,
    queries: options.queries.map((name) => READS[name]),
    keys: startKeys,
    columns: options.columns,
  });
}

export async function measureFriends(cluster: Cluster): Promise<void> {
  const columns = options.columns.filter((column) => column !== 'moves');
  if (columns.length === 0) return;
  await measure(cluster, {
    title: `${count(PEOPLE)} people with ${count(FRIENDSHIPS)} friendships`,
    set: peopleSet,
    queries: [FRIENDS],
    keys: startKeys.map((_, index) => personKey(index)),
    columns,
  });
}
