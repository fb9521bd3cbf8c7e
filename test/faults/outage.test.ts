import { type SpawnedServer, spawnServer, stopSpawned } from '../support/cli';
import { type Cluster, startCluster } from '../support/cluster';
import { waitFor } from '../support/wait-for';

const NAMES = '{ people { nodes { name } } }';
const create = (name: string) => `mutation { createPerson(input: { name: "${name}" }) { person { name } } }`;
let cluster: Cluster;
let server: SpawnedServer;

const status = async (path: string) => (await fetch(new URL(path, server.url))).status;
const codes = async (query: string) => (await server.request(query)).errors?.map((error: any) => error.extensions.code);

beforeAll(async () => {
  cluster = await startCluster({ bin: process.env.STEMMA_TEST_POSTGRES_BIN });
  server = await spawnServer(['--database-url', cluster.url]);
});

afterAll(async () => {
  await stopSpawned();
  await cluster.remove();
});

test.each([
  ['shuts down', 'SIGINT'],
  ['crashes', 'SIGQUIT'],
] as const)('the database %s and returns', async (how, signal) => {
  await server.request(create(`before it ${how}`));
  // Twice, so that the response is cached: the cache must not answer for a database that it cannot ask.
  await server.request(NAMES);
  const { nodes } = (await server.request(NAMES)).data.people;

  await cluster.stop(signal);
  expect(await codes(NAMES)).toEqual(['UNAVAILABLE']);
  expect(await codes(create('lost'))).toEqual(['UNAVAILABLE']);
  expect([await status('/healthz'), await status('/readyz')]).toEqual([200, 503]);

  await cluster.start();
  await waitFor(async () => (await status('/readyz')) === 200);
  expect(await codes(create('after'))).toBeUndefined();
  expect(await server.request(NAMES)).toEqual({ data: { people: { nodes: [...nodes, { name: 'after' }] } } });
  expect(server.output.stderr).not.toContain(new URL(cluster.url).password);
});
