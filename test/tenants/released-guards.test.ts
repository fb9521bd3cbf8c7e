import { MikroORM } from '@mikro-orm/postgresql';
import { createServer, guardsSql } from '../../src';
import { clientOf } from '../library/support/serve';
import { declarations, entities, resolvers } from '../released/0.1.0/library-model';
import { loadSqlDump, releases } from '../released/support/releases';

test("under row-level security, the first release's guards allow reads, and no write until the new script has run", async () => {
  const database = await loadSqlDump(releases.find(({ version }) => version === '0.1.0')!.text('library.sql'));
  const role = `${new URL(database.url).pathname.slice(1)}_user`;
  await database.query(`create role ${role}; grant all on all tables in schema public to ${role};
    grant all on all sequences in schema public to ${role};
    alter table folder enable row level security; create policy own on folder using (slug <> 'work')`);
  const orm = await MikroORM.init({ entities, clientUrl: database.url, discovery: { disableDynamicFileAccess: true } });
  const access = { context: () => ({}), databaseSettings: () => ({ role }) };
  const server = await createServer({ orm, declarations, resolvers, port: 0, logLevel: 'error', ...access });
  try {
    const { data, request, code } = clientOf(server.url);
    expect(await data('{ home: folder(key: "home") { slug } work: folder(key: "work") { slug } }')).toEqual({
      home: { slug: 'home' },
      work: null,
    });
    // Taxes lie below the hidden folder, which lies in home.
    const loop = 'mutation { moveFolder(record: { key: "home" }, to: { key: "taxes" }) { __typename } }';
    for (const write of [loop, 'mutation { addFolder(title: "New", into: "home") { id } }']) {
      const [{ message, extensions }] = (await request(write)).errors;
      expect([extensions.code, message]).toEqual(['FORBIDDEN', expect.stringContaining('guardsSql again')]);
    }
    await database.query(guardsSql(orm, declarations));
    expect(await code(loop)).toBe('CYCLE');
  } finally {
    await server.stop();
    await orm.close();
    await database.query(`drop owned by ${role}; drop role ${role}`);
    await database.drop();
  }
});
