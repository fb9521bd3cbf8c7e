import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSiteCheck } from '../../src/server/access/check-site';
import { describeError } from '../../src/server/monitoring/logger';
import { readSettings, resolveSettings, settingDefinitions } from '../../src/server/settings';

test('a flag beats its variable, which beats the default', () => {
  const settings = readSettings({ port: '1', corsOrigin: ['https://a.example/'] }, { PORT: '2', STEMMA_CACHE_MB: '0' });
  expect(settings).toMatchObject({ port: 1, cacheMb: 0, host: '127.0.0.1', corsOrigins: ['https://a.example'] });
  expect(readSettings({}, { STEMMA_ALLOWED_HOST: 'a.example, B.example', STEMMA_TRACE: 'false' })).toMatchObject({
    allowedHosts: ['a.example', 'b.example'],
    trace: false,
  });
});

test.each([
  [{ port: '70000' }, {}, '--port must be a whole number from 0 to 65535.'],
  [{}, { STEMMA_MAX_DEPTH: '1e3' }, 'STEMMA_MAX_DEPTH must be a whole number'],
  [{}, { STEMMA_PUBLIC_READ: 'maybe' }, 'STEMMA_PUBLIC_READ must be true or false.'],
  [{}, { STEMMA_TOKEN: 'two words' }, /^STEMMA_TOKEN must be printable ASCII without spaces.$/],
  [{ corsOrigin: ['app.example'] }, {}, '--cors-origin must be an origin'],
  [{ listenUrl: 'postgres://db/x?service=a' }, {}, /^--listen-url must be .*"service"/],
  [{ jwksUrl: 'https://id.example/keys' }, {}, 'must be set together'],
  [{}, { STEMMA_TOKEN: 'same', STEMMA_READ_TOKEN: 'same' }, 'must differ'],
])('refuses %j %j', (flags, env, message) => {
  expect(() => readSettings(flags, env)).toThrow(message);
});

test("a replica's URL may list several hosts", () => {
  const { replicaUrls } = readSettings({}, { STEMMA_REPLICA_URL: 'postgres://a:1,b:2/x, postgresql://c/x' });
  expect(replicaUrls).toEqual(['postgres://a:1,b:2/x', 'postgresql://c/x']);
});

test.each(['0.0.0.0', '::', '192.0.2.1', 'stemma.example', '127.0.0.1.example'])(
  'listening on %s needs an access rule or the explicit flag',
  (host) => {
    expect(() => resolveSettings({ host })).toThrow('--allow-unauthenticated');
    expect(() => readSettings({ host }, { STEMMA_TOKEN: '' })).toThrow('--allow-unauthenticated');
    for (const rule of [{ token: 't' }, { readToken: 't' }, { publicRead: true }, { allowUnauthenticated: true }]) {
      expect(resolveSettings({ host, ...rule }).host).toBe(host);
    }
  },
);

test.each([
  [{}, 'localhost:4000', true],
  [{}, '[::1]:4000', true],
  [{}, 'rebound.example:4000', false],
  [{}, 'localhost.example', false],
  [{ token: 't' }, 'api.example', false],
  [{ allowedHosts: ['api.example'] }, 'API.example:443', true],
  [{ host: '0.0.0.0', token: 't' }, 'api.example', true],
  [{ host: '0.0.0.0', token: 't', allowedHosts: ['api.example'] }, 'other.example', false],
  [{ host: '0.0.0.0', allowUnauthenticated: true }, 'stemma:4000', true],
  [{ host: '0.0.0.0', allowUnauthenticated: true }, '192.0.2.1:4000', true],
  [{ host: '0.0.0.0', allowUnauthenticated: true }, 'rebound.example', false],
])('with %j, Host %s is accepted: %s', (settings, host, accepted) => {
  const check = expect(() => createSiteCheck(resolveSettings(settings))({ host }));
  if (accepted) check.not.toThrow();
  else check.toThrow('--allowed-host');
});

test('a logged error holds no secret', () => {
  const error = Object.assign(new Error('postgres://ada:p@ss@db/x?password=second with s3cret'), { password: 'third' });
  const described = describeError(error, resolveSettings({ token: 's3cret' }));
  expect(described.message).toBe('postgres://[redacted]@db/x?password=[redacted] with [redacted]');
  expect(JSON.stringify(described)).not.toMatch(/p@ss|second|third|s3cret/);
});

test('docs/limits.md states each limit with its default', () => {
  const rows = readFileSync(join(__dirname, '../../docs/limits.md'), 'utf8').split('\n');
  for (const { key, flag, default: value } of settingDefinitions) {
    if (!key.startsWith('max') && key !== 'statementTimeoutMs') continue;
    const row = rows.find((line) => line.startsWith(`| \`${flag!.split(' ')[0]}\``));
    expect([key, row?.split('|')[2].trim()]).toEqual([key, (value as number).toLocaleString('en-US')]);
  }
});
