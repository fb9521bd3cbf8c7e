import { copyOf } from '../data/data-set.ts';
import { movesThereAndBack, startKeys, wordnetSet } from '../data/wordnet.ts';
import type { Cluster } from '../harness/cluster.ts';
import { CONNECTIONS, load, type Operation, rotate } from '../harness/load.ts';
import { options } from '../harness/options.ts';
import { printTable, progress } from '../harness/report.ts';
import { RESULT_HEADER, resultCells, takeTurns } from '../harness/rounds.ts';
import { startStemma } from '../harness/servers.ts';
import { MOVE } from './queries.ts';

const CREATE = `mutation ($key: String!) { createCategory(input: { name: "New", parent: { key: $key } }) { category { id } } }`;
const RENAME = `mutation ($key: String!, $name: String!) {
  updateCategory(input: { category: { key: $key }, name: $name }) { category { id } }
}`;

const WRITES: Record<string, Operation[]> = {
  moveCategory: movesThereAndBack().map((variables) => ({ query: MOVE.stemma, variables })),
  createCategory: startKeys.map((key) => ({ query: CREATE, variables: { key } })),
  'updateCategory, which changes no link': ['One', 'Other'].flatMap((name) =>
    startKeys.map((key) => ({ query: RENAME, variables: { key, name } })),
  ),
};

export async function measureWrites(cluster: Cluster): Promise<void> {
  const server = await startStemma(await copyOf(cluster, wordnetSet), []);
  progress('writes');
  const rows: string[][] = [];
  for (const [title, operations] of Object.entries(WRITES)) {
    const requests = rotate(operations);
    await load(server.port, requests, { seconds: options.warmup / 2 });
    const [result] = await takeTurns([() => load(server.port, requests, { seconds: options.seconds })]);
    rows.push([title, ...resultCells(result)]);
  }
  await server.stop();
  printTable(`Durable writes to one hierarchy, from ${CONNECTIONS} connections`, ['Mutation', ...RESULT_HEADER], rows);
}
