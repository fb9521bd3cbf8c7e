import fc from 'fast-check';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterEach(h.cleanUp);
afterAll(() => server.stop());

const createItem = 'mutation ($input: CreateItemInput!) { createItem(input: $input) { item { id } } }';
const itemsNamed = async (name: string) => (await server.sql('select from stemma_item where name = $1', [name])).length;

describe('Idempotency-Key', () => {
  test('retries, at once and through another server, write once and get the same answer', async () => {
    const other = await h.serverBeside(server);
    const headers = { 'idempotency-key': 'once' };
    const responses = await Promise.all([
      server.post(createItem, { input: { name: 'once', attributes: { a: 1, b: 2 } } }, headers),
      other.post(createItem, { input: { attributes: { b: 2, a: 1 }, name: 'once' } }, headers),
      other.post(createItem, { input: { name: 'once', attributes: { a: 1, b: 2 } } }, headers),
    ]);
    const texts = new Set(await Promise.all(responses.map((response) => response.text())));
    expect([...texts]).toEqual([expect.stringMatching(/^{"data":{"createItem"/)]);
    expect(responses.filter((response) => response.headers.has('idempotency-replayed'))).toHaveLength(2);
    expect(await itemsNamed('once')).toBe(1);
  });

  test('is refused for another request, or when malformed', async () => {
    await server.data(createItem, { input: { name: 'first' } }, { 'idempotency-key': 'reused' });
    const send = (key: string) => server.request(createItem, { input: { name: 'second' } }, { 'idempotency-key': key });
    expect(h.codeOf(await send('reused'))).toBe('BAD_USER_INPUT');
    expect(h.codeOf(await send('x'.repeat(256)))).toBe('BAD_REQUEST');
    expect(await itemsNamed('second')).toBe(0);
  });

  test('belongs to its caller', async () => {
    const guarded = await h.serverBeside(server, { token: 'secret' });
    const headers = { 'idempotency-key': 'shared' };
    await server.data(createItem, { input: { name: 'twice' } }, headers);
    await guarded.data(createItem, { input: { name: 'twice' } }, { ...headers, ...h.bearer('secret') });
    expect(await itemsNamed('twice')).toBe(2);
  });
});

test('a mutation that loses a deadlock is run again', async () => {
  await server.sql(`insert into stemma_item (key, name) values ('a', 'a'), ('b', 'b')`);
  const session = await h.sessionBeside(server);
  // PostgreSQL cancels whichever side looks for the deadlock first, and this side never does.
  await session.query(`begin; set local deadlock_timeout = '1h'; update stemma_item set name = 'held' where key = 'b'`);
  // The mutation is held at a gate between its two locks, so that it is the last to start waiting.
  const gate = await h.sessionBeside(server);
  await gate.query(`begin; insert into stemma_item (key, name) values ('gate', 'gate')`);
  const pending = server.request(`mutation @atomic {
    a: updateItem(input: { item: { key: "a" }, name: "mutated" }) { item { version } }
    gate: createItem(input: { key: "gate", name: "passed" }) { __typename }
    b: updateItem(input: { item: { key: "b" }, name: "mutated" }) { item { version } }
  }`);
  await h.untilBlocked(server, 1);
  const crossing = session.query(`update stemma_item set name = 'held' where key = 'a'`);
  await h.untilBlocked(server, 2);
  await gate.query('rollback');
  await crossing;
  await session.query('commit');
  expect(await pending).toMatchObject({ data: { a: { item: { version: 3 } }, b: { item: { version: 3 } } } });
  expect([await itemsNamed('mutated'), await itemsNamed('passed')]).toEqual([2, 1]);
});

test('a write that always conflicts is tried a bounded number of times', async () => {
  await server.sql(`
    create sequence attempts;
    create function conflict() returns trigger language plpgsql as $$
      begin perform nextval('attempts'); raise serialization_failure; end $$;
    create trigger conflict before insert on stemma_item for each row when (new.name = 'doomed') execute function conflict()`);
  expect(h.codeOf(await server.request(createItem, { input: { name: 'doomed' } }))).toBe('UNAVAILABLE');
  expect(await server.sql('select last_value::int from attempts')).toEqual([{ last_value: 5 }]);
});

test('two servers under mixed load: no loop, no lost write, and subscribers of both see everything', async () => {
  const servers = [server, await h.serverBeside(server)];
  const keys = Array.from({ length: 10 }, (_, index) => `c${index}`);
  for (const key of keys) await h.createCategory(server, key);
  const start = (await server.data('{ changes(last: 1) { nodes { cursor } } }')).changes.nodes[0].cursor;
  const subscriptions = servers.map((each) => h.connectSocket(each).subscribe('subscription { changed { cursor } }'));
  for (const each of servers) await h.untilSubscriptions(each, 1);

  const fields: Record<string, (a: string, b: string) => string> = {
    move: (a, b) => `moveCategory(input: { category: { key: "${a}" }, to: { key: "${b}" } }) { category { id } }`,
    link: (a, b) =>
      `addCategoryParent(input: { category: { key: "${a}" }, parent: { key: "${b}" } }) { category { id } newParent { id } }`,
    unlink: (a, b) =>
      `removeCategoryParent(input: { category: { key: "${a}" }, parent: { key: "${b}" } }) { category { id } }`,
    create: (a, b) =>
      `createCategory(input: { key: "${a}", name: "${a}", parent: { key: "${b}" } }) { category { id } }`,
    delete: (a) => `deleteCategory(input: { category: { key: "${a}" }, strategy: PROMOTE }) { deletedIds }`,
  };
  const key = fc.constantFrom(...keys);
  const kind = fc.constantFrom(
    'move',
    'move',
    'move',
    'link',
    'link',
    'link',
    'unlink',
    'create',
    'create',
    'create',
    'delete',
  );
  const steps = fc.sample(fc.tuple(kind, key, key), { seed: 6, numRuns: 240, unbiased: true });
  const alive = new Set<string>(
    (await server.data('{ categories { nodes { id } } }')).categories.nodes.map(({ id }: any) => id),
  );
  const done: [kind: string, payload: any][] = [];
  const refusals = new Set<string>();
  const client = async (target: TestServer) => {
    for (let step; (step = steps.pop());) {
      const body = await target.request(`mutation { done: ${fields[step[0]](step[1], step[2])} }`);
      if (body.errors) refusals.add(h.codeOf(body));
      else done.push([step[0], body.data.done]);
    }
  };
  await Promise.all([...servers, ...servers, ...servers].map(client));

  expect(refusals).toContain('CYCLE');
  expect(['CYCLE', 'NOT_FOUND', 'ALREADY_LINKED', 'DUPLICATE_KEY', 'BAD_USER_INPUT']).toEqual(
    expect.arrayContaining([...refusals]),
  );
  expect(await server.runtime.check()).toEqual([]);
  const payloads = (wanted: string) => done.flatMap(([kind, payload]) => (kind === wanted ? [payload] : []));
  for (const { category } of payloads('create')) alive.add(category.id);
  for (const { deletedIds } of payloads('delete')) expect(alive.delete(deletedIds[0])).toBe(true);

  const { categories, changes } = await server.data(
    `query ($start: String) {
      categories { nodes { id parents { nodes { id } } } }
      changes(after: $start, first: 10000) { nodes { cursor action nodeId relatedIds } }
    }`,
    { start },
  );
  expect(categories.nodes.map(({ id }: any) => id).sort()).toEqual([...alive].sort());
  const linked = changes.nodes.filter(({ action }: any) => action === 'LINKED' || action === 'MOVED');
  for (const { category, newParent } of payloads('link')) {
    expect(linked).toContainEqual(
      expect.objectContaining({ nodeId: category.id, relatedIds: expect.arrayContaining([newParent.id]) }),
    );
  }
  const cursors = changes.nodes.map(({ cursor }: any) => cursor);
  expect(cursors.length).toBeGreaterThan(50);
  for (const subscription of subscriptions) {
    await waitFor(() => subscription.results.length >= cursors.length);
    expect((await subscription.changes(0)).map(({ cursor }) => cursor)).toEqual(cursors);
  }
});
