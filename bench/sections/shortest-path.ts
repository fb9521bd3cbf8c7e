import { copyOf } from '../data/data-set.ts';
import { FRIENDSHIPS, PEOPLE, peopleSet, personKey } from '../data/people.ts';
import type { Cluster } from '../harness/cluster.ts';
import { ask, load, rotate } from '../harness/load.ts';
import { options } from '../harness/options.ts';
import { atMost, count, decimal, printTable, progress } from '../harness/report.ts';
import { takeTurns } from '../harness/rounds.ts';
import { CACHE_OFF, startStemma } from '../harness/servers.ts';

const PAIRS = 200;
const query = `query ($from: String!, $to: String!) {
  connectionPath(from: { key: $from }, to: { key: $to }) { people { key name } relationships { id } }
}`;

export async function measureShortestPath(cluster: Cluster): Promise<void> {
  const server = await startStemma(await copyOf(cluster, peopleSet), CACHE_OFF);
  progress('shortest path');
  const operations = Array.from({ length: PAIRS }, (_, index) => ({
    query,
    variables: { from: personKey(index), to: personKey(PAIRS + 3 * index) },
  }));

  let steps = 0;
  for (const operation of operations) {
    const { connectionPath: path } = await ask(server.port, operation);
    const { from, to } = operation.variables;
    if (path?.people[0].key !== from || path.people.at(-1).key !== to) throw new Error(`No path from ${from} to ${to}`);
    steps += path.relationships.length;
  }
  const requests = rotate(operations);
  const [{ p50, p99 }] = await takeTurns([
    () => load(server.port, requests, { seconds: options.seconds, connections: 1 }),
  ]);
  await server.stop();

  printTable(
    `Shortest path among ${count(PEOPLE)} people with ${count(FRIENDSHIPS)} friendships`,
    ['Pairs', 'Mean steps', 'p50 ms', 'p99 ms'],
    [[count(PAIRS), decimal(steps / PAIRS), atMost('shortest path, p50 ms', p50, 100), decimal(p99)]],
  );
}
