import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { accountFor } from '../../../src/database/embedded/account';
import { DatabaseUrl } from '../../../src/database/url/database-url';
import { runCli, spawnServer, stopSpawned } from '../../support/cli';
import { type Cluster, makeServiceFolder, startCluster } from '../../support/cluster';
import { queryOnce } from '../../support/query-once';
import { waitFor } from '../../support/wait-for';

const folder = makeServiceFolder();
const file = (name: string) => join(folder, name);
const CA = `sslrootcert=${file('ca.crt')}`;
let cluster: Cluster;

function makeCertificate(name: string, subject: string, more = '') {
  const command = `req -x509 -nodes -days 2 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=${subject}
    -keyout ${name}.key -out ${name}.crt ${more}`;
  execFileSync('openssl', command.trim().split(/\s+/), { ...accountFor(), cwd: folder, stdio: 'pipe' });
}

const urlOf = (user: string, query: string, host = 'localhost') =>
  `postgresql://${user}:secret@${host}:${cluster.port}/postgres?${query}`;

async function usesTls(...args: Parameters<typeof urlOf>) {
  const client = await new DatabaseUrl(urlOf(...args)).connect();
  const { rows } = await client.query('select ssl from pg_stat_ssl where pid = pg_backend_pid()');
  await client.end();
  return rows[0].ssl;
}

beforeAll(async () => {
  const signed = '-CA ca.crt -CAkey ca.key -addext basicConstraints=CA:FALSE';
  makeCertificate('ca', 'provider');
  makeCertificate('other', 'another');
  makeCertificate('server', 'localhost', `${signed} -addext subjectAltName=DNS:localhost`);
  makeCertificate('client', 'by_cert', signed);
  cluster = await startCluster({ bin: '/usr/lib/postgresql/15/bin' });
  const rules = [
    'host all postgres 127.0.0.1/32 password',
    'hostssl all tls_only 127.0.0.1/32 scram-sha-256',
    'hostnossl all plain_only 127.0.0.1/32 scram-sha-256',
    'host all either 127.0.0.1/32 scram-sha-256',
    'host all cleartext 127.0.0.1/32 password',
    'host all trusted 127.0.0.1/32 trust',
    'hostssl all by_cert 127.0.0.1/32 cert',
  ];
  const sql = (text: string) => queryOnce(cluster.url, text);
  for (const rule of rules.slice(1)) await sql(`create role ${rule.split(' ')[2]} superuser login password 'secret'`);
  const [{ hba_file }] = await sql('show hba_file');
  await sql(`copy (select unnest('{${rules}}'::text[])) to '${hba_file}'`);
  await expect(usesTls('postgres', 'sslmode=require')).rejects.toThrow('does not support SSL');
  const files = { ssl_cert_file: 'server.crt', ssl_key_file: 'server.key', ssl_ca_file: 'ca.crt' };
  for (const [setting, name] of Object.entries(files)) await sql(`alter system set ${setting} = '${file(name)}'`);
  await sql('alter system set ssl = on');
  await sql('select pg_reload_conf()');
  await waitFor(async () => (await sql('show ssl'))[0].ssl === 'on');
});

afterAll(async () => {
  await stopSpawned();
  await cluster?.remove();
  rmSync(folder, { recursive: true });
});

test.each([
  ['tls_only', '', true],
  ['plain_only', '', false],
  ['either', '', true],
  ['either', 'sslmode=disable', false],
  ['either', 'sslmode=allow', false],
  ['tls_only', 'sslmode=allow', true],
  ['either', 'sslmode=prefer', true],
  ['plain_only', 'sslmode=prefer', false],
  ['either', 'sslmode=no-verify', true],
  ['either', 'sslmode=require&uselibpqcompat=true', true],
  ['either', `sslmode=require&${CA}`, true],
  ['either', `sslmode=verify-full&${CA}&channel_binding=require`, true],
  ['either', 'channel_binding=require', true],
  ['by_cert', `${CA}&sslcert=${file('client.crt')}&sslkey=${file('client.key')}`, true],
])('%s with "%s" connects, and uses TLS: %s', async (user, query, tls) => {
  expect(await usesTls(user, query)).toBe(tls);
});

test.each([
  ['either', 'sslmode=require', 'Add sslrootcert=<file>'],
  ['either', 'ssl=true', 'Add sslrootcert=<file>'],
  ['either', 'sslrootcert=system', 'Add sslrootcert=<file>'],
  ['either', `sslmode=prefer&sslrootcert=${file('other.crt')}`, 'certificate is not accepted'],
  ['either', `sslrootcert=${file('missing.crt')}`, '"sslrootcert" names cannot be read'],
  ['either', 'password=wrong', 'password authentication failed'],
  ['tls_only', 'password=wrong&sslmode=allow', 'password authentication failed'],
  ['tls_only', 'sslmode=disable', 'no encryption'],
  ['plain_only', 'sslmode=no-verify', 'SSL encryption'],
  ['cleartext', `${CA}&channel_binding=require`, 'channel_binding=require'],
  ['trusted', `${CA}&channel_binding=require`, 'channel_binding=require'],
  ['either', 'sslmode=disable&channel_binding=require', 'channel_binding=require'],
])('%s with "%s" is refused: %s', async (user, query, message) => {
  await expect(usesTls(user, query)).rejects.toThrow(message);
});

test("the certificate must name the URL's host, except with verify-ca", async () => {
  await expect(usesTls('either', `sslmode=require&${CA}`, '127.0.0.1')).rejects.toThrow('sslmode=verify-ca');
  expect(await usesTls('either', `sslmode=verify-ca&${CA}`, '127.0.0.1')).toBe(true);
  expect(await usesTls('either', `sslmode=verify-full&${CA}&hostaddr=127.0.0.1`)).toBe(true);
});

test("every command connects with sslrootcert=system where the system trusts the server's authority", async () => {
  const env = { DATABASE_URL: urlOf('tls_only', 'sslrootcert=system'), SSL_CERT_FILE: file('ca.crt') };
  const server = await spawnServer([], { env });
  expect(await server.request('mutation { createPerson(input: { name: "Ada" }) { __typename } }')).not.toHaveProperty(
    'errors',
  );
  expect(await server.request('{ people { totalCount } }')).toEqual({ data: { people: { totalCount: 1 } } });
  expect((await runCli(['export', 'people', '--format', 'csv'], { env })).stdout).toContain('Ada');
  const refused = await runCli(['check'], { env: { DATABASE_URL: urlOf('tls_only', 'sslmode=require') } });
  expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('Add sslrootcert=<file>') });
});
