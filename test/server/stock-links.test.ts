import { createHash } from 'node:crypto';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { ApolloClient, gql, HttpLink, InMemoryCache } from '@apollo/client';
import { BatchHttpLink } from '@apollo/client/link/batch-http';
import { PersistedQueryLink } from '@apollo/client/link/persisted-queries';
import { PersistedQueries } from '../../src/server/apollo/persisted-queries';
import { compress } from '../../src/server/http/compression';
import { startTestServer, type TestServer } from '../support/server';
import * as h from './helpers';

const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');
const json = { 'content-type': 'application/json' };
const create = (key: string) =>
  `mutation { createCategory(input: { key: "${key}", name: "${key}" }) { category { id key } } }`;
const find = (key: string) => `{ category(key: "${key}") { id key } }`;
const wide = (first: number) => `{ category(key: "wide") { children(first: ${first}) { nodes { id name } } } }`;

const sources: unknown[] = [];
const spy = {
  requestDidStart: async () => ({
    async willSendResponse({ source, response }) {
      sources.push(source);
      response.http.headers.set('set-cookie', `seen=${sources.length}`);
      response.http.headers.set('cache-control', 'max-age=60');
    },
  }),
};

describe.each([
  ['without plugins', {}],
  ['with plugins and a context hook', { plugins: [spy], context: () => ({}), cacheScope: () => 'all' }],
])('%s', (_name, settings) => {
  let server: TestServer;
  let methods: string[];
  const headers = h.bearer('writer');

  const post = async (body: unknown, more = {}) => {
    const text = typeof body === 'string' ? body : JSON.stringify(body);
    const response = await fetch(server.url, { method: 'POST', headers: { ...json, ...headers, ...more }, body: text });
    return { status: response.status, headers: response.headers, body: (await response.json()) as any };
  };
  const batch = (queries: string[], more = {}) =>
    post(
      queries.map((query) => ({ query })),
      more,
    );
  const linkOptions = () => ({
    uri: server.url,
    headers,
    fetch: (url, init) => (methods.push(init.method), fetch(url, init)),
  });
  const clientOf = (link) => new ApolloClient({ cache: new InMemoryCache(), link });
  const ask = async (client, text) => (await client.query({ query: gql(text), fetchPolicy: 'no-cache' })).data;

  beforeAll(async () => {
    const limits = { maxResultSize: 2000, maxAliases: 4, maxBatchSize: 8 };
    server = await startTestServer({ ...settings, ...limits, token: 'writer', readToken: 'reader' });
    const children = Array.from({ length: 400 }, (_, index) => ({ name: `Child number ${index}` }));
    const query = 'mutation ($input: CreateCategoryInput!) { createCategory(input: $input) { __typename } }';
    await post({ query, variables: { input: { key: 'wide', name: 'Wide', children } } });
  });
  afterAll(() => server.stop());
  beforeEach(() => void (methods = []));

  test('BatchHttpLink: operations run in order, and each fails alone', async () => {
    const client = clientOf(new BatchHttpLink(linkOptions()));
    const results = await Promise.allSettled([
      ask(client, find('b1')),
      client.mutate({ mutation: gql(create('b1')) }),
      ask(client, '{ nothing }'),
      ask(client, `query After ${find('b1')}`),
    ]);
    expect(results).toMatchObject([
      { value: { category: null } },
      { value: { data: { createCategory: { category: { key: 'b1' } } } } },
      { reason: { errors: [{ extensions: { code: 'GRAPHQL_VALIDATION_FAILED' } }] } },
      { value: { category: { key: 'b1' } } },
    ]);
    expect(methods).toEqual(['POST']);
  });

  test('a batch keeps the access rules', async () => {
    const { body } = await batch([create('b2'), find('b2')], h.bearer('reader'));
    expect([h.codeOf(body[0]), body[1].data]).toEqual(['FORBIDDEN', { category: null }]);
    expect((await batch([find('b2')], h.bearer('wrong'))).status).toBe(401);
  });

  test('each entry of a batch is read as it was written', async () => {
    const query = 'mutation ($a: JSONObject) { createCategory(input: { name: "n", attributes: $a }) { __typename } }';
    const long = `{"query":${JSON.stringify(query)},"variables":{"a":{"n":12345678901234567891}}}`;
    const odd = JSON.stringify({ query: find('],\\"{[') });
    const { status, body } = await post(` [${odd} , ${long},null,[${odd}],{"query":"{"}]`);
    expect([status, ...body.map(h.codeOf)]).toEqual([
      200,
      undefined,
      'BAD_USER_INPUT',
      'BAD_REQUEST',
      'BAD_REQUEST',
      'GRAPHQL_PARSE_FAILED',
    ]);
  });

  test('a batch shares the limits of one document, and nothing of it runs beyond them', async () => {
    const aliased = '{ a: __typename b: __typename c: __typename }';
    for (const [rest, flag] of [
      [[aliased, aliased], '--max-aliases'],
      [Array(8).fill('{ __typename }'), '--max-batch-size'],
    ] as const) {
      const { status, body } = await batch([create('b3'), ...rest]);
      expect([status, h.codeOf(body)]).toEqual([400, 'LIMIT_EXCEEDED']);
      expect(body.errors[0].message).toContain(flag);
    }
    expect((await batch([find('b3'), aliased])).body[0].data).toEqual({ category: null });
  });

  test('a batch shares one result budget', async () => {
    const { body } = await batch([wide(399), wide(398), create('b4')]);
    expect(body.map(h.codeOf)).toEqual([undefined, 'LIMIT_EXCEEDED', 'LIMIT_EXCEEDED']);
    expect((await batch([wide(398), find('b4')])).body.map(({ data }) => data.category !== null)).toEqual([
      true,
      false,
    ]);
  });

  test('an Idempotency-Key names one mutation, however a retry is batched', async () => {
    const key = { 'idempotency-key': 'once' };
    const first = await batch([find('b5'), create('b5'), create('b6')], key);
    expect(first.body.map(h.codeOf)).toEqual([undefined, undefined, 'BAD_USER_INPUT']);
    const [again, alone] = [await batch([create('b5')], key), await post({ query: create('b5') }, key)];
    expect([again.body[0].data, alone.body.data]).toEqual([first.body[1].data, first.body[1].data]);
    expect(again.headers.get('idempotency-replayed')).toBe('true');
  });

  if ('plugins' in settings) {
    test('plugins see each operation of a batch, whose response no proxy may keep', async () => {
      sources.length = 0;
      const response = await batch([find('a'), find('b')]);
      expect(sources).toEqual([find('a'), find('b')]);
      expect(response.headers.getSetCookie()).toEqual(['seen=1', 'seen=2']);
      expect(response.headers.get('cache-control')).toBe('no-store');
    });
  }

  test.each([
    ['POST', false, HttpLink, ['POST', 'POST', 'POST']],
    ['GET', true, HttpLink, ['GET', 'POST', 'GET']],
    ['Batch', false, BatchHttpLink, ['POST', 'POST', 'POST']],
  ])('PersistedQueryLink by %s sends a query only once', async (name, useGETForHashedQueries, Link, expected) => {
    const client = clientOf(new PersistedQueryLink({ sha256, useGETForHashedQueries }).concat(new Link(linkOptions())));
    for (let round = 0; round < 2; round++) {
      expect((await ask(client, `query ${name} ${find('wide')}`)).category.key).toBe('wide');
    }
    expect(methods).toEqual(expected);
  });

  test('only a valid query with its true hash is stored, and a GET never writes', async () => {
    const named = (query: string) => ({ persistedQuery: { version: 1, sha256Hash: sha256(query) } });
    const forged = await post({ query: create('p1'), extensions: named('{ forged }') });
    expect([forged.status, h.codeOf(forged.body)]).toEqual([400, 'BAD_REQUEST']);
    await post({ query: '{ invalid }', extensions: named('{ invalid }') });
    for (const query of ['{ forged }', '{ invalid }']) {
      expect(h.codeOf((await post({ extensions: named(query) })).body)).toBe('PERSISTED_QUERY_NOT_FOUND');
    }
    expect((await post({ query: create('p1'), extensions: named(create('p1')) })).body.errors).toBeUndefined();
    const search = new URLSearchParams({ extensions: JSON.stringify(named(create('p1'))) });
    expect((await fetch(`${server.url}?${search}`, { headers: { ...json, ...headers } })).status).toBe(405);
  });

  test('a large response is compressed for clients that accept it', async () => {
    const get = (query: string, accepted?: string) =>
      h.rawRequest(server.url, {
        method: 'POST',
        headers: { ...json, ...headers, ...(accepted && { 'accept-encoding': accepted }) },
        body: JSON.stringify({ query }),
      });
    const plain = await get(wide(400));
    expect(plain.headers.vary).toBe('Accept-Encoding');
    for (const [accepted, encoding, expand] of [
      ['gzip, deflate, br', 'br', brotliDecompressSync],
      ['br;q=0, gzip', 'gzip', gunzipSync],
    ] as const) {
      const { headers, body } = await get(wide(400), accepted);
      expect([headers['content-encoding'], expand(body).toString()]).toEqual([encoding, plain.body.toString()]);
      expect(body.length).toBeLessThan(plain.body.length / 3);
    }
    for (const { headers } of [plain, await get(wide(400), 'deflate'), await get(wide(1), 'gzip')]) {
      expect(headers['content-encoding']).toBeUndefined();
    }
  });
});

test('a body that is sent again is not compressed again', async () => {
  const body = Buffer.alloc(10_000);
  expect(await compress(body, 'gzip')).toBe(await compress(body, 'gzip'));
});

test.each([
  [5001, 10],
  [100, 100_000],
])('of %d persisted queries of %d characters, the oldest are dropped', async (count, length) => {
  const store = new PersistedQueries();
  for (let index = 0; index < count; index++) await store.set(`${index}`, 'x'.repeat(length));
  expect([await store.get('0'), (await store.get(`${count - 1}`))?.length]).toEqual([undefined, length]);
});
