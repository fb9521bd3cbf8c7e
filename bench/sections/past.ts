import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { catalogOf } from '../data/catalog.ts';
import { copyOf, emptySet } from '../data/data-set.ts';
import type { Cluster, Database } from '../harness/cluster.ts';
import { ask, load, rotate } from '../harness/load.ts';
import { options, sized } from '../harness/options.ts';
import { scratchFolder } from '../harness/processes.ts';
import { atMost, count, decimal, printTable, progress } from '../harness/report.ts';
import { takeTurns } from '../harness/rounds.ts';
import { CACHE_OFF, runStemma, startStemma } from '../harness/servers.ts';

const TURNS = 10;
const CHANGES_A_COMMIT = 100;

async function latestCommit(database: Database): Promise<string> {
  const [{ id }] = await database.sql(
    `select concat_ws('-', id, nonce) as id from stemma_commit order by position desc limit 1`,
  );
  return id;
}

/** Renames and reorders leaves of the tree, half of the changes each, away from what is then read. */
async function changeElsewhere(database: Database, lastId: number, changes: number): Promise<void> {
  await database.sql(`do $$ begin
    for low in reverse ${lastId}..${lastId - changes / 2 + 1} by ${CHANGES_A_COMMIT / 2} loop
      update stemma_category set name = name || '!' where id between low - ${CHANGES_A_COMMIT / 2 - 1} and low;
      update stemma_category_link set position = position + 0.5 where child_id between low - ${CHANGES_A_COMMIT / 2 - 1} and low;
      commit;
    end loop; end $$`);
  await database.sql('vacuum analyze stemma_category, stemma_category_link, stemma_change, stemma_commit');
}

async function measureReads(cluster: Cluster): Promise<void> {
  const [catalog, changes] = [catalogOf(sized(1_000_000)), sized(100_000)];
  const database = await copyOf(cluster, catalog);
  const commit = await latestCommit(database);
  progress('later changes');
  await changeElsewhere(database, catalog.treeSize, changes);
  const server = await startStemma(database, CACHE_OFF);
  progress('reading the past');

  const rows: string[][] = [];
  for (const [title, selection] of [
    ['a page of 100 children', 'category(key: "wide") { children(first: 100) { nodes { key name } } }'],
    ['a path', `category(key: "n${Math.floor(catalog.treeSize / 2)}") { path { key name } }`],
  ]) {
    const both = [
      { query: `{ ${selection} }` },
      { query: `query ($commit: ID) @asOf(commit: $commit) { ${selection} }`, variables: { commit } },
    ];
    const answers = await Promise.all(both.map(async (operation) => JSON.stringify(await ask(server.port, operation))));
    if (answers[0] !== answers[1]) throw new Error(`The past of ${title} differs, though nothing there has changed`);
    const turns = both.map((operation) => {
      const requests = rotate([operation]);
      return () => load(server.port, requests, { seconds: (2 * options.seconds) / TURNS, connections: 1 });
    });
    await takeTurns(turns, TURNS);
    const [today, past] = await takeTurns(turns, TURNS);
    rows.push([title, decimal(today.p50), decimal(past.p50), atMost(`${title} in the past`, past.p50 / today.p50, 3)]);
  }
  await server.stop();
  printTable(
    `Median ms at ${count(catalog.records)} records, ${count(changes)} changes ago`,
    ['Query', 'Today', 'With `@asOf`', 'Ratio'],
    rows,
  );
}

async function measureRevert(cluster: Cluster): Promise<void> {
  const records = sized(100_000);
  const file = join(scratchFolder, 'reverted.csv');
  const lines = Array.from(
    { length: records },
    (_, n) => `n${n},${n ? `n${Math.floor((n - 1) / 10)}` : ''},Category ${n}`,
  );
  writeFileSync(file, `id,parent_id,name\n${lines.join('\n')}\n`);
  const database = await copyOf(cluster, emptySet);
  progress('reverting an import');

  const run = async (args: string[], expected: number): Promise<number> => {
    const { seconds } = await runStemma(database, args);
    const [{ stored }] = await database.sql('select count(*)::int as stored from stemma_category');
    if (stored !== expected) throw new Error(`stemma ${args[0]} left ${stored} categories`);
    return seconds;
  };
  const imported = await run(['import', 'categories', file], records);
  const reverted = await run(['revert', await latestCommit(database)], 0);
  const redone = await run(['revert', await latestCommit(database)], records);
  printTable(
    `Undoing an import of ${count(records)} categories`,
    ['Command', 'Seconds', 'Ratio to the import'],
    [
      ['`stemma import`', decimal(imported), ''],
      ['`stemma revert`', decimal(reverted), atMost('reverting an import', reverted / imported, 1.5)],
      ['`stemma revert` of that revert', decimal(redone), decimal(redone / imported)],
    ],
  );
}

export async function measurePast(cluster: Cluster): Promise<void> {
  await measureReads(cluster);
  await measureRevert(cluster);
}
