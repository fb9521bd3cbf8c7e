import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { migrations } from '../../migrations';
import { freePort } from '../../src/database/embedded/free-port';
import { settingDefinitions } from '../../src/server/settings';
import { ROOT, runCli } from '../support/cli';
import { createDataFolder } from '../support/data-folder';
import { createTestDatabase } from '../support/database';

const read = (file: string) => readFileSync(join(ROOT, file), 'utf8');
const folder = createDataFolder();
afterAll(() => folder.remove());

test('--version prints the version', async () => {
  const { version } = JSON.parse(read('package.json'));
  expect(await runCli(['--version'])).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});

test('the docs name every command that --help lists, and every setting', async () => {
  const commands = [...(await runCli(['--help'])).stdout.matchAll(/^ {2}(?!help)([a-z-]+) \[options]/gm)];
  const manual = ['commands', 'access', 'limits'].map((page) => read(`docs/${page}.md`)).join('');
  const names = [
    ...commands.map(([, name]) => `stemma ${name}`),
    ...settingDefinitions.map(({ flag, env }) => flag?.split(' ')[0] ?? env),
  ];
  expect(names).toContain('stemma prune-history');
  expect(names.filter((name) => !manual.includes(name))).toEqual([]);
});

test('schema needs no database, and prints schema.graphql (`npm run schema` rewrites it)', async () => {
  const result = await runCli(['schema'], { cwd: folder.parent });
  expect(result).toEqual({ code: 0, stdout: read('schema.graphql'), stderr: '' });
  expect(existsSync(join(folder.parent, '.stemma'))).toBe(false);
});

test.each([
  [['serve', '--port', 'eighty'], {}, '--port must be'],
  [['serve'], { PORT: '70000' }, 'PORT must be'],
  [['serve', '--host', '0.0.0.0'], {}, 'Refusing to listen on 0.0.0.0'],
  [['serve', '--database-ur=postgresql://ada:hunter2@localhost/db'], {}, "unknown option '--database-ur"],
  [['migrate'], { DATABASE_URL: 'mysql://ada:hunter2@localhost/db' }, 'must look like postgresql://'],
  [['migrate', '--data-dir', join(ROOT, 'package.json')], {}, 'Cannot use the data folder'],
  [['prune-history'], {}, "required option '--before <date>'"],
  [['prune-history', '--before', '2030-02-30'], {}, 'It must be a day'],
  [['prune-history', '--before', '1/2/30'], {}, 'It must be a day'],
  [['\u001b[2Jserve'], {}, "unknown command '\\u001b[2Jserve'"],
])('%j with %j fails in one line, and creates nothing', async (args, env, cause) => {
  const { code, stdout, stderr } = await runCli(args, { env: { STEMMA_DATA_DIR: folder.path, ...env } });
  expect({ code, stdout, lines: stderr.split('\n') }).toEqual({
    code: 1,
    stdout: '',
    lines: [expect.stringContaining(cause), ''],
  });
  expect(stderr).not.toContain('hunter2');
  expect(existsSync(folder.path)).toBe(false);
});

test('an unreachable database fails in one line, without its password', async () => {
  const address = `127.0.0.1:${await freePort()}`;
  expect(await runCli(['serve', '--database-url', `postgresql://ada:hunter2@${address}/db`])).toEqual({
    code: 1,
    stdout: '',
    stderr: `stemma: Cannot use the database at ${address}: connect ECONNREFUSED ${address}\n`,
  });
});

test('a busy port fails in one line', async () => {
  const database = await createTestDatabase();
  const squatter = createServer().listen(0, '127.0.0.1');
  await once(squatter, 'listening');
  const { port } = squatter.address() as AddressInfo;
  const result = await runCli(['serve', '--port', String(port), '--database-url', database.url]);
  squatter.close();
  await database.drop();
  expect(result).toEqual({ code: 1, stdout: '', stderr: expect.stringMatching(`^stemma: .*${port}.*in use.*\n$`) });
});

test('migrate applies each migration, and takes the password from PGPASSWORD', async () => {
  const database = await createTestDatabase({ migrated: false });
  const url = new URL(database.url);
  const env = { PGPASSWORD: decodeURIComponent(url.password), DATABASE_URL: Object.assign(url, { password: '' }).href };
  const stdout = migrations.map(({ name }) => `Applied ${name}\n`).join('');
  expect(await runCli(['migrate'], { env })).toEqual({ code: 0, stdout, stderr: '' });
  expect(await runCli(['migrate'], { env })).toEqual({ code: 0, stdout: 'The database is up to date.\n', stderr: '' });
  expect(await database.query('select from stemma_category')).toEqual([]);
  await database.drop();
});

test('check names a loop that was planted behind the guards, and fails', async () => {
  const database = await createTestDatabase();
  await database.query(`
    set local session_replication_role = replica;
    insert into stemma_person (id, name, manager_id) values (1, 'Ada', 2), (2, E'B\\033[2Jen', 1)`);
  const { code, stdout, stderr } = await runCli(['check', '--database-url', database.url]);
  await database.drop();
  expect({ code, stderr }).toEqual({ code: 1, stderr: 'stemma: Found 1 problem.\n' });
  expect(stdout).toContain('Ada');
  expect(stdout).toContain('B\\u001b[2Jen');
});

test('prune-history removes the changes before the date, and no others', async () => {
  const database = await createTestDatabase();
  await database.query(`insert into stemma_person (name) values ('Ada')`);
  const [{ count }] = await database.query('select count(*) from stemma_change');
  const [{ between }] = await database.query('select clock_timestamp() as between from pg_sleep(0.01)');
  await database.query(`insert into stemma_person (name) values ('Ben')`);

  const result = await runCli(['prune-history', '--before', between.toISOString(), '--database-url', database.url]);
  expect(result).toEqual({ code: 0, stdout: expect.stringMatching(`^Removed ${count} change`), stderr: '' });
  expect(await database.query(`select after->>'name' as name from stemma_change where action <> 'PRUNED'`)).toEqual([
    { name: 'Ben' },
  ]);
  await database.drop();
});
