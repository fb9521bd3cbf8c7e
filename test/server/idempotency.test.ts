import { createHash } from 'node:crypto';
import { createTestDatabase } from '../support/database';
import * as h from './helpers';
import { ran, serveOwnModel } from './own-model';
import { startIssuer } from './token-issuer';

let database: Awaited<ReturnType<typeof createTestDatabase>>;
beforeAll(async () => void (database = await createTestDatabase()));
beforeEach(() => database.query('delete from stemma_idempotency'));
afterEach(h.cleanUp);
afterAll(() => database.drop());

const query = 'mutation { sign }';
const refused = (cause: string) =>
  expect.stringMatching(new RegExp(`already used by a request.*${cause}.*Nothing was`));

async function serve(options: object) {
  const server = await serveOwnModel(database.url, options);
  return async (headers: object = {}) => {
    const { data, errors } = await server.request(query, { 'idempotency-key': 'key', ...headers });
    return errors ? (expect(data).toBeNull(), errors[0].message) : data.sign;
  };
}

const setTenant = {
  async requestDidStart({ contextValue, request }: any) {
    contextValue.tenant = request.http.headers.get('Cookie');
  },
};

test.each<[string, string, object]>([
  ['a hook', 'cookie', { context: ({ headers }: any) => ({ tenant: headers.cookie, id: headers['x-request-id'] }) }],
  ['a hook', 'x-org', { context: async ({ headers }: any) => ({ tenant: headers['x-org'] }) }],
  ['a hook', 'authorization', { context: ({ headers }: any) => ({ tenant: headers.authorization }) }],
  ['a resolver', 'cookie', { context: ({ headers }: any) => ({ tenant: () => headers.cookie }) }],
  ['a plugin', 'cookie', { plugins: [setTenant] }],
  [
    'a hook whose scope is undefined',
    'cookie',
    { context: ({ headers }: any) => ({ tenant: headers.cookie }), cacheScope: () => undefined },
  ],
])('where %s reads the %s header, a retry is replayed and another caller is refused', async (_, name, options) => {
  const send = await serve(options);
  const attempt = (n: number) => ({ 'x-request-id': `id-${n}`, traceparent: `trace-${n}`, 'x-attempt': `${n}` });
  expect(await send({ [name]: 'a', ...attempt(1) })).toBe('signed by a');
  expect(await send({ [name]: 'b', ...attempt(1) })).toEqual(refused(`another ${name} header`));
  expect(await send()).toEqual(refused(`another ${name} header`));
  expect(await send({ [name]: 'a', ...attempt(2) })).toBe('signed by a');
  expect(ran).toEqual(['sign']);
});

test.each([
  (headers: any) => headers['x-org'] ?? 'nobody',
  (headers: any) => ('x-org' in headers ? 'somebody' : 'nobody'),
  (headers: any) => ({ ...headers })['x-org'] ?? 'nobody',
])('a header that the first caller did not send counts too (%#)', async (read) => {
  const send = await serve({ context: ({ headers }: any) => ({ tenant: read(headers) }) });
  expect(await send({ 'x-request-id': '1' })).toBe('signed by nobody');
  expect(await send({ 'x-org': 'b' })).toEqual(refused('header'));
  expect([await send({ 'x-request-id': '2' }), ran]).toEqual(['signed by nobody', ['sign']]);
});

test.each([
  ({ principal }: any) => ({ tenant: principal.claims.org }),
  ({ principal, headers }: any) => ({ ...principal.claims, tenant: principal.claims.org, raw: headers.authorization }),
])('a refreshed JWT is replayed, and the same subject in another tenant is refused (%#)', async (context) => {
  const { settings, sign } = await startIssuer();
  const send = await serve({ ...settings, context });
  expect(await send(await sign({ org: 'a', jti: '1' }, '1h'))).toBe('signed by a');
  expect(await send(await sign({ org: 'b', jti: '2' }, '1h'))).toEqual(refused('(claim|authorization)'));
  expect([await send(await sign({ org: 'a', jti: '3' }, '2h')), ran]).toEqual(['signed by a', ['sign']]);
});

test('with cacheScope, each scope has its own keys, and a retry may bring new credentials', async () => {
  const context = ({ headers }: any) => ({ tenant: headers.authorization[0] });
  const send = await serve({ context, cacheScope: ({ tenant }: any) => tenant });
  const answers = [];
  for (const authorization of ['a1', 'b1', 'a2', 'b2']) answers.push(await send({ authorization }));
  expect([answers, ran]).toEqual([
    ['signed by a', 'signed by b', 'signed by a', 'signed by b'],
    ['sign', 'sign'],
  ]);
});

test('a key that 0.1.0 stored is replayed without a hook, and refused with one', async () => {
  const digest = (json: string) => createHash('sha256').update(json).digest('base64url');
  await database.query(`insert into stemma_idempotency (key, fingerprint, response) values (
    '${digest('["anonymous",null,null,"key"]')}', '${digest(`["${query}",null,{},null]`)}', '{"data":{"sign":"stored"}}')`);
  expect(await (await serve({}))()).toBe('stored');
  expect(await (await serve({ plugins: [setTenant] }))()).toBe('stored');
  expect(await (await serve({ context: () => ({}) }))()).toEqual(refused('caller is not known'));
  expect(ran).toEqual([]);
});
