import { migrateBuiltInModel } from '../../src/cli/migrate-built-in-model';
import { startCluster, type Cluster } from '../support/cluster';
import { queryOnce } from '../support/query-once';
import { waitFor } from '../support/wait-for';

const DATA = 'stemma_category, stemma_category_link, stemma_person, stemma_item, stemma_item_category';
const HISTORY = `
  select dense_rank() over (order by c.position)::int as commit, h.action, h.source, h.node, h.related_a, h.before, h.after
  from stemma_change h join stemma_commit c on c.id = h.commit_id order by c.position, h.node, h.source, h.action`;

let cluster: Cluster;
const urlOf = (name: string, username = 'postgres') =>
  Object.assign(new URL(cluster.url), { pathname: `/${name}`, username }).href;
const sql = (name: string, text: string): Promise<any[]> => queryOnce(urlOf(name), text);

beforeAll(async () => {
  const settings = [
    'wal_level=logical',
    'wal_retrieve_retry_interval=50ms',
    'wal_writer_delay=10ms',
    'max_logical_replication_workers=6',
  ];
  cluster = await startCluster({ bin: process.env.STEMMA_TEST_POSTGRES_BIN, settings });
  // Under an owner who is no superuser, PostgreSQL applies each row with the fewest rights and forgets all settings.
  await sql('postgres', `create role owner login password '${new URL(cluster.url).password}'`);
  await sql('postgres', 'create database origin owner owner');
  await migrateBuiltInModel(urlOf('origin', 'owner'));
  for (const name of ['rows', 'everything']) await sql('postgres', `create database ${name} template origin`);
  for (const [name, tables] of [
    ['rows', DATA],
    ['everything', `${DATA}, stemma_commit, stemma_change`],
  ]) {
    await sql('origin', `create publication ${name} for table ${tables}`);
    await sql('origin', `select pg_create_logical_replication_slot('${name}', 'pgoutput')`);
    await sql(
      name,
      `create subscription ${name} connection '${urlOf('origin')}' publication ${name} with (create_slot = false, copy_data = false)`,
    );
  }
  for (const write of [
    `insert into stemma_category (name) values ('A'), ('B'), ('C'); insert into stemma_person (name) values ('P'), ('Q')`,
    `update stemma_category_link set parent_id = 1 where child_id > 1; update stemma_category set name = 'D' where id = 3`,
    `update stemma_person set manager_id = 1, name = 'R' where id = 2`,
    `delete from stemma_category where id = 2`,
    `insert into stemma_item (name) values ('I'); update stemma_person set id = 9 where id = 2`,
    `truncate stemma_item cascade`,
    `insert into stemma_person (name) values ('Last')`,
  ]) {
    await sql('origin', write);
  }
}, 60_000);
afterAll(() => cluster?.remove());

const caughtUp = (name: string) =>
  waitFor(async () => (await sql(name, `select from stemma_person where name = 'Last'`)).length === 1);
const LAST_WRITER = `(select xmin from stemma_person where name = 'Last')`;

test('a subscriber records the history that its publisher has, under its own transaction ids', async () => {
  await caughtUp('rows');
  const expected = await sql('origin', HISTORY);
  expect(expected.at(-1).commit).toBe(7);
  expect(await sql('rows', HISTORY)).toEqual(expected);
  expect(await sql('rows', `select source from stemma_change where xid::xid = ${LAST_WRITER}`)).toEqual([
    { source: 'Person' },
  ]);
});

test('history that is replicated too is not doubled, and one mark names the latest transaction', async () => {
  await caughtUp('everything');
  expect(await sql('everything', HISTORY)).toEqual(await sql('origin', HISTORY));
  const marks = `select xid::xid = ${LAST_WRITER} as latest from stemma_change where commit_id = 0`;
  expect(await sql('everything', marks)).toEqual([{ latest: true }]);
});

test('a change that history does not list leaves a mark, and no change leaves none', async () => {
  const marks = () => sql('origin', `select action from stemma_change where source = ''`);
  await sql('origin', `update stemma_person set name = name, manager_id = null`);
  expect(await marks()).toEqual([]);
  await sql('origin', 'update stemma_person set version = 7');
  expect(await marks()).toEqual([{ action: 'UNRECORDED' }]);
});
