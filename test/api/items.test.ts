import { keysOf, ref, refs, useApi } from './support/api';
import { idOf } from './support/load';
import { PAGE_INFO, pageBackwards, pageForwards } from './support/paging';

const api = useApi();
beforeEach(() => api.clear());

const createItem = (key: string, rest = {}) =>
  api.mutate('createItem', { key, name: key, ...rest }, 'categories { key } neighbors { key }');

describe('items in categories', () => {
  beforeEach(async () => {
    await api.createTree({ root: { left: { deep: {} }, right: {} }, other: {} });
    await api.mutate('addCategoryParent', { category: ref('deep'), parent: ref('right') });
    await createItem('everywhere', { categories: refs('root', 'left', 'right', 'deep') });
    await createItem('low', { categories: refs('deep') });
    await createItem('outside', { categories: refs('other') });
    await createItem('high', { categories: refs('root') });
  });

  test('`deep` pages through a subtree with each item once', async () => {
    const read = async (args) =>
      (await api.category('root', `items(deep: true, ${args}) { totalCount nodes { key } ${PAGE_INFO} }`)).items;
    for (const pages of [await pageForwards(read, 1), await pageBackwards(read, 2)]) {
      expect(pages.flatMap(keysOf)).toEqual(['everywhere', 'low', 'high']);
      expect(pages[1].totalCount).toBe(3);
    }
    expect(await api.category('root', 'items { nodes { key } }')).toEqual({
      items: { nodes: refs('everywhere', 'high') },
    });
  });

  test('categorizeItem carries the categories on both sides of the change', async () => {
    const input = { item: ref('low'), add: refs('other'), remove: refs('deep') };
    const { item, categories } = await api.mutate(
      'categorizeItem',
      input,
      'item { categories { nodes { key } } } categories { key items { totalCount } }',
    );
    expect(keysOf(item.categories)).toEqual(['other']);
    expect(Object.fromEntries(categories.map(({ key, items }) => [key, items.totalCount]))).toEqual({
      other: 2,
      deep: 1,
    });
  });

  test('deleting a category never deletes an item', async () => {
    await api.mutate('deleteCategory', { category: ref('root'), strategy: 'CASCADE' });
    const { items } = await api.data('{ items { nodes { categories { totalCount } } } }');
    expect(items.nodes.map((item) => item.categories.totalCount)).toEqual([0, 0, 1, 0]);
  });
});

describe('a series', () => {
  beforeEach(async () => {
    for (const [key, previous] of ['a', 'ba', 'cb', 'dc', 'x', 'yx']) {
      await createItem(key, { previous: previous && ref(previous) });
    }
  });

  /** Every series, after checking that `previous`, `next` and `series` agree for each part. */
  async function allSeries() {
    const { items } = await api.data(
      '{ items { nodes { key previous { key } next { key } series { nodes { key } } } } }',
    );
    for (const { key, previous, next, series } of items.nodes) {
      const keys = keysOf(series);
      expect([previous?.key, next?.key]).toEqual([keys[keys.indexOf(key) - 1], keys[keys.indexOf(key) + 1]]);
    }
    return [...new Set(items.nodes.map((item) => keysOf(item.series).join('')))].sort();
  }

  test('a new part goes right after `previous`', async () => {
    expect(keysOf((await createItem('n', { previous: ref('b') })).neighbors).sort()).toEqual(['b', 'c']);
    expect(await allSeries()).toEqual(['abncd', 'xy']);
  });

  test.each([
    ['a', 'bcd', 'b'],
    ['b', 'acd', 'ac'],
    ['d', 'abc', 'c'],
  ])('deleting %s closes the gap', async (key, rest, neighbors) => {
    const payload = await api.mutate('deleteItem', { item: ref(key) }, 'neighbors { key }');
    expect(keysOf(payload.neighbors).sort().join('')).toBe(neighbors);
    expect(await allSeries()).toEqual([rest, 'xy']);
  });

  test.each([
    ['b', 'c', ['acbd', 'xy']],
    ['a', 'd', ['bcda', 'xy']],
    ['d', 'a', ['adbc', 'xy']],
    ['b', 'a', ['abcd', 'xy']],
    ['b', 'x', ['acd', 'xby']],
    ['b', null, ['acd', 'b', 'xy']],
    ['a', null, ['a', 'bcd', 'xy']],
  ])('moving %s after %s closes the gap', async (key, previous, expected) => {
    await api.mutate('moveItem', { item: ref(key), previous: previous && ref(previous) });
    expect(await allSeries()).toEqual(expected);
  });

  test('plain SQL cannot fork it', async () => {
    const fork = `update stemma_item set previous_id = ${idOf('item', 'a')} where key = 'x'`;
    await expect(api.sql(fork)).rejects.toMatchObject({ code: '23505' });
  });
});
