import { codeOf, keysOf, range, ref, useApi } from './support/api';

const api = useApi();
beforeEach(async () => {
  await api.clear();
  await api.createTree({ root: { a: { a1: {}, a2: {} }, b: { b1: {} }, c: {} }, other: {} });
});

const ENDS = 'category { key } oldParent { key } newParent { key }';
const addParent = (category: string, parent: string, rest = {}) =>
  api.mutate('addCategoryParent', { category: ref(category), parent: ref(parent), ...rest }, ENDS);
const move = (category: string, rest: object) => api.mutate('moveCategory', { category: ref(category), ...rest }, ENDS);
const roots = async () => keysOf((await api.data('{ rootCategories { nodes { key } } }')).rootCategories);
const pathOf = async (key: string) => keysOf((await api.category(key, 'path { key }')).path);
const parentsOf = async (key: string) => keysOf((await api.category(key, 'parents { nodes { key } }')).parents);

test('a category is found by id, key, path and node', async () => {
  const { id } = await api.category('a1', 'id');
  const query = `query ($id: ID!) {
    byId: category(id: $id) { key }
    byPath: category(path: ["root", "a", "a1"]) { key }
    node(id: $id) { __typename ... on Category { key } }
    noKey: category(key: "A1") { key }
    notFromRoot: category(path: ["a", "a1"]) { key }
    skipsLevel: category(path: ["root", "a1"]) { key }
  }`;
  expect(await api.data(query, { id })).toEqual({
    byId: { key: 'a1' },
    byPath: { key: 'a1' },
    node: { __typename: 'Category', key: 'a1' },
    noKey: null,
    notFromRoot: null,
    skipsLevel: null,
  });
});

test('a path look-up tries every sibling of the same name', async () => {
  await api.mutate('createCategory', { name: 'a', parent: ref('root'), children: [{ key: 'twin', name: 'only' }] });
  expect(await api.data('{ category(path: ["root", "a", "only"]) { key } }')).toEqual({ category: { key: 'twin' } });
});

test('the primary parent is the first one linked, or the next when that link goes', async () => {
  await addParent('a1', 'other');
  await addParent('a1', 'b');
  expect(await pathOf('a1')).toEqual(['root', 'a', 'a1']);

  expect(await api.mutate('removeCategoryParent', { category: ref('a1'), parent: ref('a') }, ENDS)).toEqual({
    category: ref('a1'),
    oldParent: ref('a'),
    newParent: null,
  });
  expect(await api.category('a1', 'parent { key } depth')).toEqual({ parent: ref('other'), depth: 1 });

  await addParent('a1', 'c', { primary: true });
  expect(await parentsOf('a1')).toEqual(['c', 'other', 'b']);
});

test('a move replaces one link and keeps its rank', async () => {
  await addParent('a1', 'other');
  expect(await move('a1', { from: ref('other'), to: ref('b'), position: { index: 0 } })).toEqual({
    category: ref('a1'),
    oldParent: ref('other'),
    newParent: ref('b'),
  });
  await move('a1', { to: ref('c') });
  expect(await parentsOf('a1')).toEqual(['c', 'b']);
  expect(await api.childKeys('b')).toEqual(['a1', 'b1']);
  expect(codeOf(await api.attempt('moveCategory', { category: ref('a1'), to: ref('b') }))).toBe('ALREADY_LINKED');
});

test('to: null drops every parent, and roots have an order', async () => {
  await addParent('a1', 'b');
  await move('a1', { to: null, position: { before: ref('other') } });
  expect(await parentsOf('a1')).toEqual([]);
  expect(await roots()).toEqual(['root', 'a1', 'other']);
  await move('other', { position: { index: 0 } });
  await addParent('a1', 'c');
  expect(await roots()).toEqual(['other', 'root']);
});

test.each([
  ['a', { index: 1 }, 'bac'],
  ['a', { index: 2 }, 'bca'],
  ['a', { index: 99 }, 'bca'],
  ['c', { index: 0 }, 'cab'],
  ['b', { index: 1 }, 'abc'],
  ['a', { after: ref('b') }, 'bac'],
  ['c', { before: ref('b') }, 'acb'],
  ['b', { after: ref('a') }, 'abc'],
  ['a', {}, 'bca'],
])('without `to`, %s moves to %j among its siblings', async (key, position, order) => {
  await move(key, { position });
  expect((await api.childKeys('root')).join('')).toBe(order);
});

test('thousands of inserts into one gap keep their order', async () => {
  // Alternating sides halves the gap each time and never lands on a round number: the worst case.
  const left: string[] = [];
  const right: string[] = [];
  for (const batch of range(40)) {
    const fields = range(50).map((index) => {
      const key = `n${batch}_${index}`;
      const after = left.at(-1) ?? 'a1';
      (index % 2 ? left : right).push(key);
      return `${key}: createCategory(input: { key: "${key}", name: "n", parent: { key: "a" },
        position: { after: { key: "${after}" } } }) { __typename }`;
    });
    await api.data(`mutation @atomic { ${fields.join('\n')} }`);
  }
  const { children } = await api.category('a', 'children(first: 10000) { nodes { key } }');
  expect(keysOf(children)).toEqual(['a1', ...left, ...right.reverse(), 'a2']);
});

describe('deleting', () => {
  async function remove(key: string, strategy?: string) {
    const { categories } = await api.data('{ categories { nodes { id key } } }');
    const payload = await api.mutate('deleteCategory', { category: ref(key), strategy }, 'deletedIds parents { key }');
    const deleted = payload.deletedIds.map((id) => categories.nodes.find((node) => node.id === id).key);
    return { deleted: deleted.sort(), parents: keysOf(payload.parents) };
  }

  test('a leaf goes by default', async () => {
    expect(await remove('a1')).toEqual({ deleted: ['a1'], parents: ['a'] });
    expect(await api.category('a1', 'key')).toBeNull();
  });

  test('PROMOTE puts the children in its place, under each parent and once', async () => {
    await addParent('a', 'other');
    await addParent('a2', 'other', { position: { index: 0 } });
    expect(await remove('a', 'PROMOTE')).toEqual({ deleted: ['a'], parents: ['root', 'other'] });
    expect(await api.childKeys('root')).toEqual(['a1', 'a2', 'b', 'c']);
    expect(await api.childKeys('other')).toEqual(['a2', 'a1']);
    expect(await pathOf('a1')).toEqual(['root', 'a1']);
  });

  test('PROMOTE of a root makes roots only of children with no other parent', async () => {
    await addParent('b', 'other');
    await remove('root', 'PROMOTE');
    expect(await roots()).toEqual(['a', 'c', 'other']);
  });

  test('DETACH only unlinks', async () => {
    await addParent('a2', 'b');
    await remove('a', 'DETACH');
    expect(await roots()).toEqual(['root', 'other', 'a1']);
    expect(await parentsOf('a2')).toEqual(['b']);
  });

  test('CASCADE spares what has a parent outside, and all below that', async () => {
    await addParent('a', 'other');
    await addParent('b1', 'c');
    await addParent('a1', 'b');
    expect(await api.category('root', 'cascadeCount')).toEqual({ cascadeCount: 4 });
    expect(await remove('root', 'CASCADE')).toEqual({ deleted: ['b', 'b1', 'c', 'root'], parents: [] });
    expect(await pathOf('a1')).toEqual(['other', 'a', 'a1']);
  });
});

describe('copyCategory', () => {
  const NAMES = 'children { nodes { key name children { nodes { name } } } }';

  test('copies order, attributes and inner links, but no keys, outer links or items', async () => {
    await api.mutate('updateCategory', { category: ref('a1'), attributes: { colour: 'red' } });
    await api.mutate('createItem', { name: 'item', categories: [ref('a1')] });
    await move('a2', { position: { index: 0 } });
    await addParent('a1', 'b', { primary: true });
    await addParent('a1', 'other');

    const { category, newParent, copies } = await api.mutate(
      'copyCategory',
      { category: ref('root'), to: ref('other'), position: { index: 0 } },
      `category { ${NAMES} } newParent { children { nodes { key name } } } copies { from to }`,
    );
    const named = (...names) => ({ nodes: names.map((name) => ({ name })) });
    expect(category.children.nodes).toEqual([
      { key: null, name: 'a', children: named('a2', 'a1') },
      { key: null, name: 'b', children: named('b1', 'a1') },
      { key: null, name: 'c', children: named() },
    ]);
    expect(newParent.children.nodes).toEqual([
      { key: null, name: 'root' },
      { key: 'a1', name: 'a1' },
    ]);

    const { id } = await api.category('a1', 'id');
    expect(copies).toHaveLength(7);
    const copy = await api.data(
      'query ($id: ID) { category(id: $id) { attributes version items { totalCount } parents { nodes { name } } } }',
      { id: copies.find(({ from }) => from === id).to },
    );
    expect(copy.category).toEqual({
      attributes: { colour: 'red' },
      version: 1,
      items: { totalCount: 0 },
      parents: named('b', 'a'),
    });
  });

  test("copies once into the source's own subtree", async () => {
    const { copies } = await api.mutate('copyCategory', { category: ref('a'), to: ref('a1') }, 'copies { to }');
    expect(copies).toHaveLength(3);
    expect((await api.category('a1', NAMES)).children.nodes).toEqual([
      { key: null, name: 'a', children: { nodes: [{ name: 'a1' }, { name: 'a2' }] } },
    ]);
  });
});

test('an update keeps what is left out, clears by null and merges attributes', async () => {
  const FIELDS = 'category { id key name attributes version createdAt updatedAt }';
  const first = { category: ref('c'), attributes: { size: { w: 1, h: 2 }, tags: [1, 2], old: true } };
  const { category: before } = await api.mutate('updateCategory', first, FIELDS);
  const attributes = { size: { h: null, d: { x: 1, y: null } }, tags: [null], old: null };
  const { category: after } = await api.mutate(
    'updateCategory',
    { category: ref('c'), key: null, attributes, expectedVersion: 2 },
    FIELDS,
  );
  expect(after).toEqual({
    ...before,
    key: null,
    version: 3,
    attributes: { size: { w: 1, d: { x: 1 } }, tags: [null] },
    updatedAt: expect.any(String),
  });
  expect(Date.parse(after.updatedAt)).toBeGreaterThan(Date.parse(after.createdAt));
  const cleared = await api.mutate('updateCategory', { category: { id: after.id }, attributes: null }, FIELDS);
  expect(cleared.category.attributes).toEqual({});
});

test.each([`'); drop table stemma_category; --`, '{"a",NULL}\\', '$1 ? :name', 'NULL', '007', 'Ünï 🌳 木'])(
  'the text %s stays text',
  async (text) => {
    const attributes = { [text]: text };
    await api.mutate('createCategory', { key: text, name: text, attributes, children: [{ name: text }] });
    const query = `query ($text: String!, $attributes: JSONObject) {
      category(path: [$text, $text]) { parent { key name attributes } }
      categories(filter: { name: $text, attributes: $attributes }) { nodes { key } }
    }`;
    expect(await api.data(query, { text, attributes })).toEqual({
      category: { parent: { key: text, name: text, attributes } },
      categories: { nodes: [ref(text)] },
    });
  },
);
