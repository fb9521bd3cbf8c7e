import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from 'pg';
import { range, useApi } from '../api/support/api';

const clients: Client[] = [];
// Before the database is dropped.
afterAll(() => Promise.all(clients.map((client) => client.end())));
const api = useApi();

beforeAll(async () => {
  clients.push(...range(6).map(() => new Client(api.databaseUrl())));
  await Promise.all(clients.map((client) => client.connect()));
});
beforeEach(() => api.clear());
afterEach(() => Promise.all(clients.map((client) => client.query('rollback'))));

const add = (name: string) => `insert into stemma_item (name) values ('${name}')`;
/** Leaves the transaction where a slow disk or standby would: with its position, and not yet visible. */
const beginToCommit = (name: string) => clients[0].query(`begin; ${add(name)}; set constraints all immediate`);
const changesAfter = async (after?: string): Promise<any[]> =>
  (
    await api.data('query ($after: String) { changes(after: $after, first: 1000) { nodes { cursor after } } }', {
      after,
    })
  ).changes.nodes;
const listed = async () => (await changesAfter()).map((change) => change.after.name);

test.each([
  ['commit', ['slow', 'quick']],
  ['rollback', ['quick']],
])('a commit does not wait for a slow one, and is listed after its %s', async (end, expected) => {
  await api.sql(add('early'));
  await beginToCommit('slow');
  await api.sql(`set local lock_timeout = 100; ${add('quick')}`);
  expect(await listed()).toEqual(['early']);
  expect((await api.data('{ commits { totalCount } }')).commits.totalCount).toBe(1);
  expect(await api.runtime().pruneHistory(new Date(Date.now() + 1000))).toBe(1);
  await clients[0].query(end);
  expect(await listed()).toEqual(expected);
});

test('a transaction that is merely open holds nothing back', async () => {
  await clients[0].query(`begin; ${add('open')}`);
  await api.sql(add('quick'));
  expect(await listed()).toEqual(['quick']);
});

test('a transaction that writes on after it has its position comes after what it then saw', async () => {
  await beginToCommit('slow');
  await api.sql(add('quick'));
  await clients[0].query(`update stemma_item set name = 'renamed' where name = 'quick'; commit`);
  expect(await listed()).toEqual(['quick', 'slow', 'renamed']);
});

test('a mutation is answered once history lists it', async () => {
  await beginToCommit('slow');
  const response = api.attempt('createItem', { name: 'mine' });
  const committed = sleep(200).then(() => clients[0].query('commit'));
  const { extensions } = await response;
  const { nodes } = (await api.data('{ commits(last: 1) { nodes { id } } }')).commits;
  expect(await listed()).toEqual(['slow', 'mine']);
  expect(nodes.map(({ id }) => id)).toEqual(extensions.commits);
  await committed;
});

test('a writer sends no notification, which would take a lock on the whole cluster', async () => {
  const heard: unknown[] = [];
  await clients[1].on('notification', ({ processId }) => heard.push(processId)).query('listen stemma_change');
  const { rows } = await clients[0].query(`${add('quiet')} returning pg_backend_pid() as pid`);
  await clients[1].query('unlisten *');
  expect(heard).not.toContain(rows[0].pid);
});

test('a reader who follows cursors misses nothing, however commits overlap or fail', async () => {
  let writing = true;
  const writers = Promise.all(
    clients.map(async (client, writer) => {
      for (const turn of range(25)) {
        const [pause, end] = [((writer * 7 + turn * 3) % 11) / 1000, (writer + turn) % 5 ? 'commit' : 'rollback'];
        await client.query(
          `begin; ${add(`${writer}.${turn}`)}; set constraints all immediate; select pg_sleep(${pause}); ${end}`,
        );
      }
    }),
  ).finally(() => (writing = false));
  const seen: any[] = [];
  for (let last = false; !last;) {
    last = !writing;
    seen.push(...(await changesAfter(seen.at(-1)?.cursor)));
  }
  await writers;
  expect(seen).toHaveLength(120);
  expect(seen).toEqual(await changesAfter());
  expect(
    await api.sql(
      'select from (select at < lag(at) over (order by position) as early from stemma_commit) c where early',
    ),
  ).toEqual([]);
});
