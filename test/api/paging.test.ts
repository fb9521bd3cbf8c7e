import { keysOf, range, ref, useApi } from './support/api';
import { fullTree, loadCategories } from './support/load';
import { PAGE_INFO, pageBackwards, pageForwards } from './support/paging';

const api = useApi();
beforeEach(async () => {
  await api.clear();
  await api.createTree({ root: { a: {}, b: {}, c: {}, d: {}, e: {} } });
});

const PAGE = `{ totalCount nodes { key } edges { cursor } ${PAGE_INFO} }`;
const page = async (args: string, field = 'children') =>
  (await api.category('root', `${field}(${args}) ${PAGE}`))[field];

test('a page is 100 by default, and may be 10,000', async () => {
  await loadCategories(api.sql, fullTree('wide', 120, 1));
  const result = await api.category('wide', `children ${PAGE} all: children(first: 10000) ${PAGE}`);
  expect(keysOf(result.children)).toEqual(range(100).map((index) => `wide.${index}`));
  expect(result.children).toMatchObject({ totalCount: 120, pageInfo: { hasNextPage: true, hasPreviousPage: false } });
  expect(result.all.nodes).toHaveLength(120);
});

describe.each(['children', 'descendants'])('%s', (field) => {
  test('an empty page still counts the list', async () => {
    const { endCursor } = (await page('first: 5', field)).pageInfo;
    const empty = { totalCount: 5, nodes: [], pageInfo: { startCursor: null, endCursor: null } };
    expect(await page('first: 0', field)).toMatchObject(empty);
    expect(await page(`after: "${endCursor}"`, field)).toMatchObject(empty);
  });

  test('`after` and `before` together give what lies between', async () => {
    const { edges, pageInfo } = await page('first: 5', field);
    expect(pageInfo).toMatchObject({ startCursor: edges[0].cursor, endCursor: edges[4].cursor, hasNextPage: false });
    const between = `after: "${edges[0].cursor}", before: "${edges[4].cursor}"`;
    expect(keysOf(await page(between, field))).toEqual(['b', 'c', 'd']);
    expect(keysOf(await page(`${between}, last: 2`, field))).toEqual(['c', 'd']);
  });

  test('a cursor keeps its place when records before it, and its own, are deleted', async () => {
    const { endCursor } = (await page('first: 3', field)).pageInfo;
    for (const key of ['a', 'c']) await api.mutate('deleteCategory', { category: ref(key) });
    expect(keysOf(await page(`after: "${endCursor}"`, field))).toEqual(['d', 'e']);
  });

  test.each(['NAME_ASC', 'NAME_DESC'])('%s ignores case, and pages through equal names', async (order) => {
    for (const [key, name] of Object.entries({ a: 'x', b: 'Y', c: 'X', d: 'x', e: 'w' })) {
      await api.mutate('updateCategory', { category: ref(key), name });
    }
    const ascending = ['e', 'a', 'c', 'd', 'b'];
    for (const pageThrough of [pageForwards, pageBackwards]) {
      const pages = await pageThrough((args) => page(`${args}, orderBy: ${order}`, field), 2);
      expect(pages.flatMap(keysOf)).toEqual(order === 'NAME_ASC' ? ascending : ascending.toReversed());
    }
  });
});

test.each([
  ['%', ['100% wool']],
  ['_', ['snake_case']],
  ['\\', ['back\\slash']],
  ['0%w', []],
  ['e_c', ['snake_case']],
  ['WOOL', ['100% wool', '1000 wool']],
  ['ÉCLAIR', ['éclair']],
])('a name filter reads %s as plain text', async (name, expected) => {
  for (const key of ['100% wool', '1000 wool', 'snake_case', 'snake case', 'back\\slash', 'éclair']) {
    await api.mutate('createCategory', { key, name: key, parent: ref('a') });
  }
  const query = `query ($filter: Filter) {
    categories(filter: $filter) { nodes { key } }
    category(key: "root") { descendants(filter: $filter) { nodes { key } } }
  }`;
  const { categories, category } = await api.data(query, { filter: { name } });
  expect([keysOf(categories), keysOf(category.descendants)]).toEqual([expected, expected]);
});
