import { waitFor } from '../support/wait-for';
import { codeOf, range, ref, refs, useApi } from './support/api';
import { withConnection } from './support/connection';
import { idOf } from './support/load';

const api = useApi();
const GATE = 4242;

// Every writer stops at a gate just before it commits. The gate opens once all of them are blocked, there or on one
// another, so their transactions are certain to overlap.
beforeAll(async () => {
  await api.sql(`create function wait_at_gate() returns trigger language plpgsql as
    $$ begin perform pg_advisory_xact_lock_shared(${GATE}); return null; end $$`);
  for (const table of ['category_link', 'parent_link', 'person', 'relationship', 'item']) {
    await api.sql(`create constraint trigger gate after insert or update on stemma_${table}
      deferrable initially deferred for each row execute function wait_at_gate()`);
  }
});

beforeEach(async () => {
  await api.clear();
  for (const table of ['category', 'person', 'item']) {
    await api.sql(`insert into stemma_${table} (key, name) select key, key from unnest('{a,b,c,d}'::text[]) key`);
  }
});

function overlap(writers: (() => Promise<string>)[]) {
  return withConnection(api.databaseUrl(), async (gate) => {
    await gate.query('select pg_advisory_lock($1)', [GATE]);
    const outcomes = Promise.all(writers.map((write) => write()));
    await waitFor(async () => {
      const blocked = await gate.query(
        `select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`,
      );
      return blocked.rowCount === writers.length;
    });
    await gate.query('select pg_advisory_unlock($1)', [GATE]);
    return (await outcomes).sort();
  });
}

const byApi = (name: string, input: object) => async () => codeOf(await api.attempt(name, input));
const bySql =
  (statement: string, isolation = 'read committed') =>
  () =>
    withConnection(api.databaseUrl(), (client) =>
      client.query(`begin isolation level ${isolation}; ${statement}; commit`).then(
        () => 'OK',
        (error) => error.constraint ?? error.code,
      ),
    );
const problems = () => api.runtime().check();

const linkSql = (table: string, entity: string) => (child: string, parent: string) =>
  `insert into stemma_${table} (child_id, parent_id) values (${idOf(entity, child)}, ${idOf(entity, parent)})`;
const familySql = linkSql('parent_link', 'person');

const API_LINKS = {
  moveCategory: (child, parent) => ({ category: ref(child), to: ref(parent) }),
  addCategoryParent: (child, parent) => ({ category: ref(child), parent: ref(parent) }),
  addParents: (child, parent) => ({ person: ref(child), parents: refs(parent) }),
  setManager: (child, parent) => ({ person: ref(child), manager: ref(parent) }),
};
const SQL_LINKS = {
  categories: linkSql('category_link', 'category'),
  family: familySql,
  reporting: (child, parent) =>
    `update stemma_person set manager_id = ${idOf('person', parent)} where key = '${child}'`,
  series: (child, parent) => `update stemma_item set previous_id = ${idOf('item', parent)} where key = '${child}'`,
};

describe.each(Object.entries(API_LINKS))('%s', (name, input) => {
  const link = (child: string, parent: string) => byApi(name, input(child, parent));

  test('A under B against B under A', async () => {
    expect(await overlap([link('a', 'b'), link('b', 'a')])).toEqual(['CYCLE', 'OK']);
  });

  test('a loop of three', async () => {
    expect(await overlap([link('a', 'b'), link('b', 'c'), link('c', 'a')])).toEqual(['CYCLE', 'OK', 'OK']);
    expect(await problems()).toEqual([]);
  });
});

describe.each(Object.entries(SQL_LINKS))('plain SQL on %s', (_, link) => {
  test('a loop is refused and spelled out', async () => {
    await api.sql(link('b', 'a'));
    await api.sql(link('c', 'b'));
    const error = await api.sql(link('a', 'c')).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: '23514', constraint: 'stemma_no_loop' });
    expect(JSON.parse(error.detail).names.sort()).toEqual(['a', 'b', 'c']);
    await expect(api.sql(link('d', 'd'))).rejects.toMatchObject({ code: '23514' });
  });

  test('a loop of three', async () => {
    const outcomes = await overlap([link('a', 'b'), link('b', 'c'), link('c', 'a')].map((sql) => bySql(sql)));
    expect(outcomes).toEqual(['OK', 'OK', 'stemma_no_loop']);
  });

  // Its snapshot hides the winner's link from the loser, which must therefore fail to serialize.
  test.each(['repeatable read', 'serializable'])('A under B against B under A in %s', async (isolation) => {
    const outcomes = await overlap([bySql(link('a', 'b'), isolation), bySql(link('b', 'a'), isolation)]);
    expect(outcomes).toEqual(['40001', 'OK']);
  });
});

test('the API against plain SQL', async () => {
  const outcomes = await overlap([
    byApi('moveCategory', API_LINKS.moveCategory('a', 'b')),
    bySql(SQL_LINKS.categories('b', 'a')),
  ]);
  expect([
    ['CYCLE', 'OK'],
    ['OK', 'stemma_no_loop'],
  ]).toContainEqual(outcomes);
});

describe('two birth parents where there is room for one', () => {
  beforeEach(() => api.sql(familySql('a', 'b')));
  afterEach(async () =>
    expect(await api.person('a', 'parents { totalCount }')).toEqual({ parents: { totalCount: 2 } }),
  );

  test('through the API', async () => {
    const writers = ['c', 'd'].map((parent) => byApi('addParents', API_LINKS.addParents('a', parent)));
    expect(await overlap(writers)).toEqual(['OK', 'TOO_MANY_PARENTS']);
  });

  test.each([
    ['read committed', ['OK', 'stemma_max_parents']],
    ['repeatable read', ['40001', 'OK']],
  ])('by plain SQL in %s', async (isolation, expected) => {
    expect(await overlap(['c', 'd'].map((parent) => bySql(familySql('a', parent), isolation)))).toEqual(expected);
  });
});

test('the same friendship from both ends', async () => {
  const befriend = (from, to) => byApi('connect', { from: ref(from), to: ref(to), type: 'FRIEND' });
  expect(await overlap([befriend('a', 'b'), befriend('b', 'a')])).toEqual(['ALREADY_LINKED', 'OK']);
  expect(await api.sql('select from stemma_relationship')).toHaveLength(1);
});

test('two updates that expect the same version', async () => {
  const rename = (name) => byApi('updatePerson', { person: ref('a'), name, expectedVersion: 1 });
  expect(await overlap([rename('x'), rename('y')])).toEqual(['OK', 'VERSION_CONFLICT']);
});

test('two merge patches both land', async () => {
  const patch = (attributes) => byApi('updatePerson', { person: ref('a'), attributes });
  expect(await overlap([patch({ x: 1 }), patch({ y: 2 })])).toEqual(['OK', 'OK']);
  expect(await api.person('a', 'attributes version')).toEqual({ attributes: { x: 1, y: 2 }, version: 3 });
});

test('two items moved after the same part both join the series', async () => {
  const move = (key) => byApi('moveItem', { item: ref(key), previous: ref('a') });
  expect(await overlap([move('b'), move('c')])).toEqual(['OK', 'OK']);
  expect(await api.item('a', 'series { totalCount }')).toEqual({ series: { totalCount: 3 } });
});

test.each([undefined, { index: 0 }])('50 simultaneous inserts at position %j all succeed', async (position) => {
  const inserts = range(50).map((index) => byApi('createCategory', { name: `n${index}`, parent: ref('a'), position }));
  expect(await Promise.all(inserts.map((insert) => insert()))).toEqual(Array(50).fill('OK'));
  const positions = `select distinct position from stemma_category_link where parent_id = ${idOf('category', 'a')}`;
  expect(await api.sql(positions)).toHaveLength(50);
});

describe('control: with the lock turned off', () => {
  let definition: string;
  beforeAll(async () => {
    [{ definition }] = await api.sql(`select pg_get_functiondef('stemma_lock(text)'::regprocedure) as definition`);
    await api.sql(`${definition.slice(0, definition.indexOf('LANGUAGE'))} language plpgsql as 'begin end'`);
  });
  afterAll(() => api.sql(definition));

  test.each([
    ['the API', (child, parent) => byApi('moveCategory', API_LINKS.moveCategory(child, parent))],
    ['plain SQL', (child, parent) => bySql(familySql(child, parent))],
  ])('the same race through %s commits a loop', async (_, link) => {
    expect(await overlap([link('a', 'b'), link('b', 'a')])).toEqual(['OK', 'OK']);
    expect(await problems()).toContainEqual(expect.objectContaining({ message: expect.stringMatching(/loop/i) }));
  });
});
