import { copyOf, type DataSet } from '../data/data-set.ts';
import type { Cluster, Database } from '../harness/cluster.ts';
import { CONNECTIONS, load, rotate } from '../harness/load.ts';
import { options } from '../harness/options.ts';
import { decimal, printTable, progress } from '../harness/report.ts';
import { RESULT_HEADER, resultCells, takeTurns } from '../harness/rounds.ts';
import { startStemma } from '../harness/servers.ts';
import { withSlowStandby } from '../harness/slow-standby.ts';
import { loadSql } from '../harness/sql-load.ts';

const DELAY_MS = 20;
/** An odd number, so that each visit to an item gives it the other of two names. */
const ITEMS = 999;

const RENAME = `mutation ($key: String!, $name: String!) { updateItem(input: { item: { key: $key }, name: $name }) { item { id } } }`;

const itemSet = (name: string): DataSet => ({
  name,
  fill: (database) =>
    database.sql(`
      insert into stemma_item (key, name) select n, n from generate_series(0, ${ITEMS - 1}) n;
      create table plain_item (like stemma_item including all);
      insert into plain_item select * from stemma_item`),
});

/** Whether writes to unrelated records take turns when a commit is slow. */
export async function measureSlowCommits(cluster: Cluster): Promise<void> {
  const databases = [await copyOf(cluster, itemSet('items')), await copyOf(cluster, itemSet('other_items'))];
  const [one] = databases;
  progress('slow commits');
  let calls = 0;
  const rename = (table: string, among: Database[]) => () =>
    loadSql(
      among,
      `update ${table} set name = $2 where key = $1`,
      () => [++calls % ITEMS, `Name ${calls}`],
      options.seconds,
    );
  const requests = rotate(
    Array.from({ length: 2 * ITEMS }, (_, call) => ({
      query: RENAME,
      variables: { key: String(call % ITEMS), name: call % 2 ? 'One' : 'Other' },
    })),
  );
  const titles = ['SQL, on a table without triggers', 'SQL, with history', 'The same, in two databases', 'updateItem'];
  const results = await withSlowStandby(cluster, databases, DELAY_MS, async () => {
    const server = await startStemma(one, []);
    await load(server.port, requests, { seconds: options.warmup / 2 });
    return takeTurns([
      rename('plain_item', [one]),
      rename('stemma_item', [one]),
      rename('stemma_item', databases),
      () => load(server.port, requests, { seconds: options.seconds }),
    ]).finally(() => server.stop());
  });
  if (results[0].p50 < DELAY_MS) throw new Error('The commits did not wait for the standby.');
  printTable(
    `Renaming different items from ${CONNECTIONS} connections, with a synchronous standby ${DELAY_MS} ms away`,
    ['Write', ...RESULT_HEADER, 'Ratio to the first'],
    results.map((result, index) => [
      titles[index],
      ...resultCells(result),
      decimal(result.perSecond / results[0].perSecond),
    ]),
  );
}
