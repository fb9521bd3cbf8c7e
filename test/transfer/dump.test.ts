import { randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { migrateBuiltInModel } from '../../src/cli/migrate-built-in-model';
import { dumpDatabase } from '../../src/transfer/dump/dump-database';
import { TABLES } from '../../src/transfer/dump/dump-format';
import { restoreDatabase } from '../../src/transfer/dump/restore-database';
import { createTestDatabase, type TestDatabase } from '../support/database';
import { fixture, useDatabase } from './support';

const db = useDatabase();
let target: TestDatabase;
afterEach(() => target?.drop());

async function dump() {
  await db.importPath('categories', fixture('shop.csv'));
  await db.importPath('items', fixture('stock.csv'));
  await db.importPath('people', fixture('family.ged'));
  await db.import('people', 'id,name,manager\nx,"\\.\n\\.\n",y\ny,Y,');
  await db.importPath('connections', fixture('sales.csv'), { type: 'SOLD', repeatable: true });
  let bytes = Buffer.alloc(0);
  await dumpDatabase(db.url, async (chunks) => void (bytes = await buffer(chunks)));
  return bytes;
}
const restore = (bytes: Buffer, url = target.url) => restoreDatabase(url, Readable.from([bytes]));
/** Transaction ids, and the mark that a restore leaves, belong to one cluster. */
const rows = (database: Pick<TestDatabase, 'query'>) =>
  Promise.all(
    TABLES.map((table) =>
      database.query(
        `select (to_jsonb(t) - 'xid' - 'awaits')::text from ${table} t where t::text !~ 'UNRECORDED' order by 1`,
      ),
    ),
  );

test('every table is either dumped or known to be local', async () => {
  const tables = await db.column('select tablename from pg_tables where schemaname = current_schema');
  expect(tables.sort()).toEqual([...TABLES, 'stemma_lock', 'stemma_migrations'].sort());
});

test('an ordinary owner restores ids, versions and history, and writing goes on from there', async () => {
  const bytes = await dump();
  target = await createTestDatabase({ migrated: false });
  const role = `owner_${randomBytes(4).toString('hex')}`;
  await target.query(`create role ${role} login password '${role}'; grant create on schema public to ${role}`);
  try {
    const url = Object.assign(new URL(target.url), { username: role, password: role }).href;
    await migrateBuiltInModel(url);
    await restore(bytes, url);
    expect(await rows(target)).toEqual(await rows(db));

    const next = `insert into stemma_category (name) values ('New');
      select node, commit_id, position from stemma_change c join stemma_commit m on m.id = commit_id order by c.id desc limit 1`;
    expect(await target.query(next)).toEqual(await db.query(next));
    // A change that the dump lacks must not share its cursor with one made after the restore.
    const newest = async (database) => BigInt((await database.query('select max(id) from stemma_change'))[0].max);
    expect(await newest(target)).toBeGreaterThan(await newest(db));
    const triggers = `select tgname, tgenabled from pg_trigger where not tgisinternal order by 1`;
    expect(await target.query(triggers)).toEqual(await db.query(triggers));
    await expect(target.query('update stemma_person set manager_id = id')).rejects.toThrow(/loop|check/);
  } finally {
    await target.drop();
    await db.query(`drop role ${role}`);
  }
});

test('a dump is of one moment', async () => {
  await db.importPath('categories', fixture('shop.csv'));
  const counts = await dumpDatabase(db.url, async (chunks) => {
    await db.query(`insert into stemma_item (name) values ('Late')`);
    await buffer(chunks);
  });
  expect(counts).toMatchObject({ stemma_category: 7, stemma_item: 0 });
});

test('anything but a whole dump into an empty database is refused, and leaves nothing', async () => {
  const bytes = await dump();
  const text = gunzipSync(bytes).toString();
  target = await createTestDatabase();
  const empty = await rows(target);
  const flipped = Buffer.from(bytes);
  flipped[flipped.length - 6] ^= 1;
  const bad: [Buffer, string][] = [
    [bytes.subarray(0, bytes.length / 2), 'cut short'],
    [bytes.subarray(0, -1), 'cut short'],
    [flipped, 'damaged'],
    [gzipSync(text.slice(0, text.lastIndexOf('{"counts"'))), 'cut short'],
    [gzipSync(text.replace('"version":1', '"version":2')), 'newer release'],
    [Buffer.from('id,name\n1,A\n'), 'not a file that stemma dump wrote'],
  ];
  for (const [content, message] of bad) await expect(restore(content)).rejects.toThrow(message);
  expect(await rows(target)).toEqual(empty);

  await restore(bytes);
  await expect(restore(bytes)).rejects.toThrow('not empty');
  expect(await rows(target)).toEqual(await rows(db));
});
