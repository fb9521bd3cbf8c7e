import { Client } from 'pg';
import { apiOf } from '../api/support/api';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';
import { ran, serveOwnModel } from './own-model';

let server: TestServer;
const api = apiOf(() => server);
beforeAll(async () => {
  server = await startTestServer();
  await api.createTree({ top: { left: { a: { deep: {} }, b: {} }, right: { c: {}, d: {} } }, apart: { x: {}, y: {} } });
  await api.createPeople('ann');
});
afterEach(h.cleanUp);
afterAll(() => server.stop());

let counter = 0;
const hits = () => h.metric(server, 'stemma_cache_requests_total{result="hit"}');
const rename = (key: string) => `update stemma_category set name = 'name ${++counter}' where key = '${key}'`;
const move = (key: string, to: string) => `
  update stemma_category_link set parent_id = (select id from stemma_category where key = '${to}'), position = 1000 + ${++counter}
  where child_id = (select id from stemma_category where key = '${key}')`;

async function isHit(query: string) {
  const before = await hits();
  await server.data(query);
  return (await hits()) > before;
}

/** Asks until the response comes from the cache although something has committed since it was made. */
function cache(query: string) {
  return waitFor(async () => {
    await server.data(query);
    await server.sql('select pg_current_xact_id()');
    return isHit(query);
  });
}

/** On a busy machine, a request may give up waiting for history to be read. So another query does that waiting first. */
async function isStillCached(query: string) {
  await cache(of('top', 'key'));
  return isHit(query);
}

async function outlives(query: string, statement: string) {
  await cache(query);
  await server.sql(statement);
  return isStillCached(query);
}

const of = (key: string, selection: string) => `{ category(key: "${key}") { ${selection} } }`;
const CHILDREN = of('left', 'children { nodes { name version } }');
const SEARCH = '{ categories(where: { search: "name" }) { totalCount } }';

test.each([
  [CHILDREN, 'create table elsewhere as select 1', true],
  [CHILDREN, rename('c'), true],
  [CHILDREN, move('x', 'y'), true],
  [CHILDREN, rename('a'), false],
  [CHILDREN, `update stemma_category set version = 50 where key = 'a'`, false],
  [of('left', 'descendants(first: 1) { totalCount nodes { name } }'), rename('deep'), true],
  [of('left', 'descendants { totalCount }'), move('d', 'c'), true],
  [of('left', 'descendants { totalCount }'), move('x', 'deep'), false],
  [of('deep', 'ancestors { nodes { name } } path { id }'), move('b', 'right'), true],
  [of('deep', 'ancestors { nodes { name } }'), move('left', 'apart'), false],
  ['{ rootCategories { nodes { name } } }', rename('deep'), true],
  [of('nobody', 'name'), `insert into stemma_category (key, name) values ('nobody', 'now')`, false],
  [SEARCH, `update stemma_person set name = 'Ann'`, true],
  [SEARCH, `insert into stemma_item (name) select 'bulk' from generate_series(1, 1500)`, true],
  ['{ items(first: 1) { nodes { name } } }', `update stemma_item set name = 'all' where id > 1`, false],
  [SEARCH, rename('y'), false],
])('%s after %s: cached is %s', async (query, statement, expected) => {
  await cache(query);
  await server.sql(statement);
  expect(await (expected ? isStillCached : isHit)(query)).toBe(expected);
});

test('a response that read history outlives no commit', async () => {
  const query = '{ changes { totalCount } }';
  await server.data(query);
  await server.sql('select pg_current_xact_id()');
  expect(await isHit(query)).toBe(false);
});

test("a response outlives no commit if it ran a resolver of the application's", async () => {
  const own = await serveOwnModel(server.databaseUrl, { cacheScope: () => 'all' });
  const ask = () => own.data('{ tenant category(key: "top") { name } }');
  await ask();
  for (let round = 1; round <= 3; round++) {
    await server.sql('select pg_current_xact_id()');
    await ask();
    expect(ran).toHaveLength(round + 1);
  }
});

test('while history is locked queries run, and afterwards the responses that no commit touched are still there', async () => {
  const [untouched, touched] = [of('apart', 'name'), of('c', 'name')];
  await cache(untouched);
  await cache(touched);
  const locker = new Client(server.databaseUrl);
  await locker.connect();
  try {
    await locker.query(`update stemma_category set name = 'before the lock' where key = 'c'`);
    await locker.query('begin; lock table stemma_change');
    expect(await server.data(touched)).toEqual({ category: { name: 'before the lock' } });
  } finally {
    await locker.end();
  }
  expect(await isStillCached(untouched)).toBe(true);
});

test('a change that was pruned before the server saw it still shows', async () => {
  await cache(CHILDREN);
  await server.sql(`update stemma_category set name = 'pruned' where key = 'a'`);
  await server.sql(`update stemma_person set name = 'later'`);
  await server.runtime.pruneHistory(new Date(Date.now() + 1000));
  expect((await server.data(CHILDREN)).category.children.nodes[0].name).toBe('pruned');
});

test('writes behind switched-off triggers show, while they are off and after', async () => {
  const name = async () => (await server.data(CHILDREN)).category.children.nodes[0].name;
  const write = (text: string) => `update stemma_category set name = '${text}' where key = 'a'`;
  const triggers = (action: string) => `alter table stemma_category ${action} trigger stemma_category_history_update`;
  expect(await outlives(CHILDREN, rename('c'))).toBe(true);
  await server.sql(`${triggers('disable')}; ${write('between')}; ${triggers('enable')}`);
  expect(await name()).toBe('between');

  expect(await outlives(CHILDREN, rename('c'))).toBe(true);
  await server.sql(`alter table stemma_category alter name type text using upper(name)`);
  expect(await name()).toBe('BETWEEN');

  await server.sql(triggers('disable'));
  for (const text of ['one', 'two', 'three']) {
    await server.sql(write(text));
    expect([await name(), await name()]).toEqual([text, text]);
  }
});
