import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Client } from 'pg';
import * as internals from '../../src/database/internals/pg';
import { PreparedStatements } from '../../src/database/prepared-statements';

const clients: Client[] = [];
afterEach(() => Promise.all(clients.splice(0).map((client) => client.end())));

function clientWith(config: object = { connectionString: process.env.STEMMA_TEST_CLUSTER_URL }) {
  clients.push(new Client(config).on('error', () => {}));
  return clients.at(-1)!;
}

/** A stand-in for the first steps of a login, which answers the client's first message with `reply`. */
async function loginServer(reply: Buffer | string) {
  const received: Buffer[] = [];
  const server = createServer((socket) => {
    socket.on('error', () => {}).on('close', () => server.close());
    socket.on('data', (data) => received.push(data) === 1 && socket.write(reply));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const config = { host: '127.0.0.1', port: (server.address() as AddressInfo).port, user: 'a', password: 'secret' };
  return { config, received, closed: once(server, 'close') };
}

test('a pipeline gets one answer, with text rows, column types and errors, and stops the query timeout', async () => {
  const client = clientWith({ connectionString: process.env.STEMMA_TEST_CLUSTER_URL, query_timeout: 600_000 });
  await client.connect();
  let answers = 0;
  internals.onAnswer(client, () => answers++);
  const cache = Object.assign(new PreparedStatements(), { enabled: true });
  let pipeline!: internals.Pipeline;
  const send = (statements) =>
    new Promise((resolve, reject) => {
      pipeline = new internals.Pipeline(statements, cache, (error, results) =>
        error ? reject(error) : resolve(results),
      );
      client.query(pipeline);
    });
  const statements = [
    { text: 'select $1::int as n, null', values: ['7'] },
    { text: `select repeat('x', 1000)`, maxValues: 5 },
  ];
  for (let round = 1; round <= 2; round++) {
    expect(await send(statements)).toMatchObject([
      { rows: [['7', null]], columns: [{ name: 'n', dataTypeID: 23 }, {}], truncated: false },
      { rows: [], truncated: true },
    ]);
    expect(answers).toBe(round);
  }
  expect(pipeline.callback).toEqual(expect.any(Function));
  await expect(send([{ text: 'select 1 / 0' }])).rejects.toMatchObject({ code: '22012', severity: 'ERROR' });
  await send([{ text: 'select' }]);
  expect((await client.query('select from pg_prepared_statements')).rowCount).toBe(3);
});

test('the process id, login settings, announced settings and the socket are within reach', async () => {
  const client = clientWith();
  internals.addLoginSettings(client, { DateStyle: 'German' });
  await client.connect();
  expect((await client.query(`select pg_backend_pid() as id, date '2001-02-03'::text as day`)).rows).toEqual([
    { id: internals.announcedProcessId(client), day: '03.02.2001' },
  ]);
  const changes: string[][] = [];
  internals.onSettingChange(client, (...change) => changes.push(change));
  await client.query('set default_transaction_read_only = on');
  expect(changes).toEqual([['default_transaction_read_only', 'on']]);
  const running = client.query('select pg_sleep(2)');
  internals.cutSocket(client);
  await expect(running).rejects.toThrow('Connection terminated');
});

test('a server without TLS and a login that times out are recognised', async () => {
  const [plain, silent] = [await loginServer('N'), await loginServer('')];
  const failure = (config: object) =>
    clientWith(config)
      .connect()
      .catch((error) => error);
  expect(internals.lacksTls(await failure({ ...plain.config, ssl: true }))).toBe(true);
  expect(internals.isLoginTimeout(await failure({ ...silent.config, connectionTimeoutMillis: 300 }))).toBe(true);
});

test.each([
  ['a password in clear', 'R\0\0\0\x08\0\0\0\x03'],
  ['MD5', 'R\0\0\0\x0c\0\0\0\x05salt'],
  ['SCRAM without binding', 'R\0\0\0\x17\0\0\0\x0aSCRAM-SHA-256\0\0'],
  ['nothing', 'R\0\0\0\x08\0\0\0\0Z\0\0\0\x05I'],
])('with channel binding required, a server that asks for %s is sent nothing more', async (_, reply) => {
  const { config, received, closed } = await loginServer(reply);
  const client = clientWith(config);
  internals.requireChannelBinding(client, new Error('not bound'));
  await expect(client.connect()).rejects.toThrow('not bound');
  await closed;
  expect(received).toHaveLength(1);
});
