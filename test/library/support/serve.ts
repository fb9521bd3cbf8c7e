import { MikroORM } from '@mikro-orm/postgresql';
import { createServer, guardsSql, type Declaration, type ServerOptions } from '../../../src';
import { createTestDatabase } from '../../support/database';

export async function openTestOrm(entities, options = {}, ddl?: string) {
  const database = await createTestDatabase({ migrated: false });
  const orm = await MikroORM.init({
    entities,
    dbName: new URL(database.url).pathname.slice(1),
    driverOptions: { connection: { connectionString: database.url } },
    discovery: { disableDynamicFileAccess: true },
    ensureDatabase: false,
    ...options,
  });
  await database.query(ddl ?? (await orm.schema.getCreateSchemaSQL({ wrap: false })));
  const close = async () => {
    await orm.close();
    await database.drop();
  };
  return { orm, database, close };
}

export function clientOf(url: string) {
  const request = async (query: string, headers = {}, variables?: object) => {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });
    return JSON.parse(await response.text());
  };
  const data = async (...args: Parameters<typeof request>) => {
    const body = await request(...args);
    if (body.errors) throw new Error(JSON.stringify(body.errors));
    return body.data;
  };
  const code = async (...args: Parameters<typeof request>) => (await request(...args)).errors?.[0].extensions.code;
  return { request, data, code };
}

/** A server on the tables of these entities, filled by `seed` before the guards go in. */
export async function serve(entities, declarations: Declaration[], seed: string, options: ServerOptions<never> = {}) {
  const { orm, database, close } = await openTestOrm(entities);
  await database.query(seed);
  await database.query(guardsSql(orm, declarations));
  const server = await createServer({ orm, declarations, port: 0, logLevel: 'error', ...options });
  return { ...clientOf(server.url), url: server.url, orm, sql: database.query, stop: () => server.stop().then(close) };
}

export const field = (name: string) => (connection) => connection.nodes.map((node) => node[name]);
