import { codeOf, keysOf, range, ref, useApi } from './support/api';
import { fullTree, idOf, loadCategories } from './support/load';
import { PAGE_INFO, pageForwards } from './support/paging';

const api = useApi({ trace: true });

const EDGES = `edges { cursor depth node { key } } ${PAGE_INFO}`;
const lines = (edges): string[] => edges.map(({ depth, node }) => `${depth} ${node.key}`);
const outline = async (key: string, args = 'first: 100') =>
  (await api.category(key, `outline(${args}) { ${EDGES} }`)).outline;
const readAll = async (key: string, size: number, more = '') =>
  (await pageForwards((paging) => outline(key, `${paging} ${more}`), size)).flatMap((page) => page.edges);
const BY_NAME = 'sort: [{ field: NAME, descending: true }]';

describe('on a small tree', () => {
  beforeEach(async () => {
    await api.clear();
    await api.createTree({ top: { a: { a1: { deep: {} }, a2: {} }, b: { b1: {} }, c: {} }, other: {} });
  });
  const cursorOf = async (key: string) => (await outline('top')).edges.find(({ node }) => node.key === key).cursor;
  const attempt = (key: string, args: string) =>
    api.request(`{ category(key: "${key}") { outline(${args}) { ${EDGES} } } }`);

  test('a record with two parents stands under each, from any cursor', async () => {
    await api.mutate('addCategoryParent', { category: ref('a1'), parent: ref('b'), position: { index: 0 } });
    const expected = ['0 top', '1 a', '2 a1', '3 deep', '2 a2', '1 b', '2 a1', '3 deep', '2 b1', '1 c'];
    for (const size of [1, 100]) expect(lines(await readAll('top', size))).toEqual(expected);
    const sorted = ['0 top', '1 c', '1 b', '2 b1', '2 a1', '3 deep', '1 a', '2 a2', '2 a1', '3 deep'];
    for (const size of [1, 2, 100]) expect(lines(await readAll('top', size, BY_NAME))).toEqual(sorted);
  });

  test('a batch takes one statement, which reads only the selected columns', async () => {
    const { data, extensions } = await api.request('{ categories { nodes { outline(first: 2) { nodes { key } } } } }');
    expect(keysOf(data.categories.nodes[0].outline)).toEqual(['top', 'a']);
    expect(extensions.sql).toHaveLength(2);
    expect(JSON.stringify(extensions.sql[1])).not.toMatch(/attributes|created_at/);
  });

  test.each([
    ['deleted', 'deleteCategory', { strategy: 'CASCADE' }, ['2 a2', '1 b', '2 b1', '1 c']],
    ['replaced by its children', 'deleteCategory', { strategy: 'PROMOTE' }, ['2 deep', '2 a2', '1 b', '2 b1', '1 c']],
    ['moved away', 'moveCategory', { to: ref('other') }, ['2 a2', '1 b', '2 b1', '1 c']],
    ['moved later', 'moveCategory', {}, ['2 a2', '2 a1', '3 deep', '1 b', '2 b1', '1 c']],
  ])('a cursor stays good when its entry is %s', async (_, mutation, input, rest) => {
    const after = await cursorOf('a1');
    await api.mutate(mutation, { category: ref('a1'), ...input });
    expect(lines((await outline('top', `after: "${after}"`)).edges)).toEqual(rest);
  });

  test.each([
    ['moved away', 'moveCategory', { to: ref('b') }],
    ['moved among its siblings', 'moveCategory', {}],
    ['deleted', 'deleteCategory', { strategy: 'CASCADE' }],
  ])('a cursor is refused when a record above its entry is %s', async (_, mutation, input) => {
    const after = await cursorOf('deep');
    await api.mutate(mutation, { category: ref('a'), ...input });
    const { errors } = await attempt('top', `after: "${after}"`);
    expect(errors[0]).toMatchObject({
      message: expect.stringMatching(/has moved/),
      extensions: { code: 'BAD_USER_INPUT' },
    });
  });

  test('an outline of the past pages on, whatever has moved since', async () => {
    const [{ now }] = await api.sql('select clock_timestamp() as now from pg_sleep(0.01)');
    await api.sql('select pg_sleep(0.01)');
    await api.mutate('deleteCategory', { category: ref('a'), strategy: 'CASCADE' });
    const read = async (paging: string) =>
      (await api.data(`query @asOf(time: "${now.toISOString()}") { categoryOutline(${paging}) { ${EDGES} } }`))
        .categoryOutline;
    const edges = (await pageForwards(read, 4)).flatMap((page) => page.edges);
    expect(lines(edges)).toEqual(['0 top', '1 a', '2 a1', '3 deep', '2 a2', '1 b', '2 b1', '1 c', '0 other']);
  });

  test('bad arguments and foreign cursors are refused', async () => {
    const [top, deep] = [await cursorOf('top'), await cursorOf('deep')];
    const attempts = [
      attempt('a', `after: "${top}"`),
      attempt('a', `after: "${deep}"`),
      attempt('top', `after: "${deep}", ${BY_NAME}`),
      api.request(`{ categoryOutline(after: "${deep}") { nodes { key } } }`),
      ...['after: "x"', 'first: -1', 'maxDepth: -1'].map((args) => attempt('top', args)),
    ];
    expect((await Promise.all(attempts)).map(codeOf)).toEqual(Array(7).fill('BAD_USER_INPUT'));
    expect(await outline('top', 'first: 0')).toMatchObject({
      edges: [],
      pageInfo: { hasNextPage: true, endCursor: null },
    });
  });

  test('it ends on a loop, through its start or below it', async () => {
    await api.withoutGuards(`insert into stemma_category_link (parent_id, child_id, position) values
      (${idOf('category', 'deep')}, ${idOf('category', 'a')}, 1), (${idOf('category', 'a2')}, ${idOf('category', 'a2')}, 1),
      (${idOf('category', 'c')}, ${idOf('category', 'top')}, 1)`);
    for (const size of [1, 100]) {
      expect(lines(await readAll('top', size))).toEqual([
        '0 top',
        '1 a',
        '2 a1',
        '3 deep',
        '2 a2',
        '1 b',
        '2 b1',
        '1 c',
      ]);
      expect(lines(await readAll('a1', size, BY_NAME))).toEqual(['0 a1', '1 deep', '2 a', '3 a2']);
    }
    const { categoryOutline } = await api.data('{ categoryOutline { nodes { key } } }');
    expect(categoryOutline.nodes).toHaveLength(9);
  });
});

describe('on extreme shapes', () => {
  const DEPTH = 10_000;
  beforeAll(async () => {
    await api.clear();
    const rung = (level: number) => (level < 0 ? ['ladder'] : [`left${level}`, `right${level}`]);
    await loadCategories(api.sql, [
      { key: 'ladder', parents: [] },
      ...range(60).flatMap((level) => rung(level).map((key) => ({ key, parents: rung(level - 1) }))),
      ...range(DEPTH).map((level) => ({ key: `c${level}`, parents: level ? [`c${level - 1}`] : [] })),
      { key: 'after', parents: ['c0'] },
      ...fullTree('wide', 1200, 1),
      ...fullTree('under', 1100, 1).map((row) => (row.parents.length ? row : { ...row, parents: ['wide.1150'] })),
    ]);
  }, 120_000);

  test('it pages through a ladder of 2^60 paths', async () => {
    function* paths(key: string, depth: number) {
      yield `${depth} ${key}`;
      if (depth < 60) for (const side of ['left', 'right']) yield* paths(`${side}${depth}`, depth + 1);
    }
    const expected = paths('ladder', 0);
    let after = '';
    for (const _ of range(4)) {
      const { edges, pageInfo } = await outline('ladder', `first: 150 ${after}`);
      expect(lines(edges)).toEqual(range(150).map(() => expected.next().value));
      after = `after: "${pageInfo.endCursor}"`;
    }
  });

  test('a chain 10,000 deep fits in a page, with short cursors that lead on', async () => {
    const { edges } = await outline('c0', `first: ${DEPTH}`);
    expect(lines(edges)).toEqual(range(DEPTH).map((level) => `${level} c${level}`));
    expect(edges.at(-1).cursor.length).toBeLessThan(120);
    expect(lines((await outline('c0', `after: "${edges.at(-2).cursor}"`)).edges)).toEqual(['9999 c9999', '1 after']);
  });

  test('a sort holds among more siblings than are sorted at once', async () => {
    const numbered = (key: string, count: number, depth: number) =>
      range(count).map((index) => `${depth} ${key}.${count - 1 - index}`);
    const wide = numbered('wide', 1200, 1);
    const expected = ['0 wide', ...wide.slice(0, 50), '2 under', ...numbered('under', 1100, 3), ...wide.slice(50)];
    expect(lines(await readAll('wide', 10_000, BY_NAME))).toEqual(expected);
  });

  test('outlines count against the size of a response', async () => {
    // Each of the 50 outlines alone would fit.
    const ladder = `outline(first: 500) { nodes { ${range(100)
      .map((index) => `key${index}: key`)
      .join(' ')} } }`;
    const response = await api.request(`{ category(key: "ladder") { outline(first: 50) { nodes { ${ladder} } } } }`);
    expect(codeOf(response)).toBe('LIMIT_EXCEEDED');
  }, 120_000);
});
