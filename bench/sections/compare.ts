import { deepStrictEqual, ok } from 'node:assert';
import { movesThereAndBack } from '../data/wordnet.ts';
import { type Cluster, countStatements, type Database } from '../harness/cluster.ts';
import { ask, encode, load, type Requests, rotate } from '../harness/load.ts';
import { type Column, options } from '../harness/options.ts';
import { type Result, takeTurns } from '../harness/rounds.ts';
import { CACHE_OFF, PEERS, type Server, startPeer, startStemma } from '../harness/servers.ts';
import { MOVE, type ReadQuery } from './queries.ts';

interface Contender {
  name: string;
  dialect: 'stemma' | 'peer';
  server: Server;
  /** For each kind of load that it gets, the columns in which that measurement stands. */
  loads: Column[][];
}

export interface Measurement extends Result {
  name: string;
  isPeer: boolean;
  columns: Column[];
  statements: number;
  peakMb: number;
}

const COUNTED_REQUESTS = 200;

export const BESIDE = 'The other checkout, cache off';

async function startContenders(database: Database, columns: Column[], beside?: Database): Promise<Contender[]> {
  const contenders: Contender[] = [];
  async function add(name: string, dialect: Contender['dialect'], all: Column[][], start: () => Promise<Server>) {
    const loads = all.filter((served) => served.some((column) => columns.includes(column)));
    if (loads.length > 0) contenders.push({ name, dialect, loads, server: await start() });
  }
  await add('Stemma, cache off', 'stemma', [['off']], () => startStemma(database, CACHE_OFF));
  await add('Stemma, default', 'stemma', [['warm'], ['moves']], () => startStemma(database, []));
  if (beside) await add(BESIDE, 'stemma', [['off']], () => startStemma(beside, CACHE_OFF));
  // The peers keep no results, so one measurement of them serves both columns without moves.
  for (const [name, file] of options.peers ? Object.entries(PEERS) : []) {
    await add(name, 'peer', [['off', 'warm'], ['moves']], () => startPeer(database, file));
  }
  return contenders;
}

async function checkSameRecords(contenders: Contender[], query: ReadQuery, keys: string[]): Promise<void> {
  for (const key of keys) {
    const records = await Promise.all(
      contenders.map(async ({ server, dialect }) => {
        const { record } = await ask(server.port, { query: query[dialect], variables: { key } });
        ok(record, `No record has the key ${key}`);
        return dialect === 'peer' && query.fromPeer ? query.fromPeer(record) : record;
      }),
    );
    records.forEach((record, index) => {
      deepStrictEqual(record, records[0], `${contenders[index].name} differs from ${contenders[0].name} at ${key}`);
    });
  }
}

/** All servers draw from one list, so that none is asked for a move that another has just made. */
function sharedMoves(): (dialect: Contender['dialect']) => Buffer {
  const moves = movesThereAndBack();
  let sent = 0;
  return (dialect) => encode({ query: MOVE[dialect], variables: moves[sent++ % moves.length] });
}

function withMoves(reads: Requests, moves: Requests): Requests {
  let sent = 0;
  return () => (++sent % 100 === 0 ? moves() : reads());
}

/** Measures one query on new processes of every server, once they have given the same records for every key. */
export async function compare(
  cluster: Cluster,
  database: Database,
  { query, keys, columns, beside }: { query: ReadQuery; keys: string[]; columns: Column[]; beside?: Database },
): Promise<Measurement[]> {
  const contenders = await startContenders(database, columns, beside);
  await checkSameRecords(contenders, query, keys);

  const nextMove = sharedMoves();
  const runs = [];
  for (const { name, dialect, server, loads } of contenders) {
    const reads = rotate(keys.map((key) => ({ query: query[dialect], variables: { key } })));
    const moves = (): Buffer => nextMove(dialect);
    const mixed = withMoves(reads, moves);
    // Warmed up with the moves where there are any, since they keep a cache from hiding the code behind it.
    await load(server.port, loads.flat().includes('moves') ? mixed : reads, { seconds: options.warmup });
    for (const served of loads) {
      const requests = served.includes('moves') ? mixed : reads;
      // The turn before may have filled the cache or emptied it.
      async function prepare(): Promise<void> {
        if (served.includes('moves')) await load(server.port, moves, { atLeast: 1 });
        else if (dialect === 'stemma' && served.includes('warm'))
          await load(server.port, reads, { atLeast: keys.length });
      }
      runs.push({ name, isPeer: dialect === 'peer', columns: served, server, requests, prepare });
    }
  }

  const results = await takeTurns(
    runs.map(({ server, requests, prepare }) => async () => {
      await prepare();
      return load(server.port, requests, { seconds: options.seconds });
    }),
  );
  const statements: number[] = [];
  for (const { server, requests, prepare } of runs) {
    await prepare();
    const counted = await countStatements(cluster, () => load(server.port, requests, { atLeast: COUNTED_REQUESTS }));
    statements.push(counted / COUNTED_REQUESTS);
  }
  return Promise.all(
    runs.map(async ({ name, isPeer, columns, server }, index) => ({
      ...results[index],
      ...{ name, isPeer, columns, statements: statements[index], peakMb: await server.stop() },
    })),
  );
}
