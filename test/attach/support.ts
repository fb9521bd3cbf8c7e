import type { AttachOptions } from '../../src/attach/attach-options';
import { checkTables, prepareTables, serveTables, type AttachMode } from '../../src/attach/attach-tables';
import { withFirstContact } from '../../src/cli/open-database';
import { clientOf } from '../library/support/serve';
import { createTestDatabase, type TestDatabase } from '../support/database';

/** A database made by `ddl`, and a role that has only SELECT in it, which `ddl` may call `$reader`. */
export function useTables(ddl: string) {
  const state = {} as { database: TestDatabase; role: string; url: string };
  const servers: { stop(): Promise<void> }[] = [];
  beforeAll(async () => {
    state.database = await createTestDatabase({ migrated: false });
    const url = new URL(state.database.url);
    state.role = url.username = url.password = `reader_${url.pathname.slice(1)}`;
    state.url = url.href;
    await state.database.query(`create role ${state.role} login password '${state.role}';
      alter default privileges grant select on tables to ${state.role};
      alter default privileges grant usage on schemas to ${state.role};
      ${ddl.replaceAll('$reader', state.role)}`);
  });
  afterEach(() => Promise.all(servers.splice(0).map((server) => server.stop())));
  afterAll(async () => {
    await state.database.query(`drop owned by ${state.role}; drop role ${state.role}`);
    await state.database.drop();
  });

  const prepare = (options: AttachOptions, mode: AttachMode, note = (_line: string) => {}) =>
    withFirstContact(state.url, (client) => prepareTables(client, options, mode, note));
  return {
    state,
    prepare,
    sql: (text: string) => state.database.query(text),
    check: async (options: AttachOptions) => {
      const tables = await prepare(options, 'check');
      return withFirstContact(state.url, (client) => checkTables(client, tables, () => {}));
    },
    /** What `stemma attach` does, in this process. */
    async attach(options: AttachOptions, mode: AttachMode = 'read', settings = {}) {
      const notes: string[] = [];
      const note = (line: string) => void notes.push(line);
      const serverOptions = { databaseUrl: state.url, port: 0, logLevel: 'error', ...settings };
      const server = await serveTables(await prepare(options, mode, note), mode === 'write', serverOptions, note);
      servers.push(server);
      return { ...clientOf(server.url), url: server.url, printed: `${notes.join('\n')}\n` };
    },
  };
}

export const ids = (connection) => connection.nodes.map(({ id }) => id).join();
