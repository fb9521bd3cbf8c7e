import { ApolloServer, HeaderMap } from '@apollo/server';
import { ApolloServerPluginCacheControl } from '@apollo/server/plugin/cacheControl';
import { ApolloServerPluginDisableSuggestions } from '@apollo/server/plugin/disableSuggestions';
import { ApolloServerPluginInlineTrace } from '@apollo/server/plugin/inlineTrace';
import { ApolloServerPluginLandingPageLocalDefault } from '@apollo/server/plugin/landingPage/default';
import { startStandaloneServer } from '@apollo/server/standalone';
import { GraphQLError } from 'graphql';
import { buildSchema } from 'type-graphql';
import { runsBeforeCompiling } from '../../src/server/operations/executor';
import { startCluster, type Cluster } from '../support/cluster';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';
import { OwnResolver, ran, serveOwnModel } from './own-model';
import { spyPlugin } from './spy-plugin';

// A write to any database of a cluster outdates the cache, so these tests cannot share the suite's.
let cluster: Cluster;
beforeAll(async () => void (cluster = await startCluster()));
afterEach(h.cleanUp);
afterAll(() => cluster.remove());

const context = ({ headers }: any) => {
  if (headers['x-tenant'] === 'broken') throw new Error('no such tenant');
  return { tenant: headers['x-tenant'] };
};
const serve = (plugins: any, options = {}) => serveOwnModel(cluster.url, { plugins, context, ...options });
const onRequest = (listener: object) => ({ requestDidStart: async () => listener });
const hits = (server: { url: string }) => h.metric(server, 'stemma_cache_requests_total{result="hit"}');

test.each([true, false])('hooks are called as on a stock Apollo Server (fields watched: %s)', async (fields) => {
  const gate = onRequest({
    async didResolveOperation({ operationName }: any) {
      const http = { status: 429, headers: new HeaderMap([['retry-after', '7']]) };
      if (operationName === 'Refused') throw new GraphQLError('Slow down', { extensions: { code: 'SLOW', http } });
      if (operationName === 'Bare') throw new GraphQLError('No');
    },
    async responseForOperation({ operationName }: any) {
      if (operationName !== 'Canned') return null;
      return { http: { headers: new HeaderMap() }, body: { kind: 'single', singleResult: { data: { tenant: 'x' } } } };
    },
    async willSendResponse({ operationName }: any) {
      if (operationName === 'Crash') throw new Error('crash');
    },
  });
  const [ours, theirs] = [spyPlugin({ fields }), spyPlugin({ fields })];
  const server = await serve([ours, gate]);
  const stock = new ApolloServer({
    schema: await buildSchema({ resolvers: [OwnResolver] }),
    plugins: [theirs, gate],
    logger: h.captureLogs().logger,
  });
  const { url } = await startStandaloneServer(stock, {
    listen: { port: 0, host: '127.0.0.1' },
    context: async ({ req }) => context(req),
  });
  h.afterTest(() => stock.stop());

  const risky = 'query Risky($fail: Boolean!) { tenant risky(fail: $fail) }';
  const requests: [object | string, string?][] = [
    ...Array(runsBeforeCompiling + 2).fill([{ query: risky, variables: { fail: false } }]),
    [{ query: risky, variables: { fail: true } }],
    [{ query: risky, variables: { fail: 3 } }],
    [{ query: risky, operationName: 'Other' }],
    [{ query: 'mutation { sign }' }],
    [{ query: '{ tenant' }],
    [{ query: '{ zzz yyy }' }],
    [{ query: '{ ...A } fragment A on Query { ...A }' }],
    ...['Refused', 'Bare', 'Canned', 'Crash'].map((name) => [{ query: `query ${name} { tenant }` }]),
    [{ query: '' }],
    [{ query: '{ tenant }', variables: 3 }],
    [{ query: '{ tenant }' }, 'broken'],
    ['{ tenant }'],
    ['mutation { sign }'],
  ];
  for (const [request, tenant = 'a'] of requests) {
    const ask = async (target: string) => {
      const headers = { 'content-type': 'application/json', 'x-tenant': tenant };
      const response = await (typeof request === 'string'
        ? fetch(`${target}?${new URLSearchParams({ query: request })}`, { headers })
        : fetch(target, { method: 'POST', headers, body: JSON.stringify(request) }));
      const body: any = await response.json();
      const { data, errors = [] } = body;
      const extensions = errors.map(({ extensions: { stacktrace: _, ...rest } }: any) => rest);
      return { status: response.status, retry: response.headers.get('retry-after'), data, extensions };
    };
    expect([request, await ask(server.url), ours.take()]).toEqual([request, await ask(url), theirs.take()]);
  }
  expect(await h.metric(server, 'stemma_compiled_queries')).toBe(fields ? 0 : 1);
  await Promise.all([server.stop(), stock.stop()]);
  expect([ours.take(), theirs.take()]).toEqual(Array(2).fill([['drainServer'], ['serverWillStop']]));
});

test('plugins get the original error, and the client a masked one', async () => {
  const spy = spyPlugin();
  const body = await (await serve([spy])).request('{ risky(fail: true) }');
  expect(body.errors).toMatchObject([{ message: 'Internal server error', path: ['risky'] }]);
  expect(spy.of('didEncounterErrors')).toMatchObject([
    { errors: [{ message: 'secret cause', cause: 'secret cause' }] },
  ]);
});

test('a cache hit is seen, and holds nothing that a plugin added to an earlier response', async () => {
  let count = 0;
  const stamp = onRequest({
    async didResolveOperation({ contextValue, request }: any) {
      contextValue.tenant = request.http.headers.get('x-user');
    },
    async willSendResponse({ response }: any) {
      response.http.headers.set('x-count', `${++count}`);
      response.body.singleResult.data.tenant += '!';
      response.body.singleResult.extensions = { count };
    },
  });
  const server = await serve([stamp], { cacheScope: ({ tenant }: any) => tenant });
  const ask = async (user: string) => {
    const response = await server.post({ query: '{ tenant items { totalCount } }' }, { 'x-user': user });
    expect(await response.json()).toMatchObject({ data: { tenant: `${user}!` }, extensions: { count } });
    expect(response.headers.get('x-count')).toBe(`${count}`);
  };
  await waitFor(async () => (await ask('a'), (await hits(server)) > 1));
  expect(ran.length).toBe(count - 2);
  await ask('b');
});

test("Apollo's inline trace lists the fields, even of a query that is cached and compiled", async () => {
  const server = await serve([ApolloServerPluginInlineTrace()], { cacheScope: () => 'all' });
  const query = 'query ($n: Int) { relationshipTypes { name } items(first: $n) { totalCount } }';
  for (let n = 0; n < runsBeforeCompiling + 2; n++) await server.data(query, {}, { n });
  expect(await h.metric(server, 'stemma_compiled_queries')).toBe(1);
  await waitFor(async () => (await server.data(query), (await hits(server)) > 0));
  const plain = await server.request(query);
  const traced = await server.request(query, { 'apollo-federation-include-trace': 'ftv1' });
  expect([plain.extensions, traced.data]).toEqual([undefined, plain.data]);
  expect(Buffer.from(traced.extensions.ftv1, 'base64').toString('latin1')).toMatch(/items.*totalCount/s);
});

test("Apollo's cache control and its hiding of suggestions work", async () => {
  const server = await serve([
    ApolloServerPluginCacheControl({ defaultMaxAge: 5 }),
    ApolloServerPluginDisableSuggestions(),
  ]);
  expect((await server.post({ query: '{ tenant }' })).headers.get('cache-control')).toBe('max-age=5, public');
  expect((await server.request('{ tenan }')).errors[0].message).toBe('Cannot query field "tenan" on type "Query".');
});

test.each([
  ['tokens', `{ ${'tenant '.repeat(300)} }`],
  ['depth', `{ categories { ${'nodes { children { '.repeat(10)} totalCount ${'} } '.repeat(10)} } }`],
  ['comparisons', `{ ${'tenant '.repeat(100)} }`],
])('a document with too many %s is refused as without plugins, and they see it', async (_, query) => {
  const limits = { maxTokens: 200, maxDepth: 8, maxValidationCost: 500 };
  const spy = spyPlugin();
  const [watched, plain] = [await serve([spy], limits), await serve([], limits)];
  const [response, expected] = [await watched.post({ query }), await plain.post({ query })];
  expect([response.status, await response.text()]).toEqual([400, await expected.text()]);
  expect(spy.of('didEncounterErrors')).toMatchObject([{ source: query, errors: [{ code: 'LIMIT_EXCEEDED' }] }]);
  expect([spy.of('willSendResponse').length, spy.of('didResolveOperation').length]).toEqual([1, 0]);
});

test('requests that are turned away are reported, and keep their status', async () => {
  const spy = spyPlugin();
  const server = await serve([spy], { readToken: 'read', maxBodyBytes: 2000 });
  const seen = async (body: object | string, headers: object = h.bearer('read')) => {
    spy.take();
    return [(await server.post(body, headers)).status, spy.take().at(-1)![0]];
  };
  expect(await seen({ query: '{ tenant }' }, {})).toEqual([401, 'contextCreationDidFail']);
  expect(await seen('{')).toEqual([400, 'invalidRequestWasReceived']);
  expect(await seen(' '.repeat(3000))).toEqual([413, 'invalidRequestWasReceived']);
  expect(await seen({ query: 'mutation { sign }' })).toEqual([403, 'willSendResponse']);
  expect(ran).toEqual([]);
});

test('a replayed mutation is seen', async () => {
  const spy = spyPlugin();
  const server = await serve([spy]);
  const send = () => server.post({ query: 'mutation { sign }' }, { 'idempotency-key': 'k', 'x-tenant': 'a' });
  await send();
  expect([(await send()).headers.get('idempotency-replayed'), ran]).toEqual(['true', ['sign']]);
  expect(spy.of('willSendResponse')).toMatchObject(Array(2).fill({ data: { sign: 'signed by a' } }));
});

test('a plugin that fails after a write says that the write stands; a malformed header is an error', async () => {
  const faulty = onRequest({
    async willSendResponse({ operation, response }: any) {
      if (operation.operation === 'mutation') throw new Error('secret');
      response.http.headers.set('x-note', 'a\r\nb');
    },
  });
  const server = await serve([faulty]);
  expect((await server.request('mutation { sign }')).errors).toEqual([
    { message: expect.stringContaining('committed'), extensions: { code: 'INTERNAL_SERVER_ERROR', committed: true } },
  ]);
  expect(await h.statusAndCode(server.post({ query: '{ tenant }' }))).toEqual([500, 'INTERNAL_SERVER_ERROR']);
});

test('over a WebSocket, plugins see operations, errors, events and fields, and can refuse', async () => {
  const spy = spyPlugin({ fields: true });
  const gate = onRequest({
    async didResolveOperation({ operationName }: any) {
      if (operationName === 'Refused') throw new GraphQLError('No', { extensions: { code: 'FORBIDDEN' } });
    },
    async willSendResponse({ response, request }: any) {
      response.body.singleResult.extensions = { by: request.http.headers.get('authorization') };
    },
  });
  const server = await serve([spy, gate, ApolloServerPluginInlineTrace()]);
  const socket = h.connectSocket(server, { authorization: 'me' });
  expect(await socket.request('mutation { sign }')).toMatchObject({ data: {}, extensions: { by: 'me' } });
  expect(h.codeOf(await socket.request('{ tenant'))).toBe('GRAPHQL_PARSE_FAILED');
  expect(h.codeOf(await socket.request('subscription Refused { changed { action } }'))).toBe('FORBIDDEN');
  expect(spy.of('didEncounterErrors')).toHaveLength(2);

  const subscription = socket.subscribe('subscription { changed { action } }');
  await h.untilSubscriptions(server, 1);
  await server.data('mutation { createItem(input: { name: "x" }) { __typename } }');
  await subscription.changes(1);
  const data = { changed: { action: 'CREATED' } };
  expect(subscription.results).toEqual([{ data, extensions: { by: 'me' } }]);
  expect(spy.of('willSendResponse')).toContainEqual(expect.objectContaining({ data }));
  expect(spy.of('willResolveField')).toContainEqual(expect.objectContaining({ field: 'Change.action' }));
  subscription.stop();
  await h.untilSubscriptions(server, 0);
});

test('resolvers and plugins share one context object, which has `stemma`', async () => {
  const seen = new Set<any>();
  const plugin = {
    async requestDidStart({ contextValue }: any) {
      seen.add(contextValue);
      return {
        executionDidStart: async () => ({ willResolveField: (field: any) => void seen.add(field.contextValue) }),
      };
    },
  };
  await (await serve([plugin])).data('{ tenant items { totalCount } }', { 'x-tenant': 'a' });
  expect([...seen].map(Object.keys)).toEqual([['tenant', 'stemma']]);
});

test.each([
  [[ApolloServerPluginLandingPageLocalDefault()], 'plugins[0] renders a landing page'],
  [[{}, ApolloServerPluginInlineTrace], 'plugins[1] is a function'],
  [[null], 'plugins[0] is not an Apollo Server plugin'],
  [[{ willSendResponse() {} }], 'plugins[0] has `willSendResponse`, but none of the hooks'],
  [ApolloServerPluginInlineTrace(), '`plugins` must be an array'],
  [[{ serverWillStart: () => Promise.reject(new Error('not today')) }], 'not today'],
])('what cannot be honoured stops the start (%#)', async (plugins, message) => {
  await expect(serve(plugins)).rejects.toThrow(message);
});

test('a compiled query that fails runs each resolver once, and reports what graphql-js does', async () => {
  const server = await serve([]);
  const ask = (fail: boolean) => server.request('query ($fail: Boolean!) { tenant risky(fail: $fail) }', {}, { fail });
  const expected = await ask(true);
  for (let run = 0; run < runsBeforeCompiling + 1; run++) await ask(false);
  expect(await h.metric(server, 'stemma_compiled_queries')).toBe(1);
  ran.length = 0;
  expect([await ask(true), ran]).toEqual([expected, ['tenant', 'risky']]);
});
