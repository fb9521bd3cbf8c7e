import { Pool } from 'pg';
import { fileRoutes } from '../../src/cli/file-routes/file-routes';
import { Runtime } from '../../src/core/engine/runtime';
import { openOrm } from '../../src/database/orm';
import { builtInModel } from '../../src/model';
import { runtimeOptions } from '../../src/server/runtime-options';
import type { ServerSettings } from '../../src/server/settings';
import { startServer } from '../../src/server/start-server';
import { createTestDatabase } from './database';

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;

/** A real server in this process, on a database of its own unless it is given one. */
export async function startTestServer(given: Partial<ServerSettings> = {}, options: { databaseUrl?: string } = {}) {
  const settings = { port: 0, logLevel: 'error', ...given };
  const database = options.databaseUrl ? undefined : await createTestDatabase();
  const databaseUrl = options.databaseUrl ?? database!.url;
  const orm = await openOrm({ url: databaseUrl, entities: builtInModel.entities, poolSize: settings.poolSize });
  const runtime = await Runtime.create({
    orm,
    model: builtInModel,
    fetchAhead: !process.env.STEMMA_TEST_NO_FETCH_AHEAD,
    ...runtimeOptions(settings),
  });
  const server = await startServer(runtime, settings, fileRoutes(databaseUrl));
  const pool = new Pool({ connectionString: databaseUrl, max: 2 });
  // Tests cut connections on purpose; the pool replaces them.
  pool.on('error', () => {});

  /** The HTTP response, for tests of statuses and headers. */
  const post = (query: string, variables?: object, headers: Record<string, string> = {}) =>
    fetch(server.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: JSON.stringify({ query, variables }),
    });

  // Parsed here, so that the objects belong to the test's realm and compare strictly.
  const request = async (...args: Parameters<typeof post>) => JSON.parse(await (await post(...args)).text());

  async function data(...args: Parameters<typeof post>) {
    const body = await request(...args);
    if (body.errors) throw new Error(`The operation failed: ${JSON.stringify(body.errors)}`);
    return body.data;
  }

  async function close() {
    await server.stop();
    await runtime.close();
    await Promise.all([orm.close(), pool.end()]);
    await database?.drop();
  }

  let closing: Promise<void> | undefined;
  return {
    url: server.url,
    databaseUrl,
    runtime,
    post,
    request,
    data,
    sql: async (text: string, params?: unknown[]) => (await pool.query(text, params)).rows,
    stop: () => (closing ??= close()),
  };
}
