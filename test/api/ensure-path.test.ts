import { codeOf, range, ref, useApi } from './support/api';

const api = useApi();
beforeEach(() => api.clear());

const ensure = (path: string[], under?: string) =>
  api.mutate('ensureCategoryPath', { path, under: under && ref(under) }, 'category { id key } newParent { name }');
const outline = async () =>
  (await api.data('{ categoryOutline { edges { depth node { name } } } }')).categoryOutline.edges.map(
    ({ depth, node }) => `${depth} ${node.name}`,
  );

test('creates only what is missing, last among its siblings, from a root or below a category', async () => {
  await api.createTree({ shop: { tools: {} } });
  expect((await ensure(['shop', 'garden', 'hoses'])).newParent).toEqual({ name: 'garden' });
  expect(await ensure(['tools'], 'shop')).toMatchObject({ category: ref('tools'), newParent: null });
  await ensure(['shop'], 'tools');
  expect(await outline()).toEqual(['0 shop', '1 tools', '2 shop', '1 garden', '2 hoses']);
});

test('of two namesakes, it follows the one that leads further', async () => {
  await api.mutate('createCategory', { name: 'a' });
  await api.mutate('createCategory', { name: 'a', children: [{ name: 'b' }] });
  await ensure(['a', 'b', 'c']);
  expect(await outline()).toEqual(['0 a', '0 a', '1 b', '2 c']);
});

test('calls that race create each level once, whatever the Unicode form of their names', async () => {
  const path = (index: number) =>
    ['Café', 'Thé', `${index % 2}`].map((name) => name.normalize(index % 3 ? 'NFD' : 'NFC'));
  const results = await Promise.all(range(12).map((index) => ensure(path(index))));
  expect(new Set(results.map(({ category }) => category.id)).size).toBe(2);
  expect((await outline()).map((line) => line.normalize()).sort()).toEqual(['0 Café', '1 Thé', '2 0', '2 1']);
});

test.each([
  ['no names', { path: [] }, 'BAD_USER_INPUT'],
  ['a blank name', { path: ['a', ' '] }, 'BAD_USER_INPUT'],
  ['a start that does not exist', { path: ['a'], under: ref('nothing') }, 'NOT_FOUND'],
  ['too many new levels', { path: range(101).map(String) }, 'LIMIT_EXCEEDED'],
])('a path with %s is refused, and nothing is written', async (_, input, code) => {
  expect(codeOf(await api.attempt('ensureCategoryPath', input))).toBe(code);
  expect(await outline()).toEqual([]);
});
