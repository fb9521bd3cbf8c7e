import { codeOf, keysOf, range, ref, refs, useApi } from './support/api';
import { copyFamilyToManagers, loadCategories, loadPeople } from './support/load';

const api = useApi();
const distances = (connection) => connection.edges.map((edge) => [edge.node.key, edge.distance]);
const EDGES = 'edges { distance node { key } }';

describe('a chain 10,000 deep', () => {
  const keys = range(10_001).map((depth) => `c${depth}`);
  const [top, bottom] = [keys[0], keys[10_000]];
  const downwards = keys.map((key, depth) => [key, depth]).slice(1);
  const upwards = keys
    .toReversed()
    .map((key, height) => [key, height])
    .slice(1);

  beforeAll(async () => {
    const rows = keys.map((key, depth) => ({ key, parents: depth ? [keys[depth - 1]] : [] }));
    await loadCategories(api.sql, rows);
    await loadPeople(api.sql, rows);
    await copyFamilyToManagers(api.sql, 'c');
  });

  test.each([
    ['category', 'descendants', 'ancestors'],
    ['person', 'descendants', 'ancestors'],
    ['person', 'allReports', 'allManagers'],
  ])('%s %s and %s reach the far end', async (root, down, up) => {
    const below = await api.read(root, top, `walk: ${down}(first: 10000) { totalCount ${EDGES} }`);
    const above = await api.read(root, bottom, `walk: ${up}(first: 10000) { totalCount ${EDGES} }`);
    expect(distances(below.walk)).toEqual(downwards);
    expect(distances(above.walk)).toEqual(upwards);
    expect([below.walk.totalCount, above.walk.totalCount]).toEqual([10_000, 10_000]);
  });

  test('path, depth and graph questions reach it too', async () => {
    const { path, depth } = await api.category(bottom, 'depth path { key }');
    expect([depth, keysOf(path)]).toEqual([10_000, keys]);
    expect(
      await api.data(`{
        category(key: "${top}") { isAncestorOf(category: { key: "${bottom}" }) }
        commonCategoryAncestors(of: [{ key: "${bottom}" }, { key: "c9000" }]) { key }
      }`),
    ).toEqual({ category: { isAncestorOf: true }, commonCategoryAncestors: [{ key: 'c9000' }] });
  });

  test('it refuses a loop through all of it', async () => {
    const response = await api.attempt('moveCategory', { category: ref(top), to: ref(bottom) });
    expect(codeOf(response)).toBe('CYCLE');
    expect(response.errors[0].extensions.cycle).toHaveLength(10_001);
    expect(response.errors[0].message.length).toBeLessThan(2000);
  });

  test('it takes a move, and a delete of all that was moved', async () => {
    await api.mutate('moveCategory', { category: ref('c5000'), to: ref('c10') });
    expect(await api.category(bottom, 'depth')).toEqual({ depth: 5011 });
    await api.mutate('setManager', { person: ref('c5000'), manager: ref('c10') });
    expect(await api.person(bottom, 'allManagers { totalCount }')).toEqual({ allManagers: { totalCount: 5011 } });

    const input = { category: ref('c5000'), strategy: 'CASCADE' };
    expect((await api.mutate('deleteCategory', input, 'deletedIds')).deletedIds).toHaveLength(5001);
  });
});

describe('a ladder of 60 diamonds, which has 2^60 paths', () => {
  const rows = [
    { key: 'joint0', parents: [] },
    ...range(60).flatMap((step) => [
      { key: `left${step}`, parents: [`joint${step}`] },
      { key: `right${step}`, parents: [`joint${step}`] },
      { key: `joint${step + 1}`, parents: [`left${step}`, `right${step}`] },
    ]),
  ];
  beforeAll(async () => {
    await loadCategories(api.sql, rows);
    await loadPeople(api.sql, rows);
  });

  test.each(['category', 'person'])('a %s walk lists each record once', async (root) => {
    const below = await api.read(root, 'joint0', `descendants(first: 1000) { totalCount ${EDGES} }`);
    const above = await api.read(root, 'joint60', `ancestors(last: 1) { totalCount ${EDGES} }`);
    expect(distances(below.descendants)).toEqual(
      range(60).flatMap((step) => [
        [`left${step}`, 2 * step + 1],
        [`right${step}`, 2 * step + 1],
        [`joint${step + 1}`, 2 * step + 2],
      ]),
    );
    expect(distances(above.ancestors)).toEqual([['joint0', 120]]);
    expect([below.descendants.totalCount, above.ancestors.totalCount]).toEqual([180, 180]);
  });

  test('graph questions end', async () => {
    const query = `query ($of: [Ref!]!) {
      commonCategoryAncestors(of: $of) { key }
      commonPersonAncestors(of: $of) { key }
      category(key: "joint0") { isAncestorOf(category: { key: "joint60" }) items(deep: true) { totalCount } }
    }`;
    expect(await api.data(query, { of: refs('left59', 'right59') })).toEqual({
      commonCategoryAncestors: [{ key: 'joint59' }],
      commonPersonAncestors: [{ key: 'joint59' }],
      category: { isAncestorOf: true, items: { totalCount: 0 } },
    });
  });

  test('it refuses a loop, and takes a move, a copy and a delete', async () => {
    expect(codeOf(await api.attempt('moveCategory', { category: ref('joint0'), to: ref('joint60') }))).toBe('CYCLE');
    expect(codeOf(await api.attempt('addParents', { person: ref('joint0'), parents: refs('joint60') }))).toBe('CYCLE');

    await api.createTree({ outside: {} });
    await api.mutate('moveCategory', { category: ref('joint0'), to: ref('outside') });
    expect(await api.category('joint60', 'depth')).toEqual({ depth: 121 });

    const { copies } = await api.mutate(
      'copyCategory',
      { category: ref('joint0'), to: ref('joint60') },
      'copies { to }',
    );
    expect(copies).toHaveLength(181);
    const { deletedIds } = await api.mutate(
      'deleteCategory',
      { category: ref('joint0'), strategy: 'CASCADE' },
      'deletedIds',
    );
    expect(deletedIds).toHaveLength(362);
  });
});
