import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { MikroORM } from '@mikro-orm/postgresql';
import { migrations } from '../../migrations';
import { migrateBuiltInModel } from '../../src/cli/migrate-built-in-model';
import { migrate } from '../../src/database/run-migrations';
import { openOrm } from '../../src/database/orm';
import { createTestDatabase, type TestDatabase } from '../support/database';
import { Folder } from './folders';

const folder = mkdtempSync(join(tmpdir(), 'stemma-test-'));
const environment = { ...process.env };
let database: TestDatabase;
const recorded = async () =>
  (await database.query('select name from stemma_migrations order by id')).map((row) => row.name);

beforeEach(async () => void (database = await createTestDatabase({ migrated: false })));
afterEach(async () => {
  jest.restoreAllMocks();
  for (const name of Object.keys(process.env)) if (!(name in environment)) delete process.env[name];
  await database.drop();
});
afterAll(() => rmSync(folder, { recursive: true }));

test('neither ./.env nor MIKRO_ORM_* reaches the MikroORM that Stemma opens', async () => {
  writeFileSync(join(folder, '.env'), 'MIKRO_ORM_MIGRATIONS_TABLE_NAME=theirs\nMIKRO_ORM_SCHEMA=elsewhere\n');
  jest.spyOn(process, 'cwd').mockReturnValue(folder);
  Object.assign(process.env, { MIKRO_ORM_DB_NAME: 'another', MIKRO_ORM_ENTITIES: './none', MIKRO_ORM_DEBUG: 'true' });
  const before = { ...process.env };
  await migrateBuiltInModel(database.url);
  expect(await recorded()).toEqual(migrations.map(({ name }) => name));
  const orm = await openOrm({ url: database.url, entities: [Folder] });
  await orm.close();
  expect([orm.config.get('schema'), orm.config.get('debug')]).toEqual(['public', false]);
  expect({ ...process.env }).toEqual(before);
});

test("Stemma's start-up of MikroORM does all that `init` does, short of connecting", async () => {
  const steps = [
    ...Object.getPrototypeOf(MikroORM)
      .init.toString()
      .matchAll(/\borm\.([\w.()]+?)\((?!\)\.)/g),
  ].map((match) => match[1]);
  expect([...new Set(steps)]).toEqual([
    'logger.log',
    'config.get',
    'config.set',
    'discoverEntities',
    'driver.getPlatform().init',
    'connect',
    'getSchemaGenerator().ensureIndexes',
  ]);
  const orm = await openOrm({ url: database.url, entities: [Folder] });
  try {
    await database.query(await orm.schema.getCreateSchemaSQL());
    await orm.em.fork().insert(Folder, { id: 1, openedAt: new Date(0) });
    expect((await orm.em.fork().findOneOrFail(Folder, 1)).openedAt!.getTime()).toBe(0);
    await expect(orm.em.findOne(Folder, 1)).rejects.toThrow('global EntityManager');
  } finally {
    await orm.close();
  }
});

test.each([
  ['no table of ours', ''],
  [
    'an empty table of ours',
    'create table stemma_migrations (id serial primary key, name text, executed_at timestamptz)',
  ],
])('a database whose first migration was recorded elsewhere opens, with %s', async (_, sql) => {
  const orm = await openOrm({ url: database.url, entities: [], migrations: migrations.slice(0, 1) });
  await migrate(orm).finally(() => orm.close());
  await database.query(`insert into stemma_person (name) values ('Ada');
    create table theirs as table stemma_migrations; drop table stemma_migrations; ${sql}`);
  expect(await migrateBuiltInModel(database.url)).toMatchObject({ isNew: false });
  expect(await recorded()).toEqual(migrations.map(({ name }) => name));
  expect(await database.query('select name from stemma_person')).toEqual([{ name: 'Ada' }]);
});
