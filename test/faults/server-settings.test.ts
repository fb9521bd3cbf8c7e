import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { createServer, guardsSql } from '../../src';
import { migrateBuiltInModel } from '../../src/cli/migrate-built-in-model';
import { dumpDatabase } from '../../src/transfer/dump/dump-database';
import { restoreDatabase } from '../../src/transfer/dump/restore-database';
import { clientOf, openTestOrm } from '../library/support/serve';
import { runCli } from '../support/cli';
import { createTestDatabase, type TestDatabase } from '../support/database';
import { startTestServer } from '../support/server';
import { Folder, folders, MOVE_FOLDER } from './folders';
import { setUnusualDefaults } from './unusual-defaults';

const PEOPLE = `{ people(filter: { name: "a\\\\b_%" }) { nodes {
  id name createdAt updatedAt attributes history { nodes { action at } } } } }`;
const databases: TestDatabase[] = [];
afterAll(() => Promise.all(databases.map((database) => database.drop())));

async function database(defaults: 'usual' | 'unusual') {
  const made = await createTestDatabase({ migrated: false });
  databases.push(made);
  if (defaults === 'unusual') await setUnusualDefaults(made.url);
  await migrateBuiltInModel(made.url);
  return made.url;
}

async function answer(databaseUrl: string, query: string) {
  const server = await startTestServer({}, { databaseUrl });
  return server.data(query).finally(server.stop);
}

test('reads, writes, import, export, dump and restore mean the same under unusual defaults', async () => {
  const [unusual, usual, unusualAgain] = [
    await database('unusual'),
    await database('usual'),
    await database('unusual'),
  ];
  const started = Date.now();
  const { createPerson } = await answer(
    unusual,
    `mutation { createPerson(input: { name: "Zoë a\\\\b_% 雪", attributes: { n: 0.30000000000000004 } }) {
      person { name createdAt attributes } } }`,
  );
  const { createdAt, ...person } = createPerson.person;
  expect(person).toEqual({ name: 'Zoë a\\b_% 雪', attributes: { n: 0.30000000000000004 } });
  expect(Math.abs(Date.parse(createdAt) - started)).toBeLessThan(600_000);
  const input = 'id,name\nb,Bé a\\b_%\n';
  const env = { DATABASE_URL: unusual };
  expect(await runCli(['import', 'people', '-', '--format', 'csv'], { env, input })).toMatchObject({ code: 0 });

  const expected = await answer(unusual, PEOPLE);
  expect(expected.people.nodes.map(({ name }) => name).sort()).toEqual(['Bé a\\b_%', person.name]);
  let dump: Buffer;
  await dumpDatabase(unusual, async (chunks) => void (dump = await buffer(chunks)));
  for (const url of [usual, unusualAgain]) {
    await restoreDatabase(url, Readable.from([dump!]));
    expect(await answer(url, PEOPLE)).toEqual(expected);
  }
  const exported = (url: string) => runCli(['export', 'people', '--format', 'csv'], { env: { DATABASE_URL: url } });
  const [first, second] = await Promise.all([exported(unusual), exported(usual)]);
  expect(first.stdout).toContain(person.name);
  expect(first).toEqual(second);
});

test("an application's own columns keep their values, and its connections their settings", async () => {
  const { orm, database, close } = await openTestOrm([Folder], { connect: false });
  await database.query(`insert into folder (id, opened_at, weight) values
    (1, '1890-02-03T04:05:06.789Z', 0.30000000000000004), (2, '2020-02-03T04:05:06Z', 1e-7)`);
  await database.query(guardsSql(orm, [folders]));
  await setUnusualDefaults(database.url);
  await orm.reconnect();
  const server = await createServer({ orm, declarations: [folders], port: 0, logLevel: 'error' });
  try {
    const { data } = clientOf(server.url);
    const [first, second] = [
      { openedAt: '1890-02-03T04:05:06.789Z', weight: 0.30000000000000004 },
      { openedAt: '2020-02-03T04:05:06.000Z', weight: 1e-7 },
    ];
    expect((await data('{ folders { nodes { openedAt weight } } }')).folders.nodes).toEqual([first, second]);
    const moved = await data(MOVE_FOLDER.replace('parent { id }', 'openedAt weight parent { openedAt weight }'));
    expect(moved.moveFolder.record).toEqual({ ...second, parent: first });
    expect(await orm.em.fork().execute('show datestyle')).toEqual([{ DateStyle: 'SQL, DMY' }]);
  } finally {
    await server.stop().finally(close);
  }
});
