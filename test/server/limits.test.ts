import { channel } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { WebSocket } from 'ws';
import { sharedBudget } from '../../src/core/operation/result-budget';
import { runsBeforeCompiling } from '../../src/server/operations/executor';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';

let server: TestServer;
const times = (count: number, text: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => text(i)).join(' ');
const nest = (count: number, open: string, inner: string, close: string) =>
  open.repeat(count) + inner + close.repeat(count);
const inWide = (selection: string) => `{ category(key: "wide") { ${selection} } }`;

beforeAll(async () => {
  server = await startTestServer();
  const children = Array.from({ length: 100 }, (_, index) => ({ name: `child ${index}` }));
  await server.data('mutation ($input: CreateCategoryInput!) { createCategory(input: $input) { __typename } }', {
    input: { key: 'wide', name: 'wide', children },
  });
  await server.sql(`
    insert into stemma_person (key, name) select n, n from generate_series(1, 60) n;
    insert into stemma_relationship (type_id, from_id, to_id)
    select t.id, a.id, b.id from stemma_relationship_type t, stemma_person a, stemma_person b
    where t.name = 'FRIEND' and a.id < b.id`);
});
afterEach(h.cleanUp);
afterAll(() => server.stop());

const doubling =
  times(60, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`) + ' fragment F60 on Query { __typename }';

test.each([
  ['tokens', `{ ${'__typename '.repeat(15_000)} }`, '--max-tokens'],
  ['aliases', `{ ${times(201, (i) => `a${i}: __typename`)} }`, '--max-aliases'],
  [
    'aliases through fragments',
    `{ ${times(20, (i) => `c${i}: category(key: "x") { ...F }`)} } fragment F on Category { ${times(20, (i) => `a${i}: id`)} }`,
    '--max-aliases',
  ],
  ['a long alias', `{ ${'a'.repeat(129)}: __typename }`, 'alias is longer'],
  ['the schema many times over', `{ __schema { ${times(21, (i) => `a${i}: types { name }`)} } }`, 'Introspection'],
  ['depth', inWide(nest(99, 'parent {', 'id', '}')), '--max-depth'],
  [
    'depth through fragments',
    `${inWide('...F0')} ${times(99, (i) => `fragment F${i} on Category { parent { ...F${i + 1} } }`)} fragment F99 on Category { id }`,
    '--max-depth',
  ],
  ['unclosed braces', '{a'.repeat(7000), '--max-depth'],
  ['inline fragments', nest(4000, '{...', '{ __typename }', '}'), '--max-depth'],
  ['2^60 fields', `{ ...F0 } ${doubling}`, '--max-fields'],
  ['2^60 fields that no operation uses', `{ __typename } ${doubling}`, '--max-fields'],
  ['a repeated field', `{ ${'__typename '.repeat(2500)} }`, '--max-validation-cost'],
  [
    'repeated arguments',
    `{ ${`category(path: [${'"a" '.repeat(100)}]) { id } `.repeat(100)} }`,
    '--max-validation-cost',
  ],
  [
    'fragments side by side',
    `{ ${times(1000, (i) => `...F${i}`)} } ${times(1000, (i) => `fragment F${i} on Query { f${i} }`)}`,
    '--max-validation-cost',
  ],
  [
    'a nested literal',
    `{ categories(filter: { attributes: ${nest(3000, '{a:', '1', '}')} }) { totalCount } }`,
    '--max-input-depth',
  ],
  ['a nested list type', `query ($v: ${nest(5000, '[', 'Int', ']')}) { __typename }`, '--max-input-depth'],
])('a document is refused for %s', async (_, query, flag) => {
  const response = await server.post(query);
  const expected = { errors: [{ message: expect.stringContaining(flag), extensions: { code: 'LIMIT_EXCEEDED' } }] };
  expect([response.status, await response.json()]).toEqual([400, expected]);
  expect(await h.connectSocket(server).request(query)).toEqual(expected);
});

test.each([
  ['200 aliases', `{ ${times(200, (i) => `a${i}: __typename`)} }`],
  ['depth 100', inWide(nest(98, 'parent {', 'id', '}'))],
  ['30 levels of children', inWide(nest(30, 'id name children { totalCount edges { cursor node {', 'id', '} } }'))],
  [
    '40 components with a fragment each',
    `${inWide(times(40, (i) => `...F${i}`))} ${times(40, (i) => `fragment F${i} on Category { __typename id name key parent { id name } }`)}`,
  ],
])('the defaults let through %s', async (_, query) => {
  expect(Object.keys(await server.request(query))).toEqual(['data']);
});

test('nested variables are limited, however deep', async () => {
  const query = JSON.stringify(
    'mutation ($a: JSONObject) { createItem(input: { name: "x", attributes: $a }) { __typename } }',
  );
  const send = async (depth: number) => {
    const body = `{"query":${query},"variables":{"a":${nest(depth, '{"a":', '1', '}')}}}`;
    const response = await h.rawRequest(server.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    return h.codeOf(JSON.parse(`${response.body}`));
  };
  expect([await send(90), await send(110), await send(100_000)]).toEqual([
    undefined,
    'LIMIT_EXCEEDED',
    'LIMIT_EXCEEDED',
  ]);
  expect(await server.sql('select from stemma_item')).toHaveLength(1);
});

test('a large body is a 413, declared or not, and closes a WebSocket', async () => {
  const query = `{ __typename } #${'x'.repeat(2 ** 20)}`;
  expect(await h.statusAndCode(server.post(query))).toEqual([413, 'LIMIT_EXCEEDED']);
  const headers = { 'content-type': 'application/json', 'transfer-encoding': 'chunked', connection: 'keep-alive' };
  expect((await h.rawRequest(server.url, { method: 'POST', headers, body: JSON.stringify({ query }) })).status).toBe(
    413,
  );
  const socket = h.connectSocket(server);
  socket.subscribe(query);
  expect((await socket.closed).code).toBe(1009);
});

test.each([
  ['children of parents', inWide(nest(5, 'children { nodes { parent {', 'id', '} } }'))],
  ['friends of friends', `{ person(key: "1") { ${nest(6, 'connections { nodes {', 'name', '} }')} } }`],
])('a blow-up of %s is stopped, compiled or not, while others are served', async (_, query) => {
  const other = await h.serverBeside(server, { maxResultSize: 3000 });
  for (let run = 0; run < runsBeforeCompiling + 2; run++) {
    const [blown, served] = await Promise.all([other.request(query), other.data('{ people { totalCount } }')]);
    expect([blown.data, blown.errors.length, h.codeOf(blown)]).toEqual([null, 1, 'LIMIT_EXCEEDED']);
    expect(served.people.totalCount).toBe(60);
  }
  expect(await h.metric(other, 'stemma_compiled_queries')).toBeGreaterThan(0);
  expect(h.codeOf(await server.request(query))).toBe('LIMIT_EXCEEDED');
});

test('large queries that together outgrow the heap are shed, and small ones are not', async () => {
  const size = jest.replaceProperty(sharedBudget, 'size', 300);
  const other = await h.serverBeside(server, { cacheMb: 0 });
  const session = await h.sessionBeside(server);
  await session.query('begin; lock table stemma_item_category');
  const holding = other.request(inWide('children { nodes { id name items { totalCount } } }'));
  await h.untilBlocked(server);
  const large = '{ people { nodes { id name } } }';
  expect(h.codeOf(await other.request(large))).toBe('UNAVAILABLE');
  expect(await other.data(inWide('name'))).toEqual({ category: { name: 'wide' } });
  await session.query('commit');
  expect(Object.keys(await holding)).toEqual(['data']);
  expect((await other.data(large)).people.nodes).toHaveLength(60);
  expect(sharedBudget.spent).toBe(0);
  size.restore();
});

test('a slow statement is stopped', async () => {
  const other = await h.serverBeside(server, { statementTimeoutMs: 200 });
  await (await h.sessionBeside(server)).query('begin; lock table stemma_item');
  expect(h.codeOf(await other.request('{ items { totalCount } }'))).toBe('LIMIT_EXCEEDED');
  expect(h.codeOf(await other.request('mutation { createItem(input: { name: "x" }) { __typename } }'))).toBe(
    'LIMIT_EXCEEDED',
  );
});

test('overload is shed with 503, also for requests whose client has left', async () => {
  const other = await h.serverBeside(server, { maxRequests: 2 });
  const session = await h.sessionBeside(server);
  await session.query('begin; lock table stemma_item');
  const query = '{ items { totalCount } }';
  const leaving = new AbortController();
  const init = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify({ query }) };
  const abandoned = fetch(other.url, { ...init, signal: leaving.signal }).catch(() => {});
  const waiting = other.data(query);
  await h.untilBlocked(server, 2);
  leaving.abort();
  await abandoned;

  const shed = await other.post('{ __typename }');
  expect([shed.status, shed.headers.get('retry-after'), h.codeOf(await shed.json())]).toEqual([
    503,
    '1',
    'UNAVAILABLE',
  ]);
  expect(h.codeOf(await h.connectSocket(other).request('{ __typename }'))).toBe('UNAVAILABLE');
  expect((await fetch(new URL('/healthz', other.url))).status).toBe(200);
  await session.query('commit');
  await waiting;
  await waitFor(async () => (await h.metric(other, 'stemma_requests_in_progress')) === 0);
  expect(await other.data('{ __typename }')).toEqual({ __typename: 'Query' });
});

test('subscriptions and WebSockets are limited, and an ended one frees its place', async () => {
  const other = await h.serverBeside(server, { maxSubscriptions: 2, maxWebsockets: 1 });
  const socket = h.connectSocket(other);
  const subscription = 'subscription { changed { cursor } }';
  const [first] = [socket.subscribe(subscription), socket.subscribe(subscription)];
  await h.untilSubscriptions(other, 2);
  expect(h.codeOf(await socket.request(subscription))).toBe('LIMIT_EXCEEDED');
  first.stop();
  await h.untilSubscriptions(other, 1);
  expect(await socket.request('{ __typename }')).toEqual({ data: { __typename: 'Query' } });
  const second = new WebSocket(other.url.replace('http', 'ws'), 'graphql-transport-ws');
  expect((await once(second, 'error'))[0].message).toBe('Unexpected server response: 503');
});

test('unread responses are bounded: the clients that have waited longest are disconnected', async () => {
  await server.sql(`insert into stemma_item (key, name, attributes) values ('big', 'big', $1)`, [
    { text: 'x'.repeat(1e6) },
  ]);
  const other = await h.serverBeside(server, { maxUnsentBytes: 1000 });
  // More than the operating system will buffer.
  const query = `{ item(key: "big") { ${times(16, (i) => `a${i}: attributes`)} } }`;
  const askWithoutReading = async () => {
    const outgoing = request(other.url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      agent: false,
    });
    return (await once(outgoing.end(JSON.stringify({ query })), 'response'))[0];
  };
  const socket = h.connectSocket(other);
  await socket.request('{ __typename }');
  socket.pause();
  socket.subscribe(query);
  await waitFor(async () => (await h.metric(other, 'stemma_request_duration_seconds_count{type="query"}')) === 2);
  const first = await askWithoutReading();
  await waitFor(async () => (await h.metric(other, 'stemma_websockets')) === 0);
  const second = await askWithoutReading();
  await expect(first.toArray()).rejects.toThrow('aborted');

  // A stop waits for the response that is still on its way.
  const stopped = other.stop();
  expect(Buffer.concat(await second.toArray()).length).toBeGreaterThan(16e6);
  await stopped;
});

test('a client that hangs up just before its answer gives up its place exactly once', async () => {
  const accepted = channel('net.server.socket');
  let serverSide;
  const remember = (message) => (serverSide ??= message.socket);
  const other = await h.serverBeside(server, {
    // The answer is then written to a socket that has ended but is not yet closed.
    async context() {
      client.end();
      await once(serverSide, 'end');
      return {};
    },
  });
  const { port, hostname, host } = new URL(other.url);
  const body = JSON.stringify({ query: '{ __typename }' });
  const head = `POST /graphql HTTP/1.1\r\nhost: ${host}\r\ncontent-type: application/json\r\ncontent-length: ${body.length}`;
  accepted.subscribe(remember);
  const client = connect(Number(port), hostname).resume();
  client.write(`${head}\r\n\r\n${body}`);
  await once(client, 'close');
  accepted.unsubscribe(remember);

  await waitFor(async () => (await h.metric(other, 'stemma_requests_in_progress')) <= 0);
  expect(await h.metric(other, 'stemma_requests_in_progress')).toBe(0);
});
