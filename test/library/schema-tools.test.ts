import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Migration, Migrator } from '@mikro-orm/migrations';
import { DatabaseSchema, Entity, ManyToOne, MikroORM, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, ID, ObjectType } from 'type-graphql';
import {
  Category,
  createServer,
  createStemma,
  graph,
  guardsSql,
  Item,
  links,
  Person,
  StemmaExtension,
} from '../../src';
import { seed } from '../../scripts/release/library-scenario';
import * as model from '../released/0.1.0/library-model';
import { loadSqlDump, releases } from '../released/support/releases';
import { createTestDatabase, type TestDatabase } from '../support/database';
import { clientOf } from './support/serve';

@Entity({ tableName: 'a_table_whose_name_is_so_long_that_guards_get_a_hash' })
@ObjectType()
class Part {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;
}

/** Its roots have rows too, and its foreign keys do not cascade. */
@Entity()
class Assembly {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @ManyToOne(() => Part, { nullable: true })
  whole?: Part;

  @ManyToOne(() => Part)
  part!: Part;

  @Property({ type: 'string', columnType: 'numeric', nullable: true })
  place?: string;
}

@Entity({ schema: 'spares' })
class Substitute {
  @ManyToOne(() => Part, { primary: true })
  one!: Part;

  @ManyToOne(() => Part, { primary: true })
  other!: Part;
}

const assemblies = graph(Part, { link: Assembly, parent: 'whole', child: 'part', position: 'place', history: true });
const entities = [...model.entities, Part, Assembly, Substitute];
const declarations = [
  ...model.declarations,
  assemblies,
  links(Substitute, { from: 'one', to: 'other', symmetric: true, history: true, name: "maker's spares" }),
];
const SEED = `${seed}
  insert into a_table_whose_name_is_so_long_that_guards_get_a_hash values (1), (2);
  insert into assembly (whole_id, part_id) values (1, 2);
  insert into spares.substitute values (1, 2)`;

const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function open(database: TestDatabase, options = {}) {
  const discovery = { disableDynamicFileAccess: true };
  const orm = await MikroORM.init({ entities, clientUrl: database.url, discovery, ...options });
  cleanUps.push(() => orm.close());
  return orm;
}

async function kept(opening: Promise<TestDatabase>) {
  const database = await opening;
  cleanUps.push(database.drop);
  return database;
}

async function guarded(options = {}) {
  const database = await kept(createTestDatabase({ migrated: false }));
  const orm = await open(database, options);
  await orm.schema.createSchema();
  await database.query(guardsSql(orm, declarations));
  return { database, orm };
}

const diff = (orm: MikroORM) => orm.schema.getUpdateSchemaMigrationSQL({ wrap: false });
const EMPTY = { up: '', down: '' };

describe('a schema diff', () => {
  test.each([{}, { schema: 'app' }])('is empty after guardsSql, with the options %j', async (options) => {
    const { database, orm } = await guarded(options);
    expect(await diff(orm)).toEqual(EMPTY);
    const objects = () => database.query(`select relname from pg_class where relname ~ '^stemma_' order by 1`);
    const before = await objects();
    await orm.schema.updateSchema();
    expect(await objects()).toEqual(before);
  });

  test.each([
    ['guardsSql', (orm) => guardsSql(orm, model.declarations)],
    ['createStemma', async (orm) => (await createStemma({ orm, declarations: model.declarations })).close()],
    [
      'createServer',
      async (orm) => (await createServer({ orm, declarations: model.declarations, port: 0, logLevel: 'error' })).stop(),
    ],
  ])("leaves a release's guards alone once %s has had the instance", async (_, handOver) => {
    const orm = await open(await kept(loadSqlDump(releases[0].text('library.sql'))), { entities: model.entities });
    expect((await diff(orm)).up).toContain('drop table if exists "stemma_change"');
    await handOver(orm);
    expect(await diff(orm)).toEqual(EMPTY);
  });

  test("still shows the user's own differences", async () => {
    const { database, orm } = await guarded();
    await database.query(`create table stray (id int); create index stray_titles on folder (title);
      alter table folder drop constraint folder_slug_unique, add constraint stray_check check (id > 0)`);
    const { up } = await diff(orm);
    for (const name of ['"stray"', 'stray_titles', 'stray_check', 'folder_slug_unique']) expect(up).toContain(name);
    expect(up).not.toContain('stemma_');
  });

  test('compares the built-in tables that are among the entities, and leaves the rest alone', async () => {
    const database = await kept(createTestDatabase());
    const orm = await open(database, { entities: [Category, Person, Item], extensions: [StemmaExtension] });
    expect(await diff(orm)).toEqual(EMPTY);
    await database.query(`alter table stemma_item drop constraint stemma_item_key_unique, drop constraint stemma_item_name_check,
      add column stray int`);
    const { up } = await diff(orm);
    for (const name of ['stemma_item_key_unique', 'stemma_item_name_check', 'stray']) expect(up).toContain(name);
  });

  test.each([true, false])(
    'makes no migration where only the config names Stemma, with snapshot: %s',
    async (snapshot) => {
      const database = await kept(createTestDatabase({ migrated: false }));
      const path = mkdtempSync(join(tmpdir(), 'stemma-migrations-'));
      cleanUps.push(() => rmSync(path, { recursive: true }));
      const author = await open(database);
      const script = (await author.schema.getCreateSchemaSQL({ wrap: false })) + guardsSql(author, declarations);
      class Guarded extends Migration {
        up() {
          this.addSql(script);
        }
      }
      const migrations = { path, snapshot, silent: true, migrationsList: [Guarded] };
      const plain = await open(database, { migrations, extensions: [Migrator] });
      await plain.migrator.up();
      // Only later releases of MikroORM 6.6 write the database's own schema into the snapshot here.
      if (snapshot && readdirSync(path).length === 0) {
        const schema = await DatabaseSchema.create(plain.em.getConnection(), plain.em.getPlatform(), plain.config);
        writeFileSync(join(path, `.snapshot-${plain.config.get('dbName')}.json`), JSON.stringify(schema));
      }
      expect(readdirSync(path).map((file) => readFileSync(join(path, file), 'utf8').includes('stemma_change'))).toEqual(
        snapshot ? [true] : [],
      );
      expect(await plain.migrator.checkMigrationNeeded()).toBe(true);

      const extended = await open(database, { migrations, extensions: [Migrator, StemmaExtension] });
      expect((await extended.migrator.createMigration()).diff).toEqual({ up: [], down: [] });
    },
  );
});

describe('clearing', () => {
  const sources = async ({ query }: TestDatabase) =>
    (
      await query("select distinct source from stemma_change where action not in ('ROOT_ROW', 'UNRECORDED') order by 1")
    ).map(({ source }) => source);

  test.each<[string, (orm: MikroORM, database: TestDatabase) => Promise<unknown>, string[]]>([
    // MikroORM truncates in one schema only, and in the tables that refer to it.
    ['clearDatabase()', (orm) => orm.schema.clearDatabase(), ['TopicLink.broader']],
    ['clearDatabase({ truncate: false })', (orm) => orm.schema.clearDatabase({ truncate: false }), []],
    [
      'refreshDatabase()',
      (orm, { query }) => orm.schema.refreshDatabase().then(() => query(guardsSql(orm, declarations))),
      [],
    ],
  ])('%s leaves a working API, and no history of the cleared rows', async (_, clear, left) => {
    const { database, orm } = await guarded();
    await database.query(SEED);
    const server = await createServer({ orm, declarations, resolvers: model.resolvers, port: 0, logLevel: 'error' });
    cleanUps.push(server.stop);
    const api = clientOf(server.url);
    const add = () =>
      api.data('mutation { addFolder(title: "New", into: "home") { parent { slug } } }', { 'idempotency-key': 'k' });
    await add();

    await clear(orm, database);
    expect(await sources(database)).toEqual(left);
    expect(await api.data('{ folders { totalCount } lessons { totalCount } }')).toEqual({
      folders: { totalCount: 0 },
      lessons: { totalCount: 0 },
    });

    await database.query(`insert into folder (slug, title) values ('home', 'Home')`);
    await add();
    expect((await api.data('{ folder(key: "new") { history { nodes { action } } } }')).folder.history.nodes).toEqual([
      { action: 'CREATED' },
      { action: 'LINKED' },
    ]);
    expect(await api.code('mutation { moveFolder(record: { key: "home" }, to: { key: "new" }) { __typename } }')).toBe(
      'CYCLE',
    );
    await expect(database.query('delete from stemma_change')).rejects.toThrow('append-only');
  });

  test('one schema keeps the history of the others, also of the records that its links joined', async () => {
    const { database, orm } = await guarded();
    await database.query(SEED);
    const before = await sources(database);
    expect(before).toContain("maker's spares");
    await orm.schema.clearDatabase({ schema: 'spares' });
    expect(await sources(database)).toEqual(before.filter((source) => source !== "maker's spares"));
  });

  test("a tenant's schema loses its own history, and no other", async () => {
    const database = await kept(createTestDatabase({ migrated: false }));
    const orm = await open(database, { entities: [Part, Assembly] });
    for (const schema of ['public', 'tenant']) {
      const tables = await open(database, { entities: [Part, Assembly], schema });
      await tables.schema.createSchema();
      await database.query(`${guardsSql(orm, [assemblies], { schema })}
        insert into ${schema}.a_table_whose_name_is_so_long_that_guards_get_a_hash values (1), (2);
        insert into ${schema}.assembly (whole_id, part_id) values (1, 2)`);
    }
    const listed = `stemma_change where action not in ('ROOT_ROW', 'UNRECORDED')`;
    const counts = `select (select count(*) from tenant.${listed}) tenant, count(*) public from ${listed}`;
    expect(await database.query(counts)).toEqual([{ tenant: '1', public: '1' }]);
    await (
      await open(database, { entities: [Part, Assembly], schema: 'tenant', extensions: [StemmaExtension] })
    ).schema.clearDatabase();
    expect(await database.query(counts)).toEqual([{ tenant: '0', public: '1' }]);
  });

  test("works under a release's guards, and inside a test's transaction", async () => {
    const database = await kept(loadSqlDump(releases[0].text('library.sql')));
    const orm = await open(database, {
      entities: model.entities,
      extensions: [StemmaExtension],
      allowGlobalContext: true,
    });
    const before = await sources(database);
    await orm.em.begin();
    await orm.schema.clearDatabase({ truncate: false });
    expect(await orm.em.execute('select id from stemma_commit')).toEqual([]);
    await orm.em.rollback();
    expect(await sources(database)).toEqual(before);

    for (const schema of ['public', 'Word List']) await orm.schema.clearDatabase({ schema });
    expect(await database.query('select id from stemma_commit')).toEqual([]);
  });
});
