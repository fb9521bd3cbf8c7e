import { createTestDatabase } from '../support/database';
import { queryOnce } from '../support/query-once';
import { Api, keysOf, ref, refs } from './support/api';
import { fullTree, idOf, loadCategories } from './support/load';
import { countRowsRead } from './support/rows-read';

// These tests count the rows that PostgreSQL reads, which unlike time does not depend on the machine.
// One scan of a big table, or of the big category's part of an index, is far beyond every allowance here.
const SIZE = 20_000;
// PostgreSQL may switch a prepared statement to a generic plan at its sixth run.
const RUNS = 8;
const ROWS_A_RUN = 100;

let database: Awaited<ReturnType<typeof createTestDatabase>>;
/** A commit after which 3,000 categories were changed. */
let moment: string;
const sql = (text: string, params?: unknown[]) => queryOnce(database.url, text, params);

beforeAll(async () => {
  database = await createTestDatabase();
  await loadCategories(sql, [
    ...fullTree('big', SIZE, 1),
    { key: 'needle', name: 'A Rare Needle', parents: ['big.7'] },
    { key: 'below', parents: ['needle'] },
    ...fullTree('small', 2, 1),
  ]);
  await sql(`with made as (
      insert into stemma_item (key, name) select 'item' || n, 'item' || n from generate_series(1, ${SIZE}) n returning id
    )
    insert into stemma_item_category (item_id, category_id) select id, ${idOf('category', 'big')} from made`);
  // A wide tree of friends: p1 knows p2 to p11, each of whom knows ten more.
  await sql(`insert into stemma_person (key, name) select 'p' || n, 'p' || n from generate_series(1, ${SIZE}) n`);
  await sql(`insert into stemma_relationship (type_id, from_id, to_id, is_symmetric, is_repeatable)
    select type.id, (n + 8) / 10, n, true, false
    from generate_series(2, ${SIZE}) n, stemma_relationship_type type where type.name = 'FRIEND'`);
  [{ moment }] = await sql(
    `select concat_ws('-', id, nonce) as moment from stemma_commit order by position desc limit 1`,
  );
  await sql(`update stemma_category set attributes = '{"a": 1}' where key ~ '^big[.]1[0-2][0-9]{3}$'`);
  await sql('vacuum analyze');
}, 300_000);
afterAll(() => database?.drop());

const measure = (work: (api: Api, run: number) => Promise<unknown>) => countRowsRead(database.url, RUNS, work);

const PAGE = '(first: 5) { nodes { name } }';

test('control: counting the big category does read it', async () => {
  const { rowsPerRun } = await measure((api) => api.category('big', 'items { totalCount }'));
  expect(rowsPerRun).toBeGreaterThanOrEqual(SIZE);
});

const OPERATIONS: Record<string, (api: Api, run: number) => Promise<unknown>> = {
  'adding an item to a big category': (api) => api.mutate('createItem', { name: 'x', categories: refs('big') }),
  'deleting an item from it': (api, run) => api.mutate('deleteItem', { item: ref(`item${100 + run}`) }),
  'taking an item out of it': (api, run) =>
    api.mutate('categorizeItem', { item: ref(`item${200 + run}`), remove: refs('big') }),
  'a page of its items': (api) => api.category('big', `items${PAGE}`),
  'a page of its children, from either end': (api) =>
    api.category('big', `children${PAGE} last: children(last: 5) { nodes { name } }`),
  'a page of its history': (api) => api.category('big', 'history(first: 5) { nodes { action } }'),
  'a page of all categories by name': (api) =>
    api.data('{ categories(first: 5, sort: [{ field: NAME, descending: true }]) { nodes { name } } }'),
  'the few records under one category': (api) =>
    api.data('{ categories(where: { ancestors: { key: { eq: "small" } } }) { totalCount nodes { name } } }'),
  'a page of its children that are leaves': (api) =>
    api.category('big', 'children(first: 5, where: { not: { children: {} } }) { nodes { name } }'),
  'a search for words, best first': (api) =>
    api.data('{ categories(where: { search: "NEEDLE räre" }) { nodes { name } } }'),
  'the latest changes': (api) => api.data('{ changes(last: 5) { nodes { action } } }'),
  'appending a child': (api) => api.mutate('createCategory', { name: 'x', parent: ref('big') }),
  'inserting between its children': (api) =>
    api.mutate('createCategory', { name: 'x', parent: ref('big'), position: { after: ref('big.9000') } }),
  'deleting one of its children': (api, run) => api.mutate('deleteCategory', { category: ref(`big.${100 + run}`) }),
  'moving all of it': (api, run) => api.mutate('moveCategory', { category: ref('big'), to: ref(`small.${run % 2}`) }),
  'asking whether it is an ancestor': (api) => api.category('big', 'isAncestorOf(category: { key: "below" })'),
};

test.each(Object.entries(OPERATIONS))('%s reads only a few rows', async (_, work) => {
  expect((await measure(work)).rowsPerRun).toBeLessThan(ROWS_A_RUN);
});

test('a page and a path in the past read neither the table nor the later changes', async () => {
  const { rowsPerRun } = await measure((api) =>
    api.data(`query @asOf(commit: "${moment}") {
      big: category(key: "big") { children${PAGE} items${PAGE} } changed: category(key: "big.11111") { path { name } } }`),
  );
  expect(rowsPerRun).toBeLessThan(2 * ROWS_A_RUN);
});

test('reverting a small commit reads only a few rows', async () => {
  const { rowsPerRun } = await measure(async (api, run) => {
    const { extensions } = await api.attempt('deleteCategory', { category: ref(`big.${300 + run}`) });
    const { commit } = await api.mutate('revert', { commit: extensions.commits[0] }, 'commit { id }');
    await api.mutate('revert', { commit: commit.id });
  });
  expect(rowsPerRun).toBeLessThan(4 * ROWS_A_RUN);
});

test('a shortest path is searched from both ends', async () => {
  const query = '{ connectionPath(from: { key: "p2" }, to: { key: "p9999" }) { people { key } } }';
  const { rowsPerRun } = await measure(async (api) => {
    expect(keysOf((await api.data(query)).connectionPath.people)).toEqual([
      'p2',
      'p1',
      'p10',
      'p100',
      'p1000',
      'p9999',
    ]);
  });
  expect(rowsPerRun).toBeLessThan(SIZE / 10);
});

test('a test on a relation is worked out once, however many records and owners ask it', async () => {
  const list = 'children(first: 1, where: { ancestors: { key: { eq: "big" } } }) { totalCount }';
  const { rowsPerRun } = await measure((api) => api.category('big', `children(first: 50) { nodes { ${list} } }`));
  expect(rowsPerRun).toBeLessThan(1.2 * SIZE);
});

describe('a search by part of a name', () => {
  const search = (field: string) => `found: ${field}(filter: { name: "rare nee" }) { totalCount nodes { key } }`;
  const found = { found: { totalCount: 1, nodes: refs('needle') } };

  test.each([
    ['categories', (api: Api) => api.data(`{ ${search('categories')} }`)],
    ['descendants', (api: Api) => api.category('big', search('descendants'))],
  ])('among %s uses the trigram index', async (_, read) => {
    const { rowsPerRun, trigramScans } = await measure(async (api) => expect(await read(api)).toEqual(found));
    expect(trigramScans).toBeGreaterThanOrEqual(RUNS);
    expect(rowsPerRun).toBeLessThan(ROWS_A_RUN);
  });

  test("among a wide parent's children uses the trigram index too", async () => {
    const { trigramScans } = await measure(async (api) => {
      const { children } = await api.category('big', 'children(filter: { name: "big.19999" }) { nodes { key } }');
      expect(keysOf(children)).toEqual(['big.19999']);
    });
    expect(trigramScans).toBeGreaterThanOrEqual(RUNS);
  });

  test('among ancestors scans no table', async () => {
    const { rowsPerRun } = await measure(async (api) => {
      expect(await api.category('below', search('ancestors'))).toEqual(found);
    });
    expect(rowsPerRun).toBeLessThan(ROWS_A_RUN);
  });
});
