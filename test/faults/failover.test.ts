import { randomUUID } from 'node:crypto';
import { MikroORM } from '@mikro-orm/postgresql';
import { createServer, guardsSql } from '../../src';
import { migrateBuiltInModel } from '../../src/cli/migrate-built-in-model';
import { clientOf } from '../library/support/serve';
import { type Cluster, startCluster } from '../support/cluster';
import { queryOnce } from '../support/query-once';
import { startTestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import { Folder, folders, MOVE_FOLDER } from './folders';
import { startProxy } from './proxy';

const NAMES = '{ people { nodes { name } } }';
const create = (name: string) => `mutation { createPerson(input: { name: "${name}" }) { person { name } } }`;
const PASSWORD = randomUUID();
let old: Cluster;
let promoted: Cluster;
let proxy: Awaited<ReturnType<typeof startProxy>>;
const cleanUp: (() => unknown)[] = [];

/** How providers fence a server. Its connections stay open. */
async function setReadOnly({ url }: Cluster, value: 'on' | 'off') {
  await queryOnce(url, `alter system set default_transaction_read_only = ${value}`);
  await queryOnce(url, 'select pg_reload_conf()');
  await waitFor(async () => (await queryOnce(url, 'show transaction_read_only'))[0].transaction_read_only === value);
}

async function failOver() {
  await setReadOnly(old, 'on');
  proxy.leadTo(promoted.url);
}

/** A server with several open connections in each pool. */
async function busyServer(databaseUrl = proxy.url, settings = {}) {
  const server = await startTestServer(settings, { databaseUrl });
  cleanUp.push(server.stop);
  await Promise.all([1, 2, 3, 4].flatMap(() => [server.request(create('before')), server.data(NAMES)]));
  const names = async () => (await server.data(NAMES)).people.nodes.map(({ name }) => name);
  return { ...server, names, ready: async () => (await fetch(new URL('/readyz', server.url))).status };
}

beforeAll(async () => {
  const bin = process.env.STEMMA_TEST_POSTGRES_BIN;
  [old, promoted] = await Promise.all([startCluster({ bin }), startCluster({ bin })]);
  for (const { url } of [old, promoted]) {
    await migrateBuiltInModel(url);
    await queryOnce(url, `create role app superuser login password '${PASSWORD}'`);
  }
});
beforeEach(async () => {
  await setReadOnly(old, 'off');
  await queryOnce(promoted.url, `delete from stemma_person; insert into stemma_person (name) values ('promoted')`);
  proxy = await startProxy(`postgres://app:${PASSWORD}@127.0.0.1:${old.port}/postgres`);
});
afterEach(async () => {
  for (const step of cleanUp.splice(0).reverse()) await step();
  proxy.close();
});
afterAll(() => Promise.all([old?.remove(), promoted?.remove()]));

test('the first write after a failover reaches the new primary, and reads follow it', async () => {
  const server = await busyServer();
  await failOver();
  await server.data(create('after'));
  expect((await server.names()).sort()).toEqual(['after', 'promoted']);
  expect(await server.ready()).toBe(200);
});

test('reads alone find the new primary, whether they are steady or rare', async () => {
  const [steady, rare] = [await busyServer(proxy.url, { cacheMb: 0 }), await busyServer()];
  await failOver();
  await waitFor(async () => (await steady.names()).includes('promoted'), 10_000);
  await proxy.untilQuiet();
  expect(await rare.names()).toEqual(['promoted']);
});

test('/readyz fails while the address leads to a read-only server, unless nobody may write', async () => {
  const [server, readers] = [await busyServer(), await busyServer(proxy.url, { publicRead: true })];
  await setReadOnly(old, 'on');
  expect([await server.ready(), await readers.ready()]).toEqual([503, 200]);
  expect((await server.request(create('lost'))).errors[0].extensions.code).toBe('UNAVAILABLE');
  expect(await server.names()).toContain('before');

  proxy.leadTo(promoted.url);
  expect(await server.ready()).toBe(200);
  await server.data(create('after'));
  expect((await server.names()).sort()).toEqual(['after', 'promoted']);
});

test('a URL with several hosts follows the one that takes writes', async () => {
  const hosts = `127.0.0.1:${old.port},127.0.0.1:${promoted.port}`;
  const server = await busyServer(`postgres://app:${PASSWORD}@${hosts}/postgres?target_session_attrs=read-write`);
  expect(await server.names()).toContain('before');
  await setReadOnly(old, 'on');
  await server.data(create('after'));
  expect((await server.names()).sort()).toEqual(['after', 'promoted']);
});

test("the application's own MikroORM pool leaves the demoted server too", async () => {
  const orm = await MikroORM.init({ entities: [Folder], clientUrl: proxy.url, ensureDatabase: false });
  cleanUp.push(() => orm.close());
  const tables = await orm.schema.getCreateSchemaSQL({ wrap: false });
  for (const { url } of [old, promoted]) {
    await queryOnce(url, `${tables}; insert into folder (id) values (1), (2); ${guardsSql(orm, [folders])}`);
  }
  const server = await createServer({ orm, declarations: [folders], port: 0, logLevel: 'silent' });
  cleanUp.push(server.stop);
  const ports = () => Promise.all([1, 2, 3].map(() => orm.em.fork().execute('select inet_server_port() as port')));
  expect((await ports()).flat()).toEqual(Array(3).fill({ port: old.port }));

  await failOver();
  await clientOf(server.url).data(MOVE_FOLDER);
  expect((await ports()).flat()).toEqual(Array(3).fill({ port: promoted.port }));
});
