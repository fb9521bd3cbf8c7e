import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyOf, emptySet } from '../data/data-set.ts';
import { nouns } from '../data/wordnet.ts';
import type { Cluster } from '../harness/cluster.ts';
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

export async function measureImports(cluster: Cluster): Promise<void> {
  const rows: string[][] = [];
  for (const { title, lines, records, mostSeconds } of [wordnet, tree(sized(100_000)), tree(sized(1_000_000), 120)]) {
    const name = `import of ${count(records)} records`;
    const file = join(scratchFolder, 'categories.csv');
    writeFileSync(file, `id,parent_id,name\n${lines().join('\n')}\n`);
    const database = await copyOf(cluster, emptySet);
    progress(name);
    const { seconds, peakMb } = await runStemma(database, ['import', 'categories', file]);

    const [stored] = await database.sql(`select (select count(*)::int from stemma_category) as records,
      (select count(*)::int from stemma_category_link where parent_id is null) as roots,
      (select count(*)::int from stemma_change) as changes`);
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
}
