import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { freePort } from '../../src/database/embedded/free-port';
import { DatabaseUrl } from '../../src/database/url/database-url';
import { readUrlParameters } from '../../src/database/url/url-parameters';

const cluster = new URL(process.env.STEMMA_TEST_CLUSTER_URL!);
const urlWith = (query: string, hosts = cluster.host) =>
  `postgresql://${cluster.username}:${cluster.password}@${hosts}${cluster.pathname}?${query}`;

async function show(url: string | DatabaseUrl, setting = 'port') {
  const client = await (typeof url === 'string' ? new DatabaseUrl(url) : url).connect();
  const { rows } = await client.query('select current_setting($1) as value', [setting]).finally(() => client.end());
  return rows[0].value;
}

test.each([
  [
    'postgres://a%40b:p%2Fw:@x@[::1]:6/d%20b',
    { user: 'a@b', password: 'p/w:@x', host: '::1', port: '6', dbname: 'd b' },
  ],
  ['postgresql://a:1,b,[::1]:3/d', { host: 'a,b,::1', port: '1,,3', dbname: 'd' }],
  ['postgresql:///d?host=/run/pg&password=a+b%', { host: '/run/pg', password: 'a+b%', dbname: 'd' }],
  ['postgresql://%2Frun%2Fpg/a?dbname=b&options=-c+x%3Dy', { host: '/run/pg', dbname: 'b', options: '-c x=y' }],
  ['/run/pg d', { host: '/run/pg', dbname: 'd' }],
])('reads %s', (url, parameters) => expect(readUrlParameters(url)).toEqual(parameters));

test.each([
  'service=main',
  'passfile=/nowhere',
  'require_auth=scram-sha-256',
  'schema=shop',
  'sslmod=require',
  'constructor=1',
  'gssencmode=require',
  'sslnegotiation=direct',
  'sslmode=required',
  'target_session_attrs=master',
  'client_encoding=LATIN1',
  'connect_timeout=soon',
])('refuses %s by name', (query) => {
  expect(() => new DatabaseUrl(urlWith(query))).toThrow(`"${query.split('=')[0]}"`);
});

test("connects with a URL that was written for another client's pool, and warns of what has no effect", async () => {
  const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  expect(await show(urlWith('schema=public&connection_limit=5&application_name=shop'), 'application_name')).toBe(
    'shop',
  );
  expect(warn.mock.calls).toEqual([[expect.stringContaining('"connection_limit"')]]);
  warn.mockRestore();
});

test.each(['postgres://a:se/cret@db/x', 'postgres://a:1?cret@db/x', 'postgres://db:70000/x', 'db:5432'])(
  'refuses the malformed %s without quoting it',
  (url) => expect(() => new DatabaseUrl(url)).toThrow(/^The database URL must look like (?!.*cret)/),
);

test.each([
  ['sslmode=prefer&application_name=one%20two', 'application_name', 'one two'],
  ['sslmode=allow&options=-c%20work_mem%3D5MB', 'work_mem', '5MB'],
  ['lock_timeout=1500&gssencmode=disable&keepalives_idle=30', 'lock_timeout', '1500ms'],
  ['target_session_attrs=prefer-standby', 'in_hot_standby', 'off'],
])('honours %s', async (query, setting, value) => expect(await show(urlWith(query), setting)).toBe(value));

test('passes over hosts that refuse or stay silent, and does not wait for a silent one twice', async () => {
  let knocks = 0;
  const silent = createServer((socket) => void (knocks++, socket.resume()));
  await once(silent.listen(0, '127.0.0.1'), 'listening');
  try {
    const hosts = `127.0.0.1:${await freePort()},127.0.0.1:${(silent.address() as AddressInfo).port},${cluster.host}`;
    const url = new DatabaseUrl(urlWith('connect_timeout=2&target_session_attrs=primary', hosts));
    expect([await show(url, 'in_hot_standby'), await show(url, 'in_hot_standby'), knocks]).toEqual(['off', 'off', 1]);
  } finally {
    silent.close();
  }
});

test('says of each host why it would not do', async () => {
  const url = urlWith('target_session_attrs=standby', `127.0.0.1:${await freePort()},${cluster.host}`);
  await expect(show(url)).rejects.toThrow(/ECONNREFUSED.*; .*target_session_attrs=standby/);
});
