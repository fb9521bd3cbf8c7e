import { catalogOf, descendantCount } from '../data/catalog.ts';
import { copyOf } from '../data/data-set.ts';
import type { Cluster } from '../harness/cluster.ts';
import { ask } from '../harness/load.ts';
import { sized } from '../harness/options.ts';
import { atMost, count, decimal, printTable, progress } from '../harness/report.ts';
import { CACHE_OFF, startStemma } from '../harness/servers.ts';

const PAGE = 1000;
const TURNS = 3;
const query = `query ($key: String!, $after: String) {
  category(key: $key) {
    outline(first: ${PAGE}, after: $after) { edges { depth node { key name } } pageInfo { hasNextPage endCursor } }
  }
}`;

/** Milliseconds to read a subtree's outline to its end. */
async function readToEnd(port: number, key: string, records: number): Promise<number> {
  const start = performance.now();
  let [read, pageInfo] = [0, { hasNextPage: true, endCursor: null }];
  while (pageInfo.hasNextPage) {
    const { outline } = (await ask(port, { query, variables: { key, after: pageInfo.endCursor } })).category;
    read += outline.edges.length;
    ({ pageInfo } = outline);
  }
  if (read !== records) throw new Error(`The outline of ${key} has ${read} entries instead of ${records}`);
  return performance.now() - start;
}

export async function measureOutline(cluster: Cluster): Promise<void> {
  // At full size, the tree of this catalog has six whole levels: 111,111 records.
  const catalog = catalogOf(sized(138_889));
  const server = await startStemma(await copyOf(cluster, catalog), CACHE_OFF);
  progress('outline');
  const subtrees = [1, 0].map((top) => ({
    key: `n${top}`,
    records: descendantCount(catalog, top) + 1,
    times: [] as number[],
  }));
  // The first turn warms up.
  for (let turn = 0; turn <= TURNS; turn++) {
    for (const { key, records, times } of subtrees) times.push(await readToEnd(server.port, key, records));
  }
  await server.stop();

  const [small, large] = subtrees.map(({ records, times }) => ({
    records,
    ms: times.slice(1).sort((a, b) => a - b)[TURNS >> 1],
  }));
  const ratio = large.ms / large.records / (small.ms / small.records);
  printTable(
    `The outline of a subtree, to its end in pages of ${count(PAGE)}`,
    ['Records', 'Median ms', 'Time for each record, as a ratio'],
    [
      [count(small.records), decimal(small.ms), decimal(1)],
      [count(large.records), decimal(large.ms), atMost('outline, time for each record', ratio, 1.5)],
    ],
  );
}
