import { join } from 'node:path';
import { copyOf } from '../data/data-set.ts';
import { startKeys, wordnetSet } from '../data/wordnet.ts';
import type { Cluster } from '../harness/cluster.ts';
import { encode, load, type Requests } from '../harness/load.ts';
import { options } from '../harness/options.ts';
import { atLeast, count, decimal, memory, printTable, progress } from '../harness/report.ts';
import { takeTurns } from '../harness/rounds.ts';
import { CACHE_OFF, type Server, startStemma } from '../harness/servers.ts';
import { READS } from './queries.ts';

// Leaves room for the noise between two processes.
const NOT_SLOWER = 0.95;

let lastAlias = 0;

/** The same work under a new alias after every `repeats` requests. */
function underNewAliases(repeats: number): Requests {
  let sent = 0;
  let query = '';
  return () => {
    if (sent % repeats === 0) query = READS.children.stemma.replace('record:', `record${++lastAlias}:`);
    return encode({ query, variables: { key: startKeys[sent++ % startKeys.length] } });
  };
}

async function compiledQueries({ port }: Server): Promise<number> {
  const metrics = await (await fetch(`http://127.0.0.1:${port}/metrics`)).text();
  return Number(/^stemma_compiled_queries (\d+)/m.exec(metrics)?.[1]);
}

export async function measureUnrepeatedQueries(cluster: Cluster): Promise<void> {
  const database = await copyOf(cluster, wordnetSet);
  const plain = await startStemma(database, CACHE_OFF, [
    '--require',
    join(import.meta.dirname, '../harness/without-compiler.cjs'),
  ]);
  const compiling = await startStemma(database, CACHE_OFF);
  progress('unrepeated queries');

  const rows: string[][] = [];
  for (const repeats of [1, 10, 30, 1000]) {
    const turns = [plain, compiling].map(({ port }) => {
      const requests = underNewAliases(repeats);
      // Each turn goes once through the start records, so that both servers do the same work.
      return () => load(port, requests, { atLeast: startKeys.length });
    });
    if (repeats === 1)
      for (const { port } of [plain, compiling]) await load(port, underNewAliases(1), { seconds: options.warmup });
    const [without, withIt] = await takeTurns(turns);
    const ratio = withIt.perSecond / without.perSecond;
    const judged = repeats === 1 ? atLeast('unrepeated queries', ratio, NOT_SLOWER) : decimal(ratio);
    rows.push([count(repeats), count(without.perSecond), count(withIt.perSecond), judged]);
  }

  if ((await compiledQueries(plain)) !== 0 || !((await compiledQueries(compiling)) > 0)) {
    throw new Error('Exactly one of the two servers must have compiled queries');
  }
  rows.push(['peak MB', count(await plain.stop()), memory('unrepeated queries', await compiling.stop()), '']);
  const header = ['Times each query is sent', 'Requests/s, graphql-js alone', 'Requests/s, with the compiler', 'Ratio'];
  printTable(`Queries that seldom repeat: ${READS.children.title}, cache off`, header, rows);
}
