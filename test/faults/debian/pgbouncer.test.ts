import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { migrations } from '../../../migrations';
import { accountFor } from '../../../src/database/embedded/account';
import { freePort } from '../../../src/database/embedded/free-port';
import { runCli, type SpawnedServer, spawnServer, stopSpawned } from '../../support/cli';
import { makeServiceFolder } from '../../support/cluster';
import { createTestDatabase, type TestDatabase } from '../../support/database';
import { queryOnce } from '../../support/query-once';
import { waitFor } from '../../support/wait-for';
import { setUnusualDefaults } from '../unusual-defaults';
import { startWriteLoad } from '../write-load';
import { watchPeople } from './watch-people';

const folder = makeServiceFolder();
let database: TestDatabase;
let pgbouncer: ChildProcess;
let pooledUrl: string;
let servers: SpawnedServer[];

/** Few server connections, handed out in turn, so that a client seldom meets the same one twice. */
async function startPgBouncer(direct: URL) {
  const port = await freePort();
  const files = {
    users: `"${direct.username}" "${decodeURIComponent(direct.password)}"`,
    'pgbouncer.ini': [
      '[databases]',
      `* = host=${direct.hostname} port=${direct.port || 5432}`,
      '[pgbouncer]',
      'pool_mode = transaction',
      'default_pool_size = 3',
      'server_round_robin = 1',
      'listen_addr = 127.0.0.1',
      `listen_port = ${port}`,
      'unix_socket_dir =',
      'auth_type = scram-sha-256',
      'auth_file = users',
    ].join('\n'),
  };
  for (const [name, text] of Object.entries(files)) {
    writeFileSync(join(folder, name), `${text}\n`);
    chmodSync(join(folder, name), 0o644);
  }
  pgbouncer = spawn('/usr/sbin/pgbouncer', ['pgbouncer.ini'], { ...accountFor(), cwd: folder, stdio: 'ignore' });
  await once(pgbouncer, 'spawn');
  pooledUrl = Object.assign(new URL(direct), { host: `127.0.0.1:${port}` }).href;
  await waitFor(() => queryOnce(pooledUrl, 'select 1').catch(() => false));
}

const createPerson = (name: string) => `mutation { createPerson(input: { name: "${name}" }) { person { name } } }`;

beforeAll(async () => {
  database = await createTestDatabase({ migrated: false });
  await startPgBouncer(new URL(database.url));
  servers = await Promise.all([
    spawnServer(['--database-url', pooledUrl]),
    spawnServer(['--database-url', pooledUrl, '--listen-url', database.url]),
  ]);
});

afterAll(async () => {
  await stopSpawned();
  if (pgbouncer.kill()) await once(pgbouncer, 'exit');
  await database.drop();
  rmSync(folder, { recursive: true });
});

test('two servers migrate once through it', async () => {
  expect(await database.query('select from stemma_migrations')).toHaveLength(migrations.length);
});

test('concurrent writes on both servers succeed, and each reads what the other wrote', async () => {
  const loads = servers.map((server, index) => startWriteLoad(server, `server${index}`));
  await Promise.all(loads.map((load) => load.waitForMoreWrites(60))).finally(() =>
    Promise.all(loads.map((load) => load.stop())),
  );
  expect(loads.flatMap((load) => [...load.errorCodes])).toEqual([]);
  await Promise.all([loads[0].expectKeptBy(servers[1]), loads[1].expectKeptBy(servers[0])]);
});

test('of two moves that would close a loop, one wins', async () => {
  const move = (server: SpawnedServer, key: string, to: string) =>
    server.request(
      `mutation { moveCategory(input: { category: { key: "${key}" }, to: { key: "${to}" } }) { __typename } }`,
    );
  for (let round = 0; round < 10; round++) {
    const [a, b] = [`a${round}`, `b${round}`];
    await database.query(`insert into stemma_category (key, name) values ($1, $1), ($2, $2)`, [a, b]);
    const results = await Promise.all([move(servers[0], a, b), move(servers[1], b, a)]);
    expect(results.map(({ errors }) => errors?.[0].extensions.code ?? 'moved').sort()).toEqual(['CYCLE', 'moved']);
  }
});

test("subscribers hear the other server's changes, with and without --listen-url", async () => {
  await servers[0].request(createPerson('Earlier'));
  const watchers = await Promise.all(servers.map(watchPeople));
  await servers[0].request(createPerson('Ada'));
  await servers[1].request(createPerson('Ben'));
  await waitFor(() => watchers.every(({ seen }) => seen.length >= 2));
  await Promise.all(watchers.map((watcher) => watcher.stop()));
  for (const { seen } of watchers) expect(seen).toEqual(['Ada', 'Ben']);
});

test('import and check work through it', async () => {
  const env = { DATABASE_URL: pooledUrl };
  writeFileSync(join(folder, 'paths.txt'), 'Music > Jazz\n');
  expect(await runCli(['import', 'categories', join(folder, 'paths.txt')], { env })).toMatchObject({ code: 0 });
  expect(await servers[0].request('{ category(path: ["Music", "Jazz"]) { depth } }')).toEqual({
    data: { category: { depth: 1 } },
  });
  expect(await runCli(['check'], { env })).toEqual({ code: 0, stdout: 'No problems found.\n', stderr: '' });
});

test("values keep their meaning under a database's unusual defaults", async () => {
  const unusual = await createTestDatabase();
  await setUnusualDefaults(unusual.url);
  const url = Object.assign(new URL(pooledUrl), { pathname: new URL(unusual.url).pathname }).href;
  const server = await spawnServer(['--database-url', url]);
  try {
    const fields = '{ name createdAt }';
    const { data } = await server.request(
      `mutation { createPerson(input: { key: "z", name: "雪" }) { person ${fields} } }`,
    );
    const [{ ms }] = await unusual.query(
      'select floor(extract(epoch from created_at) * 1000) as ms from stemma_person',
    );
    const person = { name: '雪', createdAt: new Date(Number(ms)).toISOString() };
    expect(data.createPerson.person).toEqual(person);
    expect(await server.request(`{ person(key: "z") ${fields} }`)).toEqual({ data: { person } });
    const exported = await runCli(['export', 'people', '--format', 'csv'], { env: { DATABASE_URL: url } });
    expect(exported.stdout).toContain('雪');
  } finally {
    await server.stop();
    await unusual.drop();
  }
});

test('nothing is left on the pooled connections for their next user', async () => {
  const state = `select
    (select count(*)::int from pg_prepared_statements) as prepared,
    array(select name from pg_settings where setting <> reset_val and source = 'session' and name <> 'application_name') as settings,
    (select count(*)::int from pg_class where relnamespace = pg_my_temp_schema()) as "temporaryTables",
    (select count(*)::int from pg_locks where locktype = 'advisory' and pid = pg_backend_pid()) as locks`;
  for (let turn = 0; turn < 6; turn++) {
    expect(await queryOnce(pooledUrl, state)).toEqual([{ prepared: 0, settings: [], temporaryTables: 0, locks: 0 }]);
  }
});
