import { migrateBuiltInModel } from '../../src/cli/migrate-built-in-model';
import { createTestDatabase } from '../support/database';
import { startTestServer } from '../support/server';
import { apiOf, refs } from './support/api';

test('a role that may not create pg_trgm still migrates, writes and searches', async () => {
  const database = await createTestDatabase({ migrated: false });
  const url = new URL(database.url);
  url.username = url.password = `tenant_${url.pathname.slice(1)}`;
  await database.query(`create role ${url.username} login password '${url.password}';
    grant create on schema public to ${url.username}`);
  try {
    await migrateBuiltInModel(url.href);
    expect(await database.query(`select from pg_extension where extname = 'pg_trgm'`)).toEqual([]);

    const server = await startTestServer({}, { databaseUrl: url.href });
    try {
      const api = apiOf(() => server);
      await api.createTree({ root: { haystack: { needle: {} } } });
      expect(await api.category('root', 'descendants(filter: { name: "EED" }) { nodes { key } }')).toEqual({
        descendants: { nodes: refs('needle') },
      });
    } finally {
      await server.stop();
    }
  } finally {
    await database.query(`drop owned by ${url.username}; drop role ${url.username}`);
    await database.drop();
  }
});
