import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client } from 'pg';
import { EmbeddedDatabase } from '../../src/database/embedded/embedded-database';
import { runCli, spawnCli, spawnServer, stopSpawned } from '../support/cli';
import { createDataFolder } from '../support/data-folder';
import { createTestDatabase } from '../support/database';
import { queryOnce } from '../support/query-once';
import { waitFor } from '../support/wait-for';

const folder = createDataFolder();
const env = { STEMMA_DATA_DIR: folder.path };
const ROOTS = '{ rootCategories { nodes { name } } }';
const roots = (...names: string[]) => ({ data: { rootCategories: { nodes: names.map((name) => ({ name })) } } });

function importArguments(line: string) {
  const file = join(folder.parent, 'paths.txt');
  writeFileSync(file, `${line}\n`);
  return ['import', 'categories', file];
}

/** Starts an import, and keeps it waiting inside its transaction until `resume`. */
async function stalledImport(line: string) {
  const database = await EmbeddedDatabase.open(folder.path);
  const blocker = new Client(database.url).on('error', () => {});
  await blocker.connect();
  await blocker.query('begin; lock stemma_category in exclusive mode');
  const cli = spawnCli(importArguments(line), { env });
  await waitFor(async () => (await queryOnce(database.url, 'select from pg_locks where not granted'))[0]);
  await database.release();
  return { ...cli, resume: () => blocker.end() };
}

afterEach(stopSpawned);
afterAll(() => folder.remove());

// These follow one data folder through its life, in order.
test('a first start loads the sample, says where the data is, and shares it with an import', async () => {
  const server = await spawnServer(['--sample'], { env });
  expect(server.output.stdout).toBe(`Data is in ${folder.path}\nStemma is ready at ${server.url}\n`);
  expect(await server.request('{ person(key: "ada") { reports { nodes { key } } } }')).toEqual({
    data: { person: { reports: { nodes: [{ key: 'ben' }, { key: 'cleo' }] } } },
  });
  await server.request(
    'mutation { deleteCategory(input: { category: { key: "games" }, strategy: CASCADE }) { deletedIds } }',
  );
  expect(await runCli(importArguments('Music > Jazz'), { env })).toMatchObject({ code: 0 });
  expect(await server.request(ROOTS)).toEqual(roots('Books', 'Music'));

  expect(await server.stop('SIGINT')).toMatchObject({ code: 0 });
  expect(folder.postmaster()).toBeUndefined();
});

test('an interrupted import stops the database', async () => {
  const cli = await stalledImport('Lost > Never');
  cli.process.kill('SIGINT');
  expect(await cli.exited).toMatchObject({ code: 130 });
  expect(folder.postmaster()).toBeUndefined();
  await cli.resume();
});

test('a server starts and stops during an import, and loads no second sample', async () => {
  const cli = await stalledImport('Films > Westerns');
  const server = await spawnServer(['--sample'], { env });
  expect(await server.request(ROOTS)).toEqual(roots('Books', 'Music'));
  expect(await server.stop()).toMatchObject({ code: 0 });

  await cli.resume();
  expect(await cli.exited).toMatchObject({ code: 0 });
  expect(folder.postmaster()).toBeUndefined();
});

test('--sample leaves a new database at a URL empty', async () => {
  const database = await createTestDatabase({ migrated: false });
  const server = await spawnServer(['--sample', '--database-url', database.url]);
  expect(await server.request(ROOTS)).toEqual(roots());
  await server.stop();
  await database.drop();
});
