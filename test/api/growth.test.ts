import { createTestDatabase } from '../support/database';
import { queryOnce } from '../support/query-once';
import { Api, range } from './support/api';
import { copyFamilyToManagers, fullTree, idOf, loadCategories, loadPeople } from './support/load';
import { countRowsRead } from './support/rows-read';

// A read must cost what it is about. Here one unrelated record has nearly all the links of every kind, so PostgreSQL
// expects as many of any other, and would rather read a whole table than look up a few of its rows.
const BIG = 4000;
const CHAIN = 500;

let database: Awaited<ReturnType<typeof createTestDatabase>>;
const sql = (text: string, params?: unknown[]) => queryOnce(database.url, text, params);
const rowsRead = async (work: (api: Api) => Promise<unknown>) =>
  (await countRowsRead(database.url, 1, work)).rowsPerRun;

beforeAll(async () => {
  database = await createTestDatabase();
  const trees = [...fullTree('big', BIG, 1), ...fullTree('small', 2, 2)];
  const chain = range(CHAIN).map((level) => ({ key: `chain.${level}`, parents: level ? [`chain.${level - 1}`] : [] }));
  await loadCategories(sql, [...trees, ...chain]);
  await loadPeople(sql, trees);
  await copyFamilyToManagers(sql, '');
  await sql(`with made as (
      insert into stemma_item (key, name) select key, key from stemma_category where key !~ '^chain' returning id, key
    )
    insert into stemma_item_category (item_id, category_id)
    select made.id, case when key ~ '^big' then ${idOf('category', 'big')} else c.id end
    from made join stemma_category c using (key)`);
  await sql(`insert into stemma_relationship (type_id, from_id, to_id, is_symmetric, is_repeatable)
    select type.id, parent_id, child_id, true, false from stemma_parent_link, stemma_relationship_type type
    where type.name = 'FRIEND'`);
  await sql('vacuum analyze');
}, 300_000);
afterAll(() => database?.drop());

const LISTS = {
  category: ['items', 'items deep: true', 'children', 'parents', 'siblings', 'ancestors', 'descendants'],
  person: [
    'children',
    'parents',
    'siblings',
    'ancestors',
    'descendants',
    'reports',
    'allReports',
    'allManagers',
    'connections',
  ],
  item: ['categories', 'series'],
};
const WAYS = {
  counted: ['', 'totalCount'],
  filtered: ['where: { key: { startsWith: "s" } }', 'totalCount nodes { name }'],
  sorted: ['sort: [{ field: NAME }]', 'nodes { name }'],
  'sorted and filtered': ['sort: [{ field: NAME }] where: { key: { startsWith: "s" } }', 'totalCount nodes { name }'],
  paged: ['', 'pageInfo { hasNextPage } nodes { name }'],
};

test.each(Object.entries(WAYS))('a small list that is %s does not read the big one', async (_, [args, selection]) => {
  const reads = Object.entries(LISTS).flatMap(([root, lists]) =>
    lists.map((list) => {
      const [, field, own] = /(\w+)(.*)/.exec(list)!;
      return [root, `${field}(first: 2 ${own} ${args}) { ${selection} }`];
    }),
  );
  const rows = await rowsRead(async (api) => {
    for (const [root, field] of reads) await api.read(root, 'small.0', field);
  });
  expect(rows).toBeLessThan(BIG / 4);
});

test('nor does counting its history, relations, totals or what a delete would take', async () => {
  const rows = await rowsRead(async (api) => {
    await api.category(
      'small',
      'history { totalCount } cascadeCount items(deep: true) { stats(attribute: "a") { sum } }',
    );
    await api.person('small', 'history { totalCount } relations { totalCount }');
    await api.data('{ mutualConnections(of: [{ key: "small.0" }, { key: "small.1" }]) { totalCount } }');
  });
  expect(rows).toBeLessThan(BIG / 4);
});

test('the depths of a whole chain read each link a few times', async () => {
  const rows = await rowsRead(async (api) => {
    const { descendants } = await api.category('chain.0', `descendants(first: ${CHAIN}) { nodes { depth } }`);
    expect(descendants.nodes.map(({ depth }) => depth)).toEqual(range(CHAIN).slice(1));
  });
  expect(rows).toBeLessThan(6 * CHAIN);
});

test.each(['category', 'person'])('a page of children counts the siblings of each %s once', async (root) => {
  const rows = await rowsRead(async (api) => {
    const { children } = await api.read(root, 'big', 'children(first: 50) { nodes { siblings { totalCount } } }');
    expect(children.nodes).toEqual(range(50).map(() => ({ siblings: { totalCount: BIG - 1 } })));
  });
  expect(rows).toBeLessThan(1.5 * BIG);
});

test('a count that siblings share still leaves each out of its own', async () => {
  const count = 'siblings(where: { key: { in: ["small.0.0", "small.1", "big"] } }) { totalCount }';
  await rowsRead(async (api) => {
    for (const [list, roots] of [
      ['categories', 1],
      ['people', 0],
    ] as const) {
      const { nodes } = (
        await api.data(`{ ${list}(where: { key: { startsWith: "small" } }) { nodes { key ${count} } } }`)
      )[list];
      const counts = Object.fromEntries(nodes.map(({ key, siblings }) => [key.slice(5), siblings.totalCount]));
      expect(counts).toEqual({ '': roots, '.0': 1, '.1': 0, '.0.0': 0, '.0.1': 1, '.1.0': 0, '.1.1': 0 });
    }
  });
});
