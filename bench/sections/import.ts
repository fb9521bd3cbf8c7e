import { deepStrictEqual } from 'node:assert';
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyOf, emptySet } from '../data/data-set.ts';
import { nouns } from '../data/wordnet.ts';
import type { Cluster, Database } from '../harness/cluster.ts';
import { sized } from '../harness/options.ts';
import { scratchFolder } from '../harness/processes.ts';
import { atMost, count, decimal, memory, printTable, progress } from '../harness/report.ts';
import { runStemma } from '../harness/servers.ts';

interface ImportFile {
  title: string;
  lines(): string[];
  records: number;
  mostSeconds?: number;
}

const wordnet: ImportFile = {
  title: "WordNet's nouns, a row for each parent",
  lines: () =>
    nouns.flatMap(({ key, name, parents }) =>
      (parents.length ? parents : ['']).map((parent) => `${key},${parent},"${name}"`),
    ),
  records: nouns.length,
  mostSeconds: 10,
};

const tree = (records: number, mostSeconds?: number): ImportFile => ({
  title: 'a tree with ten children a category',
  lines: () =>
    Array.from({ length: records }, (_, n) => `n${n},${n ? `n${Math.floor((n - 1) / 10)}` : ''},Category ${n}`),
  records,
  mostSeconds,
});

/** A restore adds a mark to history, which has no source and is no change. */
async function countStored(database: Database): Promise<Record<string, number>> {
  const [stored] = await database.sql(`select (select count(*)::int from stemma_category) as records,
    (select count(*)::int from stemma_category_link where parent_id is null) as roots,
    (select count(*)::int from stemma_change where source <> '') as changes`);
  return stored;
}

/** Exports and dumps a database, and restores the dump into an empty one. */
async function measureTransfers(cluster: Cluster, database: Database): Promise<void> {
  const stored = await countStored(database);
  const [exported, dump] = [join(scratchFolder, 'exported.csv'), join(scratchFolder, 'stemma.dump')];
  const rows: string[][] = [];
  async function measure(target: Database, args: string[]): Promise<void> {
    progress(args[0]);
    const { seconds, peakMb } = await runStemma(target, args);
    const megabytes = statSync(args.at(-1)!).size / 2 ** 20;
    rows.push([`\`stemma ${args[0]}\``, count(megabytes), decimal(seconds), memory(args[0], peakMb, 1024)]);
  }
  await measure(database, ['export', 'categories', '--output', exported]);
  deepStrictEqual(readFileSync(exported, 'utf8').trimEnd().split('\n').length, stored.records + 1);
  await measure(database, ['dump', dump]);
  const empty = await copyOf(cluster, emptySet);
  await measure(empty, ['restore', dump]);
  deepStrictEqual(await countStored(empty), stored);
  const title = `Those ${count(stored.records)} records, with ${count(stored.changes)} changes in history`;
  printTable(title, ['Command', 'File MB', 'Seconds', 'Peak MB'], rows);
}

export async function measureImports(cluster: Cluster): Promise<void> {
  const rows: string[][] = [];
  let database!: Database;
  for (const { title, lines, records, mostSeconds } of [wordnet, tree(sized(100_000)), tree(sized(1_000_000), 120)]) {
    const name = `import of ${count(records)} records`;
    const file = join(scratchFolder, 'categories.csv');
    writeFileSync(file, `id,parent_id,name\n${lines().join('\n')}\n`);
    database = await copyOf(cluster, emptySet);
    progress(name);
    const { seconds, peakMb } = await runStemma(database, ['import', 'categories', file]);

    const stored = await countStored(database);
    if (stored.records !== records || stored.roots !== 1 || stored.changes < records) {
      throw new Error(`The ${name} stored ${JSON.stringify(stored)}`);
    }
    const time = mostSeconds ? atMost(`${name}, seconds`, seconds, mostSeconds) : decimal(seconds);
    rows.push([title, count(records), time, count((seconds * 1e6) / records), memory(name, peakMb, 1024)]);
  }
  printTable(
    '`stemma import categories`, history included',
    ['CSV file', 'Records', 'Seconds', 'µs a record', 'Peak MB'],
    rows,
  );
  await measureTransfers(cluster, database);
}
