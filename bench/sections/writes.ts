import { copyOf } from '../data/data-set.ts';
import { movesThereAndBack, startKeys, wordnetSet } from '../data/wordnet.ts';
import type { Cluster } from '../harness/cluster.ts';
import { CONNECTIONS, load, type Operation, rotate } from '../harness/load.ts';
import { options } from '../harness/options.ts';
import { decimal, printTable, progress } from '../harness/report.ts';
import { RESULT_HEADER, resultCells, takeTurns } from '../harness/rounds.ts';
import { startStemma } from '../harness/servers.ts';
import { loadSql } from '../harness/sql-load.ts';
import { MOVE } from './queries.ts';

const CREATE = `mutation ($key: String!) { createCategory(input: { name: "New", parent: { key: $key } }) { category { id } } }`;
const RENAME = `mutation ($key: String!, $name: String!) {
  updateCategory(input: { category: { key: $key }, name: $name }) { category { id } }
}`;

/** The triggers take the lock, check for a loop, put the link last and record history, as they do for the mutation. */
const MOVE_SQL = `
  update stemma_category_link set parent_id = (select id from stemma_category where key = $2), position = null
  where id = (
    select id from stemma_category_link where child_id = (select id from stemma_category where key = $1)
    order by rank limit 1)`;

const OTHER_WRITES: Record<string, Operation[]> = {
  createCategory: startKeys.map((key) => ({ query: CREATE, variables: { key } })),
  'updateCategory, which changes no link': ['One', 'Other'].flatMap((name) =>
    startKeys.map((key) => ({ query: RENAME, variables: { key, name } })),
  ),
};

export async function measureWrites(cluster: Cluster): Promise<void> {
  const database = await copyOf(cluster, wordnetSet);
  const server = await startStemma(database, []);
  progress('writes');

  // Both ways take the next move of one series, so that each changes a parent whoever made the one before.
  const moves = movesThereAndBack();
  const moveRequests = moves.map((variables) => rotate([{ query: MOVE.stemma, variables }]));
  let made = 0;
  const nextRequest = () => moveRequests[made++ % moves.length]();
  const nextValues = () => {
    const { key, to } = moves[made++ % moves.length];
    return [key, to];
  };
  await load(server.port, nextRequest, { seconds: options.warmup });
  const [bySql, byApi] = await takeTurns([
    () => loadSql([database], MOVE_SQL, nextValues, options.seconds),
    () => load(server.port, nextRequest, { seconds: options.seconds }),
  ]);
  const rows = [
    ['A move as one SQL statement', ...resultCells(bySql), ''],
    ['moveCategory', ...resultCells(byApi), decimal(byApi.perSecond / bySql.perSecond)],
  ];

  for (const [title, operations] of Object.entries(OTHER_WRITES)) {
    const requests = rotate(operations);
    await load(server.port, requests, { seconds: options.warmup / 2 });
    const [result] = await takeTurns([() => load(server.port, requests, { seconds: options.seconds })]);
    rows.push([title, ...resultCells(result), '']);
  }
  await server.stop();
  printTable(
    `Durable writes to one hierarchy, from ${CONNECTIONS} connections`,
    ['Write', ...RESULT_HEADER, 'Ratio to SQL'],
    rows,
  );
}
