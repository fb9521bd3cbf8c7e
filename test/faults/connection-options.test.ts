import { MikroORM } from '@mikro-orm/postgresql';
import { Database } from '../../src/database/database';
import { waitFor } from '../support/wait-for';

const url = process.env.STEMMA_TEST_CLUSTER_URL!;
const { hostname: host, port, username: user, password, pathname } = new URL(url);
const connection = { host, port: Number(port), user, password, database: pathname.slice(1) };
const opened: any[] = [];
const afterCreate = (client, done) => {
  opened.push(client);
  client.query(`set app.mark = 'set'`, (error) => done(error, client));
};
const MARK = `current_setting('app.mark', true)`;

test.each([
  ['pool.afterCreate', { pool: { afterCreate } }, MARK],
  ['driverOptions.pool.afterCreate', { driverOptions: { pool: { afterCreate } } }, MARK],
  [
    'driverOptions.searchPath',
    { pool: { afterCreate }, driverOptions: { searchPath: ['set'] } },
    `current_setting('search_path')`,
  ],
  ['a password function', { pool: { afterCreate }, password: async () => password }, MARK],
  [
    'a connection function',
    { pool: { afterCreate }, password: 'wrong', driverOptions: { connection: async () => ({ ...connection }) } },
    MARK,
  ],
])('%s holds for reads, replicas and the listener', async (_, options, expression) => {
  const base = { clientUrl: url, entities: [], discovery: { warnWhenNoEntities: false }, connect: false };
  const orm = await MikroORM.init({ ...base, ...options } as any);
  const database = new Database({ orm, statementTimeoutMs: 30_000, replicaUrls: [url] });
  const stop = new AbortController();
  try {
    const statement = { text: `select ${expression}` };
    expect((await database.anyConnection([]).send([statement]))[0].rows).toEqual([['set']]);
    expect(await database.replicas.pools[0].value(statement)).toBe('set');
    opened.length = 0;
    await database.listener.wait(database.listener.version, stop.signal);
    const listener = await waitFor(() => opened[0]);
    const { rows } = await listener.query(`select ${expression} as value, pg_listening_channels() as channel`);
    expect(rows).toEqual([{ value: 'set', channel: 'stemma_change' }]);
  } finally {
    await database.close();
    await orm.close();
  }
});
