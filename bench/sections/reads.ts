import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyOf, type DataSet } from '../data/data-set.ts';
import { FRIENDSHIPS, PEOPLE, peopleSet, personKey } from '../data/people.ts';
import { nouns, startKeys, wordnetSet } from '../data/wordnet.ts';
import { WRITES_PER_SECOND } from '../harness/background-writes.ts';
import type { Cluster } from '../harness/cluster.ts';
import { type Column, options } from '../harness/options.ts';
import { atLeast, count, decimal, memory, printTable, progress } from '../harness/report.ts';
import { RESULT_HEADER, resultCells } from '../harness/rounds.ts';
import { compare, type Measurement, type Role } from './compare.ts';
import { FRIENDS, type ReadQuery, READS } from './queries.ts';

const COLUMN_TITLES: Record<Column, string> = {
  off: 'Cache off',
  renames: `${WRITES_PER_SECOND} renames a second`,
  moves: `${WRITES_PER_SECOND} moves a second`,
};

/** Stemma's rate over that of the fastest server with this role. */
function ratio(measurements: Measurement[], column: Column, other: Role): number {
  const rates = (role: Role): number[] =>
    measurements.filter((one) => one.role === role && one.column === column).map((one) => one.perSecond);
  return rates('stemma')[0] / Math.max(...rates(other));
}

function ratioCell(query: ReadQuery, column: Column, measurements: Measurement[]): string {
  const name = `${query.title}; ${COLUMN_TITLES[column]}`;
  return atLeast(name, ratio(measurements, column, 'peer'), query.targets[column]!);
}

function detailRow({ title }: ReadQuery, one: Measurement): string[] {
  const name = one.column === 'off' ? one.name : `${one.name}, ${one.column}`;
  const peak = one.role === 'stemma' ? memory(`${title}; ${name}`, one.peakMb) : count(one.peakMb);
  return [title, name, ...resultCells(one), one.column === 'off' ? decimal(one.statements) : '', peak];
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
  const off = columns.includes('off');
  const ratios: string[][] = [];
  const details: string[][] = [];
  const changes: string[][] = [];
  for (const query of queries) {
    const database = await copyOf(cluster, set);
    if (options.peers) await database.sql(readFileSync(join(import.meta.dirname, '../peers/schema.sql'), 'utf8'));
    progress(query.title);
    const beside = options.beside ? await copyOf(cluster, set, options.beside) : undefined;
    const measurements = await compare(cluster, database, { query, keys, columns, beside });
    if (beside && off) changes.push([query.title, decimal(ratio(measurements, 'off', 'beside'))]);
    details.push(...measurements.map((one) => detailRow(query, one)));
    if (!options.peers) continue;
    const toHand = off ? [decimal(ratio(measurements, 'off', 'by hand'))] : [];
    ratios.push([query.title, ...columns.map((column) => ratioCell(query, column, measurements)), ...toHand]);
  }
  const titles = [...columns.map((column) => COLUMN_TITLES[column]), ...(off ? ['Cache off, to the one by hand'] : [])];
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
  const columns = options.columns.filter((column) => column === 'off');
  if (columns.length === 0) return;
  await measure(cluster, {
    title: `${count(PEOPLE)} people with ${count(FRIENDSHIPS)} friendships`,
    set: peopleSet,
    queries: [FRIENDS],
    keys: startKeys.map((_, index) => personKey(index)),
    columns,
  });
}
