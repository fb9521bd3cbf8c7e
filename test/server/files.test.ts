import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';

const [token, readToken] = ['the-token-that-may-write-it-all', 'the-token-that-may-only-read-it'];
const preflight = { 'apollo-require-preflight': 'true' };
const writer = { ...preflight, ...h.bearer(token) };
const reader = { ...preflight, ...h.bearer(readToken) };
const fixture = (name: string) => readFileSync(join(__dirname, '../fixtures', name), 'utf8');
let server: TestServer;

const upload = (path: string, body: string, headers: Record<string, string> = writer, signal?: AbortSignal) =>
  fetch(new URL(`/import/${path}`, server.url), { method: 'POST', body, headers, signal });
const download = (path: string, headers: Record<string, string> = reader) =>
  fetch(new URL(`/export/${path}`, server.url), { headers });
const answer = async (pending: Promise<Response>) => JSON.parse(await (await pending).text());
const count = async (table: string) => (await server.sql(`select from ${table}`)).length;

beforeAll(async () => {
  server = await startTestServer({ token, readToken, maxUploadBytes: 5000 });
});
afterEach(h.cleanUp);
afterAll(() => server.stop());

test('a dry run previews, an import streams its progress, and its commit has an author and can be reverted', async () => {
  const { report } = await answer(upload('categories?dry-run&name-column=since', fixture('shop.csv')));
  expect(report.table.headers).toEqual(['id', 'name', 'parent_id', 'aisle', 'since']);
  expect(report.table.roles).toEqual({ 0: 'key', 2: 'parents', 4: 'name' });
  expect(report.preview.children[0]).toMatchObject({ key: '10', name: '2021-03-04' });
  expect([report.commit, await count('stemma_category')]).toEqual([undefined, 0]);

  const response = await upload('categories', fixture('shop.csv'), { ...writer, accept: 'application/x-ndjson' });
  const lines = (await response.text())
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(lines.map(({ progress }) => progress?.step)).toContain('Writing and checking');
  const { commit, tallies } = lines.at(-1).report;
  expect(await count('stemma_category')).toBe(tallies[0].created);
  const { commits } = await server.data('{ commits(last: 1) { nodes { id actor } } }', {}, reader);
  expect(commits.nodes).toEqual([{ id: commit, actor: 'token' }]);

  await server.data(`mutation { revert(input: { commit: "${commit}" }) { __typename } }`, {}, writer);
  expect(await count('stemma_category')).toBe(0);
});

test('people go in and out, and an export imports again as no change', async () => {
  await upload('people?file-name=family.ged', fixture('family.ged'));
  const gedcom = await download('people?format=gedcom');
  expect(gedcom.headers.get('content-disposition')).toBe('attachment; filename="people.ged"');
  const people = (await gedcom.text()).match(/ INDI$/gm)!.length;
  expect(people).toBe(await count('stemma_person'));

  const csv = Buffer.from(await (await download('people')).arrayBuffer()).toString();
  expect(csv[0]).toBe('\ufeff');
  const { report } = await answer(upload('people', csv));
  expect(report.tallies[0]).toMatchObject({ inFile: people, created: 0, updated: 0 });
  expect(report.commit).toBeUndefined();
});

test.each([
  ['no token', preflight, 401, 'UNAUTHENTICATED'],
  ['a read token', reader, 403, 'FORBIDDEN'],
  ['nothing that needs a preflight', h.bearer(token), 400, 'BAD_REQUEST'],
  ['a foreign origin', { ...writer, origin: 'https://shop.example' }, 403, 'FORBIDDEN'],
  ['an idempotency key', { ...writer, 'idempotency-key': 'k' }, 400, 'BAD_REQUEST'],
  ['a form', { ...writer, 'content-type': 'multipart/form-data; boundary=x' }, 415, 'BAD_REQUEST'],
])('an upload with %s is refused', async (_, headers, status, code) => {
  expect(await h.statusAndCode(upload('items', 'name\nKettle', headers))).toEqual([status, code]);
  expect(await count('stemma_item')).toBe(0);
});

test('a download needs what a query needs', async () => {
  expect(await h.statusAndCode(download('items', preflight))).toEqual([401, 'UNAUTHENTICATED']);
  expect(await h.statusAndCode(download('items', h.bearer(readToken)))).toEqual([400, 'BAD_REQUEST']);
  expect((await fetch(new URL('/import/items', server.url), { headers: writer })).status).toBe(405);
});

test.each([
  ['items', 'x'.repeat(5001), 413, 'larger than 5000 bytes (--max-upload-bytes)'],
  ['items?actor=someone', 'name\nKettle', 400, 'no parameter "actor"'],
  ['items?manager-column=1', 'name\nKettle', 400, 'no parameter "manager-column"'],
  ['items?header-row=first', 'name\nKettle', 400, 'header-row must be a line number'],
  ['items?name-column=title', 'name\nKettle', 400, 'there is no column "title"'],
  ['categories', 'id,name,parent\n1,Hen,2\n2,Egg,1', 400, 'loop'],
])('an upload to %s says what is wrong', async (path, body, status, message) => {
  const response = await upload(path, body);
  expect([response.status, (await response.json()).errors[0].message]).toEqual([
    status,
    expect.stringContaining(message),
  ]);
  expect([await count('stemma_item'), await count('stemma_category')]).toEqual([0, 0]);
});

test.each([
  ['categories?root=nowhere', 'nowhere'],
  ['categories?format=gedcom', 'Only people'],
  ['categories?format=pdf', 'must be one of'],
  ['categories?output=x', 'no parameter "output"'],
])('a download of %s says what is wrong', async (path, message) => {
  const response = await download(path);
  expect([response.status, (await response.json()).errors[0].message]).toEqual([400, expect.stringContaining(message)]);
});

test('a third import is turned away, and one whose client leaves writes nothing', async () => {
  const session = await h.sessionBeside(server);
  await session.query('begin; lock table stemma_item');
  const leave = new AbortController();
  const waiting = ['Kettle', 'Toaster'].map((name) =>
    upload('items', `name\n${name}`, writer, leave.signal).catch(() => {}),
  );
  await h.untilBlocked(server, 2);
  expect(await h.statusAndCode(upload('items', 'name\nMug'))).toEqual([503, 'UNAVAILABLE']);

  leave.abort();
  await Promise.all(waiting);
  const blocked = `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`;
  await waitFor(async () => (await server.sql(blocked)).length === 0);
  await session.query('commit');
  expect((await upload('items', 'name\nMug')).status).toBe(200);
  expect(await server.sql('select name from stemma_item')).toEqual([{ name: 'Mug' }]);
});

test('a database that takes no writes refuses an upload as it does a mutation', async () => {
  const url = new URL(server.databaseUrl);
  url.searchParams.set('options', '-c default_transaction_read_only=on');
  const readOnly = await h.serverBeside({ databaseUrl: url.href });
  const pending = fetch(new URL('/import/items', readOnly.url), {
    method: 'POST',
    body: 'name\nJug',
    headers: preflight,
  });
  expect(await h.statusAndCode(pending)).toEqual([503, 'UNAVAILABLE']);
});
