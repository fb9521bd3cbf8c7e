import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { exportJWK, generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { WebSocket } from 'ws';
import { startTestServer, type TestServer } from '../support/server';
import * as h from './helpers';

const read = '{ categories { totalCount } }';
const write = 'mutation { createCategory(input: { name: "x" }) { category { history { nodes { actor } } } } }';
const actorOf = (body: any) => body.data.createCategory.category.history.nodes[0].actor;
const tokens = { token: 'write-secret', readToken: 'read-secret' };
const ok = [200, undefined];
let open: TestServer;

beforeAll(async () => void (open = await startTestServer({ corsOrigins: ['https://app.example'] })));
afterEach(h.cleanUp);
afterAll(() => open.stop());

const count = async () => (await open.data(read)).categories.totalCount;

async function access(server: TestServer, headers = {}) {
  const response = await fetch(new URL('/access', server.url), { headers });
  return response.ok ? response.json() : response.status;
}

describe('a foreign page', () => {
  const body = JSON.stringify({ query: write });
  const post = (headers: object) =>
    h.rawRequest(open.url, { method: 'POST', body, headers: { 'content-type': 'application/json', ...headers } });

  test.each([
    [{ origin: 'https://foreign.example' }, 403],
    [{ origin: 'null' }, 403],
    [{ origin: 'http://localhost.foreign.example' }, 403],
    [{ host: 'rebound.example', origin: 'http://rebound.example' }, 403],
    [{ 'content-type': 'text/plain' }, 400],
    [{ 'content-type': 'application/x-www-form-urlencoded' }, 400],
  ])('cannot write with %j', async (headers, status) => {
    const before = await count();
    const response = await post(headers);
    expect([response.status, response.headers['access-control-allow-origin']]).toEqual([status, undefined]);
    expect(await count()).toBe(before);
  });

  test('cannot query with a plain GET', async () => {
    const url = `${open.url}?query={__typename}`;
    expect((await fetch(url)).status).toBe(400);
    expect((await fetch(url, { headers: { 'apollo-require-preflight': 'true' } })).status).toBe(200);
  });

  test.each([{ origin: 'https://foreign.example' }, { host: 'rebound.example' }])(
    'cannot open a WebSocket with %j',
    async (headers) => {
      const socket = new WebSocket(open.url.replace('http', 'ws'), 'graphql-transport-ws', { headers });
      expect((await once(socket, 'error'))[0].message).toBe('Unexpected server response: 403');
    },
  );

  test.each(['http://localhost:5173', 'http://127.0.0.1:3000', 'https://app.example'])('%s is none', async (origin) => {
    const asked = { origin, 'access-control-request-headers': 'authorization,stemma-wal-position' };
    expect((await h.rawRequest(open.url, { method: 'OPTIONS', headers: asked })).headers).toMatchObject({
      'access-control-allow-origin': origin,
      'access-control-allow-headers': 'authorization,stemma-wal-position',
    });
    const { status, headers } = await post({ origin });
    expect([status, headers['access-control-allow-origin']]).toEqual([200, origin]);
    expect(headers['access-control-expose-headers']).toContain('Stemma-WAL-Position');
  });
});

test('without any setting everyone may write, anonymously', async () => {
  expect(await access(open)).toEqual({ read: true, write: true });
  expect(actorOf(await open.request(write))).toBeNull();
});

test('static tokens decide who reads and who writes, and stay out of the logs', async () => {
  const { lines, logger } = h.captureLogs();
  const server = await h.serverBeside(open, { ...tokens, logger });
  const outcomes = async (headers = {}) => [
    await h.statusAndCode(server.post(read, {}, headers)),
    await h.statusAndCode(server.post(write, {}, headers)),
    await access(server, headers),
    (await fetch(new URL('/metrics', server.url), { headers })).status,
  ];
  const unknown = [401, 'UNAUTHENTICATED'];
  const before = await count();
  expect(await outcomes(h.bearer('read-secret'))).toEqual([ok, [403, 'FORBIDDEN'], { read: true, write: false }, 200]);
  expect(await outcomes()).toEqual([unknown, unknown, { read: false, write: false }, 401]);
  expect(await outcomes(h.bearer('wrong-secret'))).toEqual([unknown, unknown, 401, 401]);
  expect(await count()).toBe(before);
  expect(await outcomes(h.bearer('write-secret'))).toEqual([ok, ok, { read: true, write: true }, 200]);
  expect(actorOf(await server.request(write, {}, h.bearer('write-secret')))).toBe('token');
  expect((await fetch(new URL('/readyz', server.url))).status).toBe(200);
  expect(lines.length).toBeGreaterThan(5);
  expect(JSON.stringify(lines)).not.toContain('secret');
});

test.each([{}, tokens])('--public-read with %j opens reads, and neither writes nor metrics', async (settings) => {
  const server = await h.serverBeside(open, { ...settings, publicRead: true });
  expect(await h.statusAndCode(server.post(read))).toEqual(ok);
  expect(await h.statusAndCode(server.post(write))).toEqual([401, 'UNAUTHENTICATED']);
  expect(h.codeOf(await h.connectSocket(server).request(write))).toBe('UNAUTHENTICATED');
  expect((await fetch(new URL('/metrics', server.url))).status).toBe(401);
});

test('WebSockets follow the same rules', async () => {
  const server = await h.serverBeside(open, tokens);
  expect((await h.connectSocket(server).closed).code).toBe(4403);
  expect((await h.connectSocket(server, h.bearer('wrong')).closed).code).toBe(4403);
  const reader = h.connectSocket(server, h.bearer('read-secret'));
  expect((await reader.request(read)).data.categories.totalCount).toBe(await count());
  expect(h.codeOf(await reader.request(write))).toBe('FORBIDDEN');
  expect(actorOf(await h.connectSocket(server, h.bearer('write-secret')).request(write))).toBe('token');
});

test('the context hook sees each caller, over HTTP and WebSocket, and its faults are masked', async () => {
  const seen: object[] = [];
  const server = await h.serverBeside(open, {
    ...tokens,
    logLevel: 'silent',
    async context({ headers, principal, em }) {
      if (headers['x-fail']) throw new Error('internal detail');
      seen.push({ ...principal, forked: em !== server.runtime.orm.em });
      return {};
    },
  });
  await server.data(read, {}, h.bearer('read-secret'));
  await h.connectSocket(server, h.bearer('write-secret')).request(read);
  expect(seen).toEqual([
    { subject: 'read-token', claims: {}, canWrite: false, forked: true },
    { subject: 'token', claims: {}, canWrite: true, forked: true },
  ]);
  expect(await server.request(read, {}, { ...h.bearer('read-secret'), 'x-fail': '1' })).toEqual({
    errors: [{ message: 'Internal server error', extensions: { code: 'INTERNAL_SERVER_ERROR' } }],
  });
});

describe('JWTs', () => {
  const keyServer = createServer();
  const now = () => Math.floor(Date.now() / 1000);
  const good = { iss: 'issuer', aud: 'stemma', sub: 'ada', scope: 'openid stemma:write', exp: now() + 1e8 };
  let keys: Awaited<ReturnType<typeof generateKeyPair>>;
  let server: TestServer;
  const settings = (path: string) => ({
    jwksUrl: `http://127.0.0.1:${(keyServer.address() as AddressInfo).port}${path}`,
    jwtIssuer: 'issuer',
    jwtAudience: 'stemma',
  });
  const sign = async (claims: object, key: any = keys.privateKey, alg = 'ES256') =>
    h.bearer(await new SignJWT({ ...good, ...claims }).setProtectedHeader({ alg }).sign(key));

  beforeAll(async () => {
    keys = await generateKeyPair('ES256');
    const jwks = JSON.stringify({ keys: [await exportJWK(keys.publicKey)] });
    keyServer.on('request', (request, response) => response.writeHead(request.url === '/keys' ? 200 : 500).end(jwks));
    await once(keyServer.listen(0, '127.0.0.1'), 'listening');
    server = await startTestServer(settings('/keys'), { databaseUrl: open.databaseUrl });
  });
  afterAll(async () => {
    await server.stop();
    keyServer.close().closeAllConnections();
  });

  test('scopes decide, and history names the subject', async () => {
    expect(actorOf(await server.request(write, {}, await sign({})))).toBe('ada');
    expect(await access(server, await sign({ scope: 'stemma:read' }))).toEqual({ read: true, write: false });
    expect(await access(server, await sign({ scope: undefined, scp: ['stemma:write'] }))).toEqual({
      read: true,
      write: true,
    });
    expect(await h.statusAndCode(server.post(read, {}, await sign({ scope: 'stemma:reader' })))).toEqual([
      403,
      'FORBIDDEN',
    ]);
  });

  test('any flaw is a 401', async () => {
    const flawed = [
      await sign({ iss: 'other' }),
      await sign({ aud: 'other' }),
      await sign({ exp: now() - 1 }),
      await sign({ exp: undefined }),
      await sign({ sub: undefined }),
      await sign({ nbf: now() + 3600 }),
      await sign({}, (await generateKeyPair('ES256')).privateKey),
      await sign({}, new Uint8Array(32), 'HS256'),
      h.bearer(new UnsecuredJWT(good).encode()),
      h.bearer('not.a.jwt'),
    ];
    expect(await Promise.all(flawed.map((headers) => access(server, headers)))).toEqual(flawed.map(() => 401));
  });

  test('a token may come a little early, by a settable amount', async () => {
    const early = await sign({ nbf: now() + 8, iat: now() + 8 });
    expect(await access(server, early)).toEqual({ read: true, write: true });
    const strict = await h.serverBeside(open, { ...settings('/keys'), jwtClockSkewSeconds: 0 });
    expect(await access(strict, await sign({ nbf: now() + 8 }))).toBe(401);
  });

  test('the audience can be in another claim, which then is the only one that counts', async () => {
    const cognito = await sign({ aud: undefined, client_id: 'stemma' });
    const other = await h.serverBeside(open, { ...settings('/keys'), jwtAudienceClaim: 'client_id' });
    expect(await access(other, cognito)).toEqual({ read: true, write: true });
    expect(await access(other, await sign({ client_id: 'another' }))).toBe(401);
    expect(await access(other, await sign({}))).toBe(401);
    expect(await access(server, cognito)).toBe(401);
    expect(await access(server, await sign({ aud: ['another', 'stemma'] }))).toEqual({ read: true, write: true });
  });

  test('rights come from the claims that are named, and from no others', async () => {
    const rights = ['offline', 'stemma:write'];
    const shapes = {
      roles: { roles: rights },
      permissions: { permissions: rights.join(' ') },
      'realm_access.roles': { realm_access: { roles: rights } },
      'resource_access.api.example.roles': { resource_access: { 'api.example': { roles: rights } } },
      'https://example.com/roles': { 'https://example.com/roles': rights },
      'https://example.com/app.rights': { 'https://example.com/app': { rights } },
    };
    const other = await h.serverBeside(open, { ...settings('/keys'), jwtRightsClaims: Object.keys(shapes) });
    const none = { read: false, write: false };
    for (const claims of Object.values(shapes)) {
      const token = await sign({ scope: undefined, ...claims });
      expect(await access(other, token)).toEqual({ read: true, write: true });
      expect(await access(server, token)).toEqual(none);
    }
    expect(await access(other, await sign({}))).toEqual(none);
    expect(await access(other, await sign({ roles: ['not stemma:write'], realm_access: null }))).toEqual(none);
  });

  test('a failing key server is a 503', async () => {
    const other = await h.serverBeside(open, settings('/broken'));
    expect(await h.statusAndCode(other.post(read, {}, await sign({})))).toEqual([503, 'UNAVAILABLE']);
  });

  test('a subscription ends when its token expires, and no other does', async () => {
    const lasting = await sign({});
    const subscription = 'subscription { changed { action } }';
    const survivor = h.connectSocket(server, lasting).subscribe(subscription);
    await h.untilSubscriptions(server, 1, lasting);
    const brief = h.connectSocket(server, await sign({ exp: now() + 2 }));
    brief.subscribe(subscription);
    expect(await brief.closed).toEqual({ code: 4403, reason: 'UNAUTHENTICATED: The token has expired.' });
    await h.untilSubscriptions(server, 1, lasting);
    await open.data(write);
    expect((await survivor.changes(1))[0]).toEqual({ action: 'CREATED' });
  });
});
