import { answerOfRoute } from '../../scripts/release/answers';
import { runCli, spawnServer, stopSpawned } from '../support/cli';
import { createTestDatabase, type TestDatabase } from '../support/database';
import { loadSqlDump, releases, replay } from './support/releases';

let database: TestDatabase;
afterEach(async () => {
  await stopSpawned();
  await database.drop();
});

describe.each(releases)('the data of $version', ({ path, text, json }) => {
  async function expectRecordedAnswers() {
    const env = Object.fromEntries(json('environment.json'));
    const server = await spawnServer(['--database-url', database.url], { env });
    const request = (query: string, variables?: object) =>
      server.request(query, variables, { authorization: `Bearer ${env.STEMMA_TOKEN}` });
    await replay(json('built-in-reads.json'), request);
    await replay(json('built-in-writes.json'), request);
    expect(await runCli(['check', '--database-url', database.url])).toMatchObject({ code: 0 });
    return server;
  }

  test('its dump restores, and gives the same answers', async () => {
    database = await createTestDatabase({ migrated: false });
    const restored = await runCli(['restore', path('built-in.stemma'), '--database-url', database.url]);
    expect(restored).toMatchObject({ code: 0, stderr: '' });
    await expectRecordedAnswers();
  });

  test('its database migrates, and gives the same answers on the same routes', async () => {
    database = await loadSqlDump(text('built-in.sql'));
    const server = await expectRecordedAnswers();
    for (const { request, answer } of json('routes.json'))
      expect({ request, answer: await answerOfRoute(server.url, request) }).toMatchObject({ request, answer });
  });

  test('a changed row does not pass for the recorded one', async () => {
    database = await loadSqlDump(text('built-in.sql').replace(`'Drills'`, `'Drill'`));
    await expect(expectRecordedAnswers()).rejects.toThrow('Drills');
  });
});
