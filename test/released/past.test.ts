import { migrateBuiltInModel } from '../../src/cli/migrate-built-in-model';
import { apiOf, codeOf, keysOf, type Api } from '../api/support/api';
import type { TestDatabase } from '../support/database';
import { startTestServer, type TestServer } from '../support/server';
import { loadSqlDump, releases } from './support/releases';

// The first release's guards write this history. They kept no root rows, and links between people had no positions.

const WRITES = [
  `insert into stemma_category (key, name) values ('r1', 'r1'), ('r2', 'r2'), ('r3', 'r3'), ('r4', 'r4');
   insert into stemma_person (key, name) values ('p', 'p'), ('c1', 'c1'), ('c2', 'c2');
   insert into stemma_parent_link (parent_id, child_id)
   select p.id, c.id from stemma_person p, stemma_person c where p.key = 'p' and c.key in ('c1', 'c2') order by c.key desc`,
  `insert into stemma_category_link (parent_id, child_id)
   select p.id, c.id from stemma_category p, stemma_category c where p.key = 'r1' and c.key = 'r3'`,
  `delete from stemma_category where key = 'r2'; delete from stemma_person where key = 'c2'`,
  `insert into stemma_category (key, name) values ('r5', 'r5')`,
];
const QUERY =
  '{ rootCategories(filter: { name: "r" }) { nodes { key } } person(key: "p") { children { nodes { key } } } }';

let database: TestDatabase;
let server: TestServer;
const api: Api = apiOf(() => server);
const commits: string[] = [];
let firstKept: Date;

beforeAll(async () => {
  database = await loadSqlDump(releases.find(({ version }) => version === '0.1.0')!.text('built-in.sql'));
  for (const write of WRITES) {
    await database.query(write);
    commits.push((await database.query('select max(id) from stemma_commit'))[0].max);
  }
  // That release pruned without leaving a mark.
  await database.query(`set local stemma.pruning = on;
    delete from stemma_change where commit_id < ${commits[0]}; delete from stemma_commit where id < ${commits[0]}`);
  firstKept = (await database.query('select min(at) from stemma_commit'))[0].min;
  await migrateBuiltInModel(database.url);
  server = await startTestServer({}, { databaseUrl: database.url });
});
afterAll(async () => {
  await server?.stop();
  await database.drop();
});

async function read(asOf = '') {
  const { rootCategories, person } = await api.data(`query ${asOf} ${QUERY}`);
  return [keysOf(rootCategories).filter((key) => /^r\d$/.test(key)), keysOf(person.children)].join(' | ');
}

test("the first release's history can be read, as far back as it is whole", async () => {
  const moments = await Promise.all(commits.map((commit) => read(`@asOf(commit: "${commit}")`)));
  expect(moments).toEqual(['r1,r2,r3,r4 | c2,c1', 'r1,r2,r4 | c2,c1', 'r1,r4 | c1', 'r1,r4,r5 | c1']);
  const at = async (time: number) =>
    codeOf(await api.request(`query @asOf(time: "${new Date(time).toISOString()}") { items { totalCount } }`));
  expect([await at(+firstKept - 1), await at(+firstKept)]).toEqual(['HISTORY_GONE', 'OK']);
});

test('and its commits can be reverted', async () => {
  for (const commit of commits.slice(1).reverse()) await api.mutate('revert', { commit });
  expect(await read()).toBe('r1,r2,r3,r4 | c2,c1');
  await api.mutate('revert', { commit: commits[0] });
  expect(await api.category('r1', 'key')).toBeNull();
  expect(await api.runtime().check()).toEqual([]);
});
