import { Client } from 'pg';
import { migrations } from '../../migrations';
import { MIGRATION_LOCK } from '../../src/database/run-migrations';
import { runCli, spawnServer, stopSpawned } from '../support/cli';
import { createTestDatabase, type TestDatabase } from '../support/database';
import { waitFor } from '../support/wait-for';

let database: TestDatabase;

/** Takes a lock with `sql`, on a connection of its own. */
async function holdLock(sql: string) {
  const client = new Client(database.url).on('error', () => {});
  await client.connect();
  await client.query(`begin; ${sql}`);
  const waiting = `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
  return {
    waitForWaiters: (count: number) => waitFor(async () => (await database.query(waiting)).length >= count, 110_000),
    release: () => client.end(),
  };
}

afterEach(async () => {
  await stopSpawned();
  await database.drop();
});

test('SIGTERM lets a running request finish, and takes no new one', async () => {
  database = await createTestDatabase();
  const server = await spawnServer(['--database-url', database.url]);
  const lock = await holdLock('lock stemma_person');
  const response = server.request('mutation { createPerson(input: { name: "Ada" }) { person { name } } }');
  await lock.waitForWaiters(1);

  const exited = server.stop('SIGTERM');
  await waitFor(() =>
    fetch(new URL('/readyz', server.url)).then(
      ({ ok }) => !ok,
      () => true,
    ),
  );
  await lock.release();

  expect(await response).toEqual({
    data: { createPerson: { person: { name: 'Ada' } } },
    extensions: { commits: [expect.any(String)] },
  });
  expect(await exited).toMatchObject({ code: 0 });
  expect(await database.query('select name from stemma_person')).toEqual([{ name: 'Ada' }]);
});

test('ten servers that start at once on an empty database migrate it once', async () => {
  database = await createTestDatabase({ migrated: false });
  // All ten are held at the brink of migrating, however unevenly they load.
  const lock = await holdLock(`select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
  const starting = Promise.all(Array.from({ length: 10 }, () => spawnServer(['--database-url', database.url])));
  await Promise.race([starting, lock.waitForWaiters(10)]);
  await lock.release();

  for (const server of await starting) expect((await fetch(new URL('/readyz', server.url))).status).toBe(200);
  expect(await database.query('select name from stemma_migrations order by id')).toEqual(
    migrations.map(({ name }) => ({ name })),
  );
});

test('a database from a newer release is refused', async () => {
  database = await createTestDatabase();
  await database.query(`insert into stemma_migrations (name) values ('FromTheFuture')`);
  expect(await runCli(['serve', '--port', '0', '--database-url', database.url])).toEqual({
    code: 1,
    stdout: '',
    stderr:
      'stemma: The database belongs to a newer release of Stemma: it has the migration FromTheFuture. Upgrade Stemma to use it.\n',
  });
});
