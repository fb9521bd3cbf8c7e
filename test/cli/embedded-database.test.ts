import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { accountFor } from '../../src/database/embedded/account';
import { prepareDataFolder } from '../../src/database/embedded/data-folder';
import { EmbeddedDatabase } from '../../src/database/embedded/embedded-database';
import { createDataFolder } from '../support/data-folder';
import { queryOnce } from '../support/query-once';
import { waitFor } from '../support/wait-for';

const folder = createDataFolder('dätá 100% "x"');
const holders: EmbeddedDatabase[] = [];
const notes = ({ url }: EmbeddedDatabase) => queryOnce(url, 'select text from note');
const KEPT = [{ text: 'kept' }];

async function open(path = folder.path) {
  const database = await EmbeddedDatabase.open(path);
  holders.push(database);
  return database;
}

const releaseAll = () => Promise.all(holders.splice(0).map((holder) => holder.release()));

beforeAll(async () => {
  // Each of three first starts at once must end up on the one cluster.
  const [first, ...others] = await Promise.all([open(), open(), open()]);
  await queryOnce(first.url, `create table note as select 'kept' as text`);
  for (const other of others) expect(await notes(other)).toEqual(KEPT);
  await releaseAll();
});
afterEach(releaseAll);
afterAll(() => folder.remove());

test('users who leave together stop it, and the data stays', async () => {
  expect(folder.postmaster()).toBeUndefined();
  expect(await notes(await open())).toEqual(KEPT);
});

test('it runs until its last user leaves, whoever started it', async () => {
  const [first, second] = [await open(), await open()];
  const postmaster = folder.postmaster();
  await first.release();
  expect(await notes(second)).toEqual(KEPT);
  expect(folder.postmaster()).toBe(postmaster);
  await second.release();
  expect(folder.postmaster()).toBeUndefined();
  expect(existsSync(folder.pidFile)).toBe(false);
});

test('a user may arrive while the last one leaves', async () => {
  let holder = await open();
  for (let round = 0; round < 3; round++) {
    [holder] = await Promise.all([open(), holder.release()]);
    expect(await notes(holder)).toEqual(KEPT);
  }
});

test('it has no port, a private folder and a password', async () => {
  const { url } = await open();
  expect(await queryOnce(url, 'show listen_addresses')).toEqual([{ listen_addresses: '' }]);
  expect(statSync(join(folder.path, 'postgres')).mode & 0o077).toBe(0);
  expect(statSync(folder.parent).mode & 0o077).toBe(0);
  await expect(queryOnce(url.replace(/:\w+@/, ':guess@'), 'select')).rejects.toThrow('password authentication failed');
});

test('letters beyond ASCII have a case and trigrams', async () => {
  const { url } = await open();
  await queryOnce(url, 'create extension pg_trgm');
  const sql = `select lower('ÉЖ'), 'Жук' ilike '%жУ%' as matches, cardinality(show_trgm('Жук')) as trigrams`;
  expect(await queryOnce(url, sql)).toEqual([{ lower: 'éж', matches: true, trigrams: 4 }]);
});

test('a holder brings it back after kill -9, though a busy backend lives on', async () => {
  const database = await open();
  const endless = `do $$ begin loop end loop; end $$`;
  const orphan = queryOnce(database.url, endless).catch(() => 'ended');
  await waitFor(
    async () => (await queryOnce(database.url, 'select from pg_stat_activity where query = $1', [endless]))[0],
  );
  const killed = folder.postmaster()!;
  process.kill(killed, 'SIGKILL');

  expect(await orphan).toBe('ended');
  expect(await waitFor(() => notes(database).catch(() => false))).toEqual(KEPT);
  expect(folder.postmaster()).not.toBe(killed);
  await database.release();
  expect(folder.postmaster()).toBeUndefined();
});

test('a pid file that names another program is cleared, and that program left alone', async () => {
  const stranger = spawn('sleep', ['120'], { ...accountFor(), cwd: '/' });
  writeFileSync(folder.pidFile, `${stranger.pid}\n`);
  expect(await notes(await open())).toEqual(KEPT);
  await releaseAll();
  stranger.kill('SIGUSR2');
  expect(await once(stranger, 'exit')).toEqual([null, 'SIGUSR2']);
});

test('an empty pid file and the lock of a dead starter are cleared', async () => {
  writeFileSync(folder.pidFile, '');
  writeFileSync(prepareDataFolder(folder.path).startLock, String(2 ** 31 - 1));
  expect(await notes(await open())).toEqual(KEPT);
});

test('a copy of the folder works beside the original, on a loopback port where its path is long', async () => {
  const copy = join(folder.parent, 'long'.repeat(30));
  cpSync(folder.path, copy, { recursive: true });
  const [original, copied] = [await open(), await open(copy)];
  await queryOnce(copied.url, 'delete from note');
  expect([await notes(original), await notes(copied)]).toEqual([KEPT, []]);
  expect(new URL(copied.url).hostname).toBe('127.0.0.1');
  await expect(queryOnce(copied.url.replace(/:\w+@/, ':guess@'), 'select')).rejects.toThrow('authentication failed');

  // Connection pools keep the URL, so a restart must keep the port.
  const { url } = copied;
  await copied.release();
  expect((await open(copy)).url).toBe(url);
});

test("a failed start gives PostgreSQL's reason", async () => {
  const path = join(folder.path, 'postgres', 'postgresql.auto.conf');
  const before = readFileSync(path);
  writeFileSync(path, 'no_such_setting = 1\n');
  await expect(open()).rejects.toThrow(/did not start: configuration file .* contains errors \(see .*postgres\.log\)/);
  writeFileSync(path, before);
});

test('a folder of another major version is refused', async () => {
  const old = join(folder.parent, 'old');
  mkdirSync(join(old, 'postgres'), { recursive: true });
  writeFileSync(join(old, 'postgres', 'PG_VERSION'), '16\n');
  await expect(open(old)).rejects.toThrow('written by PostgreSQL 16, and this release of Stemma embeds PostgreSQL 18');
});
