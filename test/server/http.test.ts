import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { getIntrospectionQuery } from 'graphql';
import { auditServer } from 'graphql-http';
import { startServer } from '../../src/server/start-server';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';

const webRoot = mkdtempSync(join(tmpdir(), 'stemma-web-'));
const script = 'console.log("stemma");\n'.repeat(100);
const json = { 'content-type': 'application/json' };
const { lines, logger } = h.captureLogs();
let server: TestServer;
const get = (path: string, headers = {}, url = server.url) => h.rawRequest(url, { path, headers });

beforeAll(async () => {
  for (const page of ['playground', 'explorer']) {
    mkdirSync(join(webRoot, page));
    writeFileSync(join(webRoot, page, 'index.html'), page);
  }
  writeFileSync(join(webRoot, 'explorer/main.js'), script);
  writeFileSync(join(webRoot, 'private.txt'), 'private');
  server = await startTestServer({ webRoot, logger });
  await h.createCategory(server, 'books');
});
afterEach(h.cleanUp);
afterAll(async () => {
  await server.stop();
  rmSync(webRoot, { recursive: true });
});

test('passes the graphql-http audit, but for answering 400 to invalid requests', async () => {
  const results = await auditServer({ url: server.url });
  const required = results.filter(({ name }) => /^(MUST|SHOULD)/.test(name));
  expect(required.length).toBeGreaterThan(30);
  const failed = required.filter(({ status }) => status !== 'ok').map(({ name }) => name);
  expect(failed).toEqual([
    expect.stringMatching(/^SHOULD use 200 status code on document parsing failure/),
    expect.stringMatching(/^SHOULD use 200 status code on document validation failure/),
    expect.stringMatching(/^SHOULD use a status code of 200 on variable coercion failure/),
  ]);
});

test.each([
  ['{ categories {', {}, 'GRAPHQL_PARSE_FAILED'],
  ['{ nothing }', {}, 'GRAPHQL_VALIDATION_FAILED'],
  ['{ ...A } fragment A on Query { ...A }', {}, 'GRAPHQL_VALIDATION_FAILED'],
  ['query ($n: String) { categories(first: $n) { totalCount } }', {}, 'GRAPHQL_VALIDATION_FAILED'],
  ['{ categories(first: "x") { totalCount } }', {}, 'BAD_USER_INPUT'],
  ['{ categories(filter: { attributes: 3 }) { totalCount } }', {}, 'BAD_USER_INPUT'],
  ['query ($n: Int) { categories(first: $n) { totalCount } }', { n: 'x' }, 'BAD_USER_INPUT'],
  ['query ($a: JSONObject) { categories(filter: { attributes: $a }) { totalCount } }', { a: 3 }, 'BAD_USER_INPUT'],
  ['query ($id: ID!) { node(id: $id) { id } }', {}, 'BAD_USER_INPUT'],
  ['query A { __typename } query B { __typename }', {}, 'OPERATION_RESOLUTION_FAILURE'],
  ['subscription { changed { cursor } }', {}, 'BAD_REQUEST'],
  ['', {}, 'BAD_REQUEST'],
])('%s with %j is a 400 with %s', async (query, variables, code) => {
  expect(await h.statusAndCode(server.post(query, variables))).toEqual([400, code]);
});

test.each([
  [json, 'null', 400],
  [json, '[]', 400],
  [json, Buffer.from('{"query":"{ category(key: \\"\xff\\") { id } }"}', 'latin1'), 400],
  [{ 'content-type': 'application/json; charset=latin1' }, '{}', 415],
  [{ ...json, 'content-encoding': 'gzip' }, '{}', 415],
  [{ ...json, accept: 'text/csv' }, '{"query":"{__typename}"}', 406],
  [{ ...json, 'stemma-wal-position': "0/1'" }, '{"query":"{__typename}"}', 400],
])('refuses the body with %j: %s', async (headers, body, status) => {
  const response = await h.rawRequest(server.url, { method: 'POST', headers, body });
  expect([response.status, h.codeOf(JSON.parse(`${response.body}`))]).toEqual([status, 'BAD_REQUEST']);
});

test('GET runs a query but no mutation', async () => {
  const send = (query: string) => get(`/graphql?${new URLSearchParams({ query })}`, json);
  expect(`${(await send('{ category(key: "books") { name } }')).body}`).toBe('{"data":{"category":{"name":"books"}}}');
  const refused = await send('mutation { createCategory(input: { name: "x" }) { __typename } }');
  expect([refused.status, refused.headers.allow]).toEqual([405, 'POST']);
});

test('an offer of HTTP/2 is ignored', async () => {
  const headers = { ...json, connection: 'Upgrade, HTTP2-Settings', upgrade: 'h2c', 'http2-settings': '' };
  const response = await h.rawRequest(server.url, { method: 'POST', headers, body: '{"query":"{__typename}"}' });
  expect(`${response.body}`).toBe('{"data":{"__typename":"Query"}}');
});

test.each(['production', 'development'])(
  'with NODE_ENV=%s, introspection is on and faults are masked',
  async (mode) => {
    const env = jest.replaceProperty(process, 'env', { ...process.env, NODE_ENV: mode });
    const other = await h.serverBeside(server, { logger }).finally(() => env.restore());
    expect((await other.data(getIntrospectionQuery())).__schema.queryType.name).toBe('Query');

    await server.sql('alter table stemma_item rename to misplaced');
    const body = await other.request('{ items { totalCount } }', {}, { 'x-request-id': mode });
    await server.sql('alter table misplaced rename to stemma_item');
    expect(body.errors).toMatchObject([{ message: 'Internal server error' }]);
    expect(body.errors[0].extensions).toEqual({ code: 'INTERNAL_SERVER_ERROR' });
    expect(lines.find((line) => line.requestId === mode).error.message).toContain('stemma_item');
  },
);

test('--trace lists the statements, every time', async () => {
  const traced = await h.serverBeside(server, { trace: true });
  for (let run = 0; run < 2; run++) {
    const { extensions } = await traced.request('{ category(key: "books") { name } }');
    expect(extensions.sql).toEqual([
      { sql: expect.stringContaining('stemma_category'), batchSize: 1, rows: 1, durationMs: expect.any(Number) },
    ]);
  }
  expect(await server.request('{ __typename }')).toEqual({ data: { __typename: 'Query' } });
});

test('serves the pages under a content security policy', async () => {
  const playground = await get('/graphql', { accept: 'text/html,*/*;q=0.8' });
  expect(`${playground.body}`).toBe('playground');
  expect(playground.headers['content-security-policy']).toContain("default-src 'none'; script-src 'self';");
  expect(`${(await get('/')).body}`).toBe('explorer');
  const { url } = await h.serverBeside(server, { webRoot, explorer: false });
  expect([(await get('/', {}, url)).status, (await get('/assets/explorer/main.js', {}, url)).status]).toEqual([
    404, 404,
  ]);
});

test('assets are compressed and revalidated', async () => {
  const asset = (headers: object) => get('/assets/explorer/main.js', headers);
  const plain = await asset({});
  expect([plain.headers['content-type'], `${plain.body}`]).toEqual(['text/javascript; charset=utf-8', script]);
  expect(`${gunzipSync((await asset({ 'accept-encoding': 'gzip' })).body)}`).toBe(script);
  expect(`${brotliDecompressSync((await asset({ 'accept-encoding': 'gzip, br' })).body)}`).toBe(script);
  expect((await asset({ 'if-none-match': plain.headers.etag })).status).toBe(304);
});

test.each(['../private.txt', '%2e%2e/private.txt', '..%2fprivate.txt', '..\\private.txt', 'main.js%00', '', 'none.js'])(
  'the asset path %j finds nothing',
  async (path) => expect((await get(`/assets/explorer/${path}`)).status).toBe(404),
);

test('is healthy without its database, but ready only with it', async () => {
  expect([(await get('/healthz')).status, (await get('/readyz')).status]).toEqual([200, 200]);
  const { url } = await h.serverBeside({ databaseUrl: `${server.databaseUrl}_missing` });
  expect([(await get('/healthz', {}, url)).status, (await get('/readyz', {}, url)).status]).toEqual([200, 503]);
});

test('a request has one id in its response and its log line', async () => {
  const made = (await server.post('query Named { __typename }')).headers.get('x-request-id');
  expect(lines.filter((line) => line.requestId === made)).toMatchObject([
    { type: 'query', operationName: 'Named', status: 200, durationMs: expect.any(Number) },
  ]);
  const idFor = async (id: string) =>
    (await server.post('{ __typename }', {}, { 'x-request-id': id })).headers.get('x-request-id');
  expect(await idFor('from-proxy')).toBe('from-proxy');
  expect(await idFor('"odd" id')).toMatch(/^[\w-]+$/);
});

test('metrics count requests, errors, statements and connections', async () => {
  // A cache would read history on a connection of its own, at a moment that the test cannot know.
  const other = await h.serverBeside(server, { cacheMb: 0 });
  const statements = await h.metric(other, 'stemma_statement_batch_size_count');
  await other.data('{ category(key: "books") { name } }');
  await other.request('{ nothing }');
  expect(await h.metric(other, 'stemma_request_duration_seconds_count{type="query"}')).toBe(1);
  expect(await h.metric(other, 'stemma_request_errors_total{code="GRAPHQL_VALIDATION_FAILED"}')).toBe(1);
  expect(await h.metric(other, 'stemma_statement_batch_size_count')).toBe(statements + 1);
  // The connection is busy once more, for a moment, when its transaction is ended.
  await waitFor(async () => (await h.metric(other, 'stemma_pool_connections{pool="read",state="idle"}')) === 1);
});

test('a busy port is one clear line', async () => {
  const port = Number(new URL(server.url).port);
  await expect(startServer(server.runtime, { port })).rejects.toThrow(`Port ${port} on 127.0.0.1 is already in use.`);
});

test('a stop lets running requests finish, then closes WebSockets', async () => {
  const other = await h.serverBeside(server);
  const socket = h.connectSocket(other);
  socket.subscribe('subscription { changed { cursor } }');
  await h.untilSubscriptions(other, 1);
  const session = await h.sessionBeside(server);
  await session.query('begin; lock table stemma_category');
  const query = '{ category(key: "books") { name } }';
  const running = [other.request(query), socket.request(query)];
  await h.untilBlocked(server, 2);

  const stopped = other.stop();
  await waitFor(() => get('/healthz', {}, other.url).then(() => false, Boolean));
  await session.query('commit');
  expect(await Promise.all(running)).toEqual(Array(2).fill({ data: { category: { name: 'books' } } }));
  expect((await socket.closed).code).toBe(1001);
  await stopped;
});
