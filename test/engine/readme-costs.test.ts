import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ref, refs, useApi } from '../api/support/api';

const api = useApi({ trace: true });
const [a, b, c] = refs('a', 'b', 'c');

beforeEach(async () => {
  await api.clear();
  await api.createTree({ a: { b: { c: {} } }, d: {} });
  await api.createPeople('a', 'b', 'c');
  await api.connect('a', 'b');
  await api.mutate('addParents', { person: c, parents: [b] });
  await api.mutate('createItem', { key: 'a', name: 'a', categories: [a] });
  await api.mutate('createItem', { key: 'b', name: 'b' });
});

const count = async (response) => {
  const { errors, extensions } = await response;
  expect(errors).toBeUndefined();
  return extensions.sql.length;
};
const query = (text: string) => () => count(api.request(`{ ${text} }`));
// Less the look-up of the record itself.
const field = (root: string, text: string) => async () => (await query(`${root}(key: "a") { ${text} }`)()) - 1;
const mutation = (name: string, input: object) => () => count(api.attempt(name, input));
const PAGE = '{ totalCount nodes { name } }';

const COSTS: Record<string, () => Promise<number>> = {
  category: query('category(path: ["a", "b"]) { name }'),
  categories: query(`categories ${PAGE}`),
  rootCategories: query(`rootCategories ${PAGE}`),
  parent: field('category', 'parent { name }'),
  ...Object.fromEntries(
    ['children', 'siblings', 'items', 'ancestors', 'descendants'].map((name) => [
      name,
      field('category', `${name} ${PAGE}`),
    ]),
  ),
  'items(deep: true)': field('category', `items(deep: true) ${PAGE}`),
  outline: field('category', 'outline { nodes { name } }'),
  categoryOutline: query('categoryOutline { nodes { name } }'),
  relations: field('person', `relations ${PAGE}`),
  personPath: query('personPath(from: { key: "b" }, to: { key: "c" }) { person { name } }'),
  kinship: query('kinship(of: { key: "b" }, to: { key: "c" }) { name }'),
  ensureCategoryPath: mutation('ensureCategoryPath', { path: ['a', 'b'] }),
  moveChild: mutation('moveChild', { parent: b, child: c, position: {} }),
  path: field('category', 'path { name }'),
  series: field('item', `series ${PAGE}`),
  history: field('item', 'history { nodes { action } }'),
  connections: field('person', `connections ${PAGE}`),
  isAncestorOf: field('category', 'isAncestorOf(category: { key: "c" })'),
  commonCategoryAncestors: query('commonCategoryAncestors(of: [{ key: "b" }, { key: "c" }]) { name }'),
  mutualConnections: query(`mutualConnections(of: [{ key: "b" }, { key: "c" }]) ${PAGE}`),
  connectionPath: query('connectionPath(from: { key: "a" }, to: { key: "b" }) { people { name } }'),
  createCategory: mutation('createCategory', { name: 'x', parent: a, children: [{ name: 'y' }] }),
  updateCategory: mutation('updateCategory', { category: a, name: 'x' }),
  moveCategory: mutation('moveCategory', { category: b, to: ref('d') }),
  addCategoryParent: mutation('addCategoryParent', { category: c, parent: ref('d') }),
  copyCategory: mutation('copyCategory', { category: b, to: ref('d') }),
  deleteCategory: mutation('deleteCategory', { category: b, strategy: 'CASCADE' }),
  setManager: mutation('setManager', { person: a, manager: b }),
  connect: mutation('connect', { from: a, to: c, type: 'FRIEND' }),
  disconnect: mutation('disconnect', { from: a, to: b, type: 'FRIEND' }),
  createItem: mutation('createItem', { name: 'x', categories: [a, b] }),
  deleteItem: mutation('deleteItem', { item: a }),
  moveItem: mutation('moveItem', { item: b, previous: a }),
};

const readme = readFileSync(join(__dirname, '../../README.md'), 'utf8');
const rows = [...readme.matchAll(/^\| (`.+?) +\| +(\d+) \|/gm)];
const claims = rows.flatMap(([, names, cost]) =>
  [...names.matchAll(/`(.+?)`/g)].map(([, name]) => [name, Number(cost)] as const),
);

test('the README states the cost of each of these operations', () => {
  expect(claims.map(([name]) => name).sort()).toEqual(Object.keys(COSTS).sort());
});

test.each(claims)('%s takes %i statements, as the README says', async (name, cost) => {
  expect(await COSTS[name]()).toBe(cost);
});
