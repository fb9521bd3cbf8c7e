import { Client } from 'pg';
import { type SpawnedServer, spawnServer, stopSpawned } from '../../support/cli';
import { type Cluster, startCluster } from '../../support/cluster';
import { queryOnce } from '../../support/query-once';
import { waitFor } from '../../support/wait-for';
import { setUnusualDefaults } from '../unusual-defaults';
import { watchPeople } from './watch-people';

// From Debian's postgresql-15. The embedded PostgreSQL has no pg_basebackup.
const bin = '/usr/lib/postgresql/15/bin';
let primary: Cluster;
let replica: Cluster;
let server: SpawnedServer;

/** Gives the header that a client sends back to read this write. */
async function createPerson(key: string) {
  const response = await fetch(server.url, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({
      query: `mutation { createPerson(input: { key: "${key}", name: "${key}" }) { person { id } } }`,
    }),
  });
  expect(await response.json()).not.toHaveProperty('errors');
  return { 'stemma-wal-position': response.headers.get('stemma-wal-position')! };
}

async function sees(key: string, headers?: Record<string, string>) {
  const body = await server.request(`{ person(key: "${key}") { name } }`, undefined, headers);
  expect(body).not.toHaveProperty('errors');
  return body.data.person !== null;
}

async function pauseReplay() {
  await queryOnce(replica.url, 'select pg_wal_replay_pause()');
  await waitFor(
    async () => (await queryOnce(replica.url, `select where pg_get_wal_replay_pause_state() = 'paused'`))[0],
  );
}

async function waitForReplay(lsn: string) {
  await waitFor(async () => (await queryOnce(replica.url, 'select where pg_last_wal_replay_lsn() >= $1', [lsn]))[0]);
}

async function catchUp() {
  await queryOnce(replica.url, 'select pg_wal_replay_resume()');
  const [{ lsn }] = await queryOnce(primary.url, 'select pg_current_wal_lsn() as lsn');
  await waitForReplay(lsn);
}

beforeAll(async () => {
  primary = await startCluster({ bin });
  replica = await startCluster({ bin, replicaOf: primary.url });
  server = await spawnServer(['--database-url', primary.url, '--replica-url', replica.url]);
  await createPerson('first');
});
beforeEach(catchUp);
afterAll(async () => {
  await stopSpawned();
  await Promise.all([replica?.remove(), primary?.remove()]);
});

test('a lagging replica answers others, while the writer reads its own write', async () => {
  await pauseReplay();
  const position = await createPerson('ada');
  expect(await sees('ada')).toBe(false);
  expect(await sees('ada', position)).toBe(true);
  await catchUp();
  expect(await sees('ada')).toBe(true);
});

test('a replica that has reached the position answers the writer too', async () => {
  const position = await createPerson('ben');
  // The position can lie past the log that is on disk so far, which is all that `catchUp` waits for.
  await waitForReplay(position['stemma-wal-position']);
  await pauseReplay();
  await createPerson('only-on-the-primary');
  expect(await sees('ben', position)).toBe(true);
  expect(await sees('only-on-the-primary', position)).toBe(false);
});

test('subscriptions do not wait for the replica', async () => {
  await pauseReplay();
  const watcher = await watchPeople(server);
  await createPerson('cleo');
  await waitFor(() => watcher.seen.length);
  await watcher.stop();
  expect(watcher.seen).toEqual(['cleo']);
});

test('the primary answers while the replica is down, and the replica again once it is back', async () => {
  await replica.stop('SIGQUIT');
  await createPerson('dev');
  expect(await sees('dev')).toBe(true);

  await replica.start();
  await catchUp();
  await pauseReplay();
  // A new person each time, since the primary's answer about the last one would stay in the cache.
  let round = 0;
  await waitFor(async () => {
    await createPerson(`later-${++round}`);
    return !(await sees(`later-${round}`));
  });
  expect(await sees('dev')).toBe(true);
});

test('with a standby as its database, a server caches nothing, and is not ready for writes', async () => {
  const onStandby = await spawnServer(['--database-url', replica.url]);
  const count = async () => (await onStandby.request('{ people { totalCount } }')).data.people.totalCount;
  // A later transaction commits first, so the earlier one's commit leaves the standby's snapshot as it was.
  const [oldest, earlier] = [new Client(primary.url), new Client(primary.url)];
  for (const client of [oldest, earlier]) await client.connect();
  await oldest.query('begin; select pg_current_xact_id()');
  await earlier.query(`begin; insert into stemma_person (name) values ('Late')`);
  await queryOnce(primary.url, `insert into stemma_item (name) values ('First')`);
  await catchUp();
  const before = await count();
  await count();
  await earlier.query('commit');
  await catchUp();
  expect(await count()).toBe(before + 1);
  await Promise.all([oldest.end(), earlier.end()]);
  expect((await fetch(new URL('/readyz', onStandby.url))).status).toBe(503);
});

test.each(['commit', 'rollback'])('a standby lists no commit past one that is under way, until its %s', async (end) => {
  const onStandby = await spawnServer(['--database-url', replica.url]);
  const listed = async () => (await onStandby.request('{ commits { totalCount } }')).data.commits.totalCount;
  const before = await listed();
  const slow = new Client(primary.url);
  await slow.connect();
  await slow.query(`begin; insert into stemma_item (name) values ('Slow'); set constraints all immediate`);
  await queryOnce(primary.url, `insert into stemma_item (name) values ('Quick')`);
  await catchUp();
  expect(await listed()).toBe(before);
  await slow.query(end);
  await slow.end();
  // A rollback does not flush the log by itself.
  await waitFor(async () => (await listed()) === before + (end === 'commit' ? 2 : 1));
});

test('a standby answers although the default isolation level is one that it refuses', async () => {
  await setUnusualDefaults(primary.url);
  await waitFor(async () => (await queryOnce(replica.url, 'show datestyle'))[0].DateStyle === 'SQL, DMY');
  const onStandby = await spawnServer(['--database-url', replica.url]);
  expect(await onStandby.request('{ person(key: "first") { name } }')).toEqual({ data: { person: { name: 'first' } } });
});
