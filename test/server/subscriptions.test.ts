import { Client } from 'pg';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';

const changed = `subscription ($node: ID, $under: Ref, $after: String) {
  changed(node: $node, under: $under, after: $after) { cursor action nodeId after }
}`;
let server: TestServer;

beforeAll(async () => void (server = await startTestServer()));
afterEach(async () => {
  await h.cleanUp();
  await h.untilSubscriptions(server, 0);
});
afterAll(() => server.stop());

async function subscribe(variables = {}, query = changed, to = server) {
  const open = await h.metric(to, 'stemma_subscriptions');
  const socket = h.connectSocket(to);
  const subscription = socket.subscribe(query, variables);
  await h.untilSubscriptions(to, open + 1);
  return { ...subscription, socket };
}

const addItem = (name: string) => server.sql('insert into stemma_item (name) values ($1)', [name]);
const names = (changes: any[]) => changes.map((change) => change.after.name);
const rename = (key: string, name: string) =>
  server.sql('update stemma_category set name = $2 where key = $1', [key, name]);

test('only committed changes are sent, in the order of their commits', async () => {
  await addItem('before subscribing');
  const subscription = await subscribe();
  const [undone, slow] = [await h.sessionBeside(server), await h.sessionBeside(server)];
  await undone.query(`begin; insert into stemma_item (name) values ('undone')`);
  await slow.query(`begin; insert into stemma_item (name) values ('begun first')`);
  await addItem('committed first');
  expect(names(await subscription.changes(1))).toEqual(['committed first']);
  await undone.query('rollback');
  await slow.query('commit');
  await addItem('last');
  expect(names(await subscription.changes(3))).toEqual(['committed first', 'begun first', 'last']);
});

test('`node` keeps to one record, and each event reads afresh', async () => {
  const node = await h.createCategory(server, 'watched');
  await h.createCategory(server, 'ignored');
  const subscription = await subscribe(
    { node },
    'subscription ($node: ID) { changed(node: $node) { action node { ... on Category { name children { totalCount } } } } }',
  );
  await rename('ignored', 'still ignored');
  await rename('watched', 'one');
  await subscription.changes(1);
  await h.createCategory(server, 'its child', 'watched');
  await subscription.changes(2);
  await rename('watched', 'two');
  expect(await subscription.changes(3)).toEqual([
    { action: 'UPDATED', node: { name: 'one', children: { totalCount: 0 } } },
    { action: 'LINKED', node: { name: 'one', children: { totalCount: 1 } } },
    { action: 'UPDATED', node: { name: 'two', children: { totalCount: 1 } } },
  ]);
});

test.each(['live', 'replayed'])('`under` follows a subtree, with moves in and out and deletes (%s)', async (mode) => {
  const key = (name: string) => `${mode} ${name}`;
  const ids: Record<string, string> = {};
  for (const [name, parent] of [['top'], ['inner', 'top'], ['outside'], ['guest', 'outside'], ['doomed', 'inner']]) {
    ids[name] = await h.createCategory(server, key(name), parent && key(parent));
  }
  const under = { key: key('top') };
  const after = (await server.data('{ changes(last: 1) { nodes { cursor } } }')).changes.nodes[0].cursor;
  const live = mode === 'live' ? await subscribe({ under }) : undefined;

  await rename(key('outside'), 'unseen');
  await h.moveCategory(server, key('guest'), key('inner'));
  await h.moveCategory(server, key('guest'), key('outside'));
  await server.data('mutation ($key: String) { deleteCategory(input: { category: { key: $key } }) { deletedIds } }', {
    key: key('doomed'),
  });
  await rename(key('inner'), 'seen');

  const subscription = live ?? (await subscribe({ under, after }));
  await waitFor(() => subscription.results.some(({ data }) => data.changed.after?.name === 'seen'));
  const events = (await subscription.changes(0)).map(({ action, nodeId }) => [action, nodeId]);
  expect(events.slice(0, 2)).toEqual([
    ['MOVED', ids.guest],
    ['MOVED', ids.guest],
  ]);
  expect(events.slice(2, -1).sort()).toEqual([
    ['DELETED', ids.doomed],
    ['UNLINKED', ids.doomed],
  ]);
  expect(events.at(-1)).toEqual(['UPDATED', ids.inner]);
});

test('a client that reconnects with `after`, to another server, misses and repeats nothing', async () => {
  const first = await subscribe();
  await server.sql(`insert into stemma_item (name) values ('a'), ('b'), ('c')`);
  const [{ cursor }] = await first.changes(3);
  first.stop();
  await addItem('while away');
  const second = await subscribe({ after: cursor }, changed, await h.serverBeside(server));
  await addItem('back');
  expect(names(await second.changes(4))).toEqual(['b', 'c', 'while away', 'back']);
});

test('a cut listening connection loses nothing, and is replaced', async () => {
  const listeners = `from pg_stat_activity where datname = current_database() and query ilike 'listen %'`;
  const subscription = await subscribe();
  await addItem('before');
  const [{ pid }] = await waitFor(async () => {
    const rows = await server.sql(`select pid ${listeners}`);
    return rows.length === 1 ? rows : undefined;
  });
  await server.sql('select pg_terminate_backend($1)', [pid]);
  await addItem('during');
  await waitFor(async () => (await server.sql(`select ${listeners} and pid <> $1`, [pid])).length === 1);
  await addItem('after');
  expect(names(await subscription.changes(3))).toEqual(['before', 'during', 'after']);
});

test('a commit that overtakes a slow one is sent after it', async () => {
  const subscription = await subscribe();
  const slow = new Client(server.databaseUrl);
  await slow.connect();
  await slow.query(`begin; insert into stemma_item (name) values ('slow'); set constraints all immediate`);
  // Its response comes after the server has given up waiting, and by then the subscriber has looked several times.
  await server.data('mutation { createItem(input: { name: "quick" }) { __typename } }');
  await slow.query('commit');
  await slow.end();
  expect(names(await subscription.changes(2))).toEqual(['slow', 'quick']);
});

test('a bulk insert arrives whole, in order, and is read in pages', async () => {
  const subscription = await subscribe();
  const statements = await h.metric(server, 'stemma_statement_batch_size_count');
  await server.sql('insert into stemma_item (name) select n from generate_series(1, 3000) n');
  expect(names(await subscription.changes(3000))).toEqual(Array.from({ length: 3000 }, (_, index) => `${index + 1}`));
  const reads = (await h.metric(server, 'stemma_statement_batch_size_count')) - statements;
  expect(reads).toBeGreaterThan(2);
  expect(reads).toBeLessThan(300);
});

test('events for a client that stops reading stay in the database', async () => {
  // Each event runs a statement for `node`, which shows how far the server has got.
  const query =
    'subscription { changed { node { ... on Item { name a: attributes b: attributes c: attributes d: attributes } } } }';
  const slow = await subscribe({}, query);
  const quick = await subscribe({}, 'subscription { changed { action } }');
  slow.socket.pause();
  const statements = () => h.metric(server, 'stemma_statement_batch_size_count');
  const before = await statements();
  await server.sql('insert into stemma_item (name, attributes) select n, $1 from generate_series(1, 200) n', [
    { text: 'x'.repeat(50_000) },
  ]);
  await quick.changes(200);
  const recent: number[] = [];
  await waitFor(async () => recent.unshift(await statements()) > 10 && recent[0] === recent[10]);
  expect(recent[0] - before).toBeLessThan(150);

  slow.socket.resume();
  const received = (await slow.changes(200)).map(({ node }) => node.name);
  expect(received).toEqual(Array.from({ length: 200 }, (_, index) => `${index + 1}`));
  expect((await statements()) - before).toBeGreaterThan(200);
});

test.each([
  [{ after: 'forged' }, 'BAD_USER_INPUT'],
  [{ after: 1 }, 'BAD_USER_INPUT'],
  [{ under: { key: 'nowhere' } }, 'NOT_FOUND'],
])('a subscription with %j fails alone, with %s', async (variables, code) => {
  const socket = h.connectSocket(server);
  expect(h.codeOf(await socket.request(changed, variables))).toBe(code);
  expect(await socket.request('{ __typename }')).toEqual({ data: { __typename: 'Query' } });
});
