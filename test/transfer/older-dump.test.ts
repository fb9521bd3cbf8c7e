import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Migration } from '@mikro-orm/migrations';
import { migrations } from '../../migrations';
import { migrate } from '../../src/database/run-migrations';
import { openOrm } from '../../src/database/orm';
import { restoreDatabase } from '../../src/transfer/dump/restore-database';
import { loadSqlDump, releases } from '../released/support/releases';
import { createTestDatabase, type TestDatabase } from '../support/database';

const withLater = (sql: string) => [
  ...migrations,
  {
    name: '9999-later',
    class: class extends Migration {
      up() {
        this.addSql(sql);
      }
    },
  },
];

// It derives data, rewrites rows under the triggers, and makes objects that cannot be made twice.
const LATER = withLater(`
  create type stemma_test_size as enum ('small', 'large');
  create collation stemma_test_order from "C";
  create function stemma_test_slug(text) returns text immutable language sql as 'select lower($1)';
  alter table stemma_category add column derived text collate stemma_test_order, add column letters int generated always as (length(name)) stored;
  update stemma_category set derived = stemma_test_slug(name);
  alter table stemma_category alter column derived set not null;
  create index stemma_test_slugs on stemma_category (stemma_test_slug(derived));
  create table stemma_test_count (
    id int generated always as identity primary key, category_id bigint references stemma_category, size stemma_test_size);
  insert into stemma_test_count (category_id, size)
    select parent_id, case when count(*) > 2 then 'large' else 'small' end::stemma_test_size from stemma_category_link group by 1 order by 1;
  alter table stemma_person rename column last_name to family_name;
  create or replace function stemma_merge_patch(target jsonb, patch jsonb) returns jsonb language sql as 'select patch';`);

const databases: TestDatabase[] = [];
const kept = (database: TestDatabase) => (databases.push(database), database);
const dropAll = () => Promise.all(databases.splice(0).map((database) => database.drop()));
afterEach(dropAll);

async function migrateTo(url: string, list: typeof migrations) {
  const orm = await openOrm({ url, entities: [], migrations: list });
  await migrate(orm).finally(() => orm.close());
}

/** Rows, sequences and definitions. The times at which a migration ran are left out, and so is the next change's id. */
async function contents({ query }: TestDatabase, since: Date) {
  const all: Record<string, unknown> = {};
  const relations = await query(
    `select relname, relkind from pg_class where relnamespace = 'public'::regnamespace and relname !~ '^stemma_(lock|migrations|change_id_seq)'`,
  );
  const withoutNewTimes = (text: string) =>
    text
      .replace(/\d{4}-\d\d-\d\dT[\d:.]+[+-][\d:]+/g, (time) => (+new Date(time) >= +since ? 'new' : time))
      .replace(/"nonce": "\w+"/, '"nonce": "new"');
  for (const { relname, relkind } of relations) {
    const reads = {
      r: `select (to_jsonb(t) - 'xid')::text as value from ${relname} t where t::text !~ 'UNRECORDED'`,
      S: `select (last_value + is_called::int)::text as value from ${relname}`,
      i: `select pg_get_indexdef('${relname}'::regclass) as value`,
    };
    all[relname] = (await query(reads[relkind] ?? `select '' as value`))
      .map(({ value }) => withoutNewTimes(value))
      .sort();
  }
  all.functions = await query(
    `select proname, prosrc from pg_proc where proname ~ '^(stemma|set_aside)_' order by 1, 2`,
  );
  all.triggers = await query('select tgname, tgenabled from pg_trigger where not tgisinternal order by 1');
  all.migrations = await query('select name from stemma_migrations order by id');
  return all;
}

describe.each(releases)('a dump of $version, after a later migration', ({ path, text }) => {
  const dump = readFileSync(path('built-in.stemma'));
  const restore = (url: string, list: typeof migrations, bytes = dump) =>
    restoreDatabase(url, Readable.from([bytes]), list);

  test('ends up as its database does when migrated in place, for an ordinary owner', async () => {
    const start = new Date();
    const inPlace = kept(await loadSqlDump(text('built-in.sql')));
    await migrateTo(inPlace.url, LATER);

    const target = kept(await createTestDatabase({ migrated: false }));
    const role = `owner_${randomBytes(4).toString('hex')}`;
    await target.query(`create extension pg_trgm; create role ${role} login password '${role}';
      grant create on schema public to ${role}`);
    try {
      const url = Object.assign(new URL(target.url), { username: role, password: role }).href;
      await migrateTo(url, LATER);
      await target.query(`grant select on stemma_category to public; create schema own;
        create view own.slugs as select derived from stemma_category;
        create table own.note (category_id bigint references stemma_category)`);

      expect(await restore(url, LATER)).toMatchObject({ stemma_person: 4 });
      expect(await contents(target, start)).toEqual(await contents(inPlace, start));
      expect(await target.query('select * from own.slugs')).toContainEqual({ derived: 'drills' });
      await expect(target.query('insert into own.note values (999)')).rejects.toThrow('foreign key');
      expect(await target.query(`select has_table_privilege('public', 'stemma_category', 'select') as kept`)).toEqual([
        { kept: true },
      ]);
      await expect(restore(url, LATER)).rejects.toThrow('not empty');
    } finally {
      await target.drop();
      await inPlace.query(`drop role ${role}`);
    }
  });

  test('leaves nothing if it is damaged, if the migration fails on it, or if it is newer', async () => {
    const strict = withLater(`alter table stemma_category add constraint stemma_test_short check (length(name) < 5)`);
    const target = kept(await createTestDatabase({ migrated: false }));
    await migrateTo(target.url, strict);
    const start = new Date();
    const empty = await contents(target, start);
    const edited = (from: string | RegExp, to: string) => gzipSync(gunzipSync(dump).toString().replace(from, to));

    await expect(restore(target.url, strict)).rejects.toThrow(/9999-later failed.*stemma_test_short/);
    await expect(restore(target.url, strict, dump.subarray(0, -1))).rejects.toThrow('cut short');
    await expect(restore(target.url, strict, edited('"stemma_item"', '"pg_class"'))).rejects.toThrow('damaged');
    await expect(restore(target.url, strict, edited(/"migrations":\[.*?]/, '"migrations":[]'))).rejects.toThrow(
      'damaged',
    );
    await expect(restore(target.url, strict, edited('"]', '","9999-unknown"]'))).rejects.toThrow(
      /newer release.*9999-unknown/,
    );
    expect(await contents(target, start)).toEqual(empty);
  });
});
