import { runsBeforeCompiling } from '../../src/server/operations/executor';
import { migrateBuiltInModel } from '../../src/cli/migrate-built-in-model';
import { startCluster, type Cluster } from '../support/cluster';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';

// A write to any database of a cluster outdates the cache, so these tests cannot share the suite's.
let cluster: Cluster;
let server: TestServer;
const byKey = 'query ($key: String) { category(key: $key) { name parent { key } } }';
const hits = (of: TestServer, headers = {}) => h.metric(of, 'stemma_cache_requests_total{result="hit"}', headers);

/** Repeats a query until it comes from the cache, which autovacuum may delay. */
async function warm(of: TestServer, query: string, variables = {}, headers = {}) {
  const before = await hits(of, headers);
  return waitFor(async () => {
    const data = await of.data(query, variables, headers);
    return (await hits(of, headers)) > before && data;
  });
}

beforeAll(async () => {
  cluster = await startCluster();
  await migrateBuiltInModel(cluster.url);
  server = await startTestServer({}, { databaseUrl: cluster.url });
  for (const key of ['left', 'right']) await h.createCategory(server, key);
  await h.createCategory(server, 'moved', 'left');
});
afterEach(h.cleanUp);
afterAll(async () => {
  await server.stop();
  await cluster.remove();
});

test('a hit runs no statement, and belongs to its variables', async () => {
  expect((await warm(server, byKey, { key: 'left' })).category.name).toBe('left');
  expect((await warm(server, byKey, { key: 'right' })).category.name).toBe('right');
  await waitFor(async () => {
    const statements = await h.metric(server, 'stemma_statement_batch_size_count');
    expect((await server.data(byKey, { key: 'left' })).category.name).toBe('left');
    return (await h.metric(server, 'stemma_statement_batch_size_count')) === statements;
  });
});

test('a write through another server, or by plain SQL, shows in the very next response', async () => {
  const other = await h.serverBeside(server);
  for (const to of ['right', 'left']) {
    await warm(server, byKey, { key: 'moved' });
    await h.moveCategory(other, 'moved', to);
    expect((await server.data(byKey, { key: 'moved' })).category.parent.key).toBe(to);
    await warm(server, byKey, { key: 'moved' });
    await server.sql(`update stemma_category set name = $1 where key = 'moved'`, [to]);
    expect((await server.data(byKey, { key: 'moved' })).category.name).toBe(to);
  }
});

test('a transaction that was open when a response was cached shows once it commits', async () => {
  const session = await h.sessionBeside(server);
  await session.query(`begin; update stemma_category set name = 'late' where key = 'moved'`);
  await h.createCategory(server, 'committed meanwhile');
  expect((await warm(server, byKey, { key: 'moved' })).category.name).not.toBe('late');
  await session.query('commit');
  expect((await server.data(byKey, { key: 'moved' })).category.name).toBe('late');
});

test('under a stream of hits, each write shows in the response after it', async () => {
  let writing = true;
  const readers = Array.from({ length: 3 }, async () => {
    while (writing) await server.data(byKey, { key: 'moved' });
  });
  try {
    for (let round = 0; round < 30; round++) {
      await server.sql(`update stemma_category set name = $1 where key = 'moved'`, [`${round}`]);
      expect((await server.data(byKey, { key: 'moved' })).category.name).toBe(`${round}`);
    }
  } finally {
    writing = false;
    await Promise.all(readers);
  }
});

test('a cached response still needs access, CSRF protection and an acceptable type', async () => {
  const guarded = await h.serverBeside(server, { token: 'secret' });
  const token = h.bearer('secret');
  await warm(guarded, byKey, { key: 'left' }, token);
  const post = (headers: Record<string, string>) => guarded.post(byKey, { key: 'left' }, headers);
  expect((await post({})).status).toBe(401);
  expect((await post({ ...token, 'content-type': 'text/plain' })).status).toBe(400);
  expect((await post({ ...token, accept: 'text/csv' })).status).toBe(406);
  const accept = 'application/graphql-response+json';
  expect((await post({ ...token, accept })).headers.get('content-type')).toContain(accept);
});

test('scopes do not share responses, and a request without a scope is never cached', async () => {
  const context = ({ headers }: any) => ({ tenant: headers['x-tenant'] });
  const scoped = await h.serverBeside(server, { context, cacheScope: ({ tenant }: any) => tenant });
  await warm(scoped, byKey, { key: 'left' }, { 'x-tenant': 'a' });
  const before = await hits(scoped);
  await scoped.data(byKey, { key: 'left' }, { 'x-tenant': 'b' });
  for (let run = 0; run < 3; run++) await scoped.data(byKey, { key: 'left' });
  expect(await hits(scoped)).toBe(before);

  for (const settings of [{ context }, { cacheMb: 0 }, { trace: true }]) {
    const uncached = await h.serverBeside(server, settings);
    for (let run = 0; run < 3; run++) await uncached.data(byKey, { key: 'left' });
    expect([await hits(uncached), await h.metric(uncached, 'stemma_cache_bytes')]).toEqual([0, 0]);
  }
});

test('the cache keeps within its size, and holds no error or mutation', async () => {
  const small = await h.serverBeside(server, { cacheMb: 1 });
  await small.request('{ category(key: "left") { name children(first: -1) { totalCount } } }');
  await h.createCategory(small, 'bulky');
  expect(await h.metric(small, 'stemma_cache_bytes')).toBe(0);
  await server.sql(`update stemma_category set attributes = $1 where key = 'bulky'`, [{ text: 'x'.repeat(100_000) }]);
  for (let index = 0; index < 20; index++) await small.data(`{ a${index}: category(key: "bulky") { attributes } }`);
  const bytes = await h.metric(small, 'stemma_cache_bytes');
  expect(bytes).toBeGreaterThan(900_000);
  expect(bytes).toBeLessThanOrEqual(2 ** 20);
});

test.each([0, 64])('with --cache-mb %i, a response shows one moment of a moving category', async (cacheMb) => {
  const reader = await h.serverBeside(server, { cacheMb });
  const query = `{
    left: category(key: "left") { children { totalCount nodes { key } } }
    right: category(key: "right") { children(orderBy: NAME_ASC) { totalCount nodes { key } } }
    moved: category(key: "moved") { parent { key children { nodes { key } } } }
  }`;
  const [holding, empty] = [
    { totalCount: 1, nodes: [{ key: 'moved' }] },
    { totalCount: 0, nodes: [] },
  ];
  const seen = { left: 0, right: 0 };
  let reading = true;
  const mover = (async () => {
    for (let move = 0; reading; move++) await h.moveCategory(server, 'moved', move % 2 ? 'left' : 'right');
  })();
  try {
    while (seen.left < 30 || seen.right < 30) {
      const data = await reader.data(query);
      const key: 'left' | 'right' = data.moved.parent.key;
      seen[key]++;
      expect(data).toEqual({
        left: { children: key === 'left' ? holding : empty },
        right: { children: key === 'right' ? holding : empty },
        moved: { parent: { key, children: { nodes: [{ key: 'moved' }] } } },
      });
    }
  } finally {
    reading = false;
    await mover;
  }
});

test.each([
  [
    'query ($key: String, $more: Boolean!) { category(key: $key) { ...F children { totalCount edges { cursor node { ...F path @include(if: $more) { key } } } } } } fragment F on Category { id createdAt attributes name @skip(if: $more) }',
  ],
  [
    'query ($key: String, $more: Boolean!) { categories(filter: { name: $key }) { nodes { depth descendants @skip(if: $more) { pageInfo { hasNextPage } nodes { key } } } } }',
  ],
  [
    'query ($key: String, $more: Boolean!) { good: category(key: $key) { key } bad: category(key: $key) { children(first: -1) @include(if: $more) { totalCount } } }',
  ],
])('compiled, %s answers as graphql-js did', async (query) => {
  const other = await h.serverBeside(server, { cacheMb: 0 });
  await h.moveCategory(server, 'moved', 'left');
  for (const more of [false, true]) {
    const texts = new Set<string>();
    for (let run = 0; run < runsBeforeCompiling + 3; run++)
      texts.add(await (await other.post(query, { key: 'left', more })).text());
    expect([...texts]).toEqual([expect.stringContaining('"data":{')]);
  }
  expect(await h.metric(other, 'stemma_compiled_queries')).toBe(2);
});

test('nothing is served from the cache while the database is away', async () => {
  await warm(server, byKey, { key: 'left' });
  await cluster.stop();
  expect(h.codeOf(await server.request(byKey, { key: 'left' }))).toBe('UNAVAILABLE');
});
