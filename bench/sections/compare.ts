import { deepStrictEqual, ok } from 'node:assert';
import { whileWriting } from '../harness/background-writes.ts';
import { type Cluster, countStatements, type Database } from '../harness/cluster.ts';
import { ask, load, type Requests, rotate } from '../harness/load.ts';
import { type Column, options } from '../harness/options.ts';
import { type Result, takeTurns } from '../harness/rounds.ts';
import { CACHE_OFF, PEERS, type Server, startPeer, startStemma } from '../harness/servers.ts';
import type { ReadQuery } from './queries.ts';

export type Role = 'stemma' | 'peer' | 'by hand' | 'beside';

interface Contender {
  name: string;
  role: Role;
  columns: Column[];
  server: Server;
}

export interface Measurement extends Result {
  name: string;
  role: Role;
  column: Column;
  statements: number;
  peakMb: number;
}

interface Comparison {
  query: ReadQuery;
  keys: string[];
  columns: Column[];
  beside?: Database;
}

const COUNTED_REQUESTS = 200;

async function startContenders(database: Database, { columns: wanted, beside }: Comparison): Promise<Contender[]> {
  const contenders: Contender[] = [];
  async function add(name: string, role: Role, served: Column[], start: () => Promise<Server>): Promise<void> {
    const columns = served.filter((column) => wanted.includes(column));
    if (columns.length > 0) contenders.push({ name, role, columns, server: await start() });
  }
  await add('Stemma, cache off', 'stemma', ['off'], () => startStemma(database, CACHE_OFF));
  await add('Stemma', 'stemma', ['renames', 'moves'], () => startStemma(database, []));
  if (beside) await add('The other checkout, cache off', 'beside', ['off'], () => startStemma(beside, CACHE_OFF));
  if (!options.peers) return contenders;
  await add('Written by hand', 'by hand', ['off'], () => startPeer(database, 'by-hand.ts'));
  for (const [name, file] of Object.entries(PEERS)) await add(name, 'peer', wanted, () => startPeer(database, file));
  return contenders;
}

const textFor = (query: ReadQuery, role: Role): string => (role === 'peer' ? query.peer : query.stemma);

async function checkSameRecords(contenders: Contender[], { query, keys }: Comparison): Promise<void> {
  for (const key of keys) {
    const records = await Promise.all(
      contenders.map(async ({ server, role }) => {
        const { record } = await ask(server.port, { query: textFor(query, role), variables: { key } });
        ok(record, `No record has the key ${key}`);
        return role === 'peer' && query.fromPeer ? query.fromPeer(record) : record;
      }),
    );
    records.forEach((record, index) => {
      deepStrictEqual(record, records[0], `${contenders[index].name} differs from ${contenders[0].name} at ${key}`);
    });
  }
}

async function measureColumn(
  cluster: Cluster,
  contenders: Contender[],
  column: Column,
  { query, keys }: Comparison,
): Promise<(Result & { statements: number })[]> {
  const runs: {
    send(extent: { seconds?: number; atLeast?: number }): ReturnType<typeof load>;
    catchUp(): Promise<unknown>;
  }[] = [];
  for (const { role, server, columns } of contenders) {
    const reads: Requests = rotate(keys.map((key) => ({ query: textFor(query, role), variables: { key } })));
    const send = (extent: object): ReturnType<typeof load> => load(server.port, reads, extent);
    if (column === columns[0]) await send({ seconds: options.warmup });
    // The writes go on during the others' turns, which a server that is asked all the time would not have to make up for.
    runs.push({ send, catchUp: async () => role === 'stemma' && column !== 'off' && send({ atLeast: keys.length }) });
  }
  const results = await takeTurns(
    runs.map(
      ({ send, catchUp }) =>
        () =>
          catchUp().then(() => send({ seconds: options.seconds })),
    ),
  );
  const counted = [];
  for (const [index, { send }] of runs.entries()) {
    // A count under writes would include the writer's statements.
    const statements =
      column === 'off' ? await countStatements(cluster, () => send({ atLeast: COUNTED_REQUESTS })) : NaN;
    counted.push({ ...results[index], statements: statements / COUNTED_REQUESTS });
  }
  return counted;
}

/** Measures one query on new processes of every server. They must give the same records for every key, also after the writes. */
export async function compare(cluster: Cluster, database: Database, comparison: Comparison): Promise<Measurement[]> {
  const contenders = await startContenders(database, comparison);
  await checkSameRecords(contenders, comparison);

  const results: (Omit<Measurement, 'peakMb'> & { server: Server })[] = [];
  for (const column of comparison.columns) {
    const taking = contenders.filter(({ columns }) => columns.includes(column));
    const measure = (): ReturnType<typeof measureColumn> => measureColumn(cluster, taking, column, comparison);
    const measured = await (column === 'off' ? measure() : whileWriting(database, column, measure));
    results.push(
      ...taking.map(({ name, role, server }, index) => ({ ...measured[index], name, role, server, column })),
    );
    if (column !== 'off') await checkSameRecords(taking.slice(0, 2), comparison);
  }
  const peaks = new Map<Server, number>();
  for (const { server } of contenders) peaks.set(server, await server.stop());
  return results.map(({ server, ...result }) => ({ ...result, peakMb: peaks.get(server)! }));
}
