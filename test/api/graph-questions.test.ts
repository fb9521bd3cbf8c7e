import { keysOf, ref, refs, useApi } from './support/api';
import { loadCategories, loadPeople } from './support/load';

const api = useApi();

describe.each([
  ['category', 'commonCategoryAncestors', loadCategories],
  ['person', 'commonPersonAncestors', loadPeople],
])('ancestry of a %s', (root, field, load) => {
  const parents = { top: [], a: ['top'], b: ['top'], x: ['a', 'b'], y: ['a', 'b'], z: ['a', 'top'], alone: [] };
  beforeAll(() =>
    load(
      api.sql,
      Object.entries(parents).map(([key, parents]) => ({ key, parents })),
    ),
  );

  test.each([
    ['x y', 'a b'],
    ['x y z', 'a'],
    ['z b', 'top'],
    ['x a', 'a'],
    ['x x', 'x'],
    ['x', 'x'],
    ['x alone', ''],
  ])('the lowest common ancestors of %s are "%s"', async (of, expected) => {
    const data = await api.data(`query ($of: [Ref!]!) { ${field}(of: $of) { key } }`, { of: refs(...of.split(' ')) });
    expect(keysOf(data[field]).join(' ')).toBe(expected);
  });

  test.each([
    ['top', 'x', true],
    ['b', 'x', true],
    ['x', 'top', false],
    ['b', 'z', false],
    ['x', 'x', false],
  ])('%s is an ancestor of %s: %s', async (upper, lower, isAncestorOf) => {
    expect(await api.read(root, upper, `isAncestorOf(${root}: { key: "${lower}" })`)).toEqual({ isAncestorOf });
  });
});

describe('connections', () => {
  beforeAll(async () => {
    await api.createPeople(...'12345678', 'hermit');
    for (const [from, to] of ['12', '32', '34', '45', '56', '67', '78']) await api.connect(from, to);
    for (const [from, to] of ['13', '35', '12']) await api.connect(from, to, 'FOLLOWS');
  });

  test.each([
    ['1', '5', '', '135'],
    ['5', '1', '', '531'],
    ['1', '5', 'types: ["FRIEND"]', '12345'],
    ['5', '1', 'direction: OUTGOING', '54321'],
    ['5', '1', 'direction: INCOMING', '531'],
    ['5', '1', 'types: ["FOLLOWS"], direction: OUTGOING', null],
    ['5', '1', 'types: ["FOLLOWED_BY"], direction: OUTGOING', '531'],
    ['1', '7', 'types: ["FRIEND"]', '1234567'],
    ['1', '8', 'types: ["FRIEND"]', null],
    ['1', '8', 'types: ["FRIEND"], maxDepth: 7', '12345678'],
    ['1', '5', 'maxDepth: 1', null],
    ['1', '1', '', '1'],
    ['1', 'hermit', 'maxDepth: 1000000', null],
  ])('the path from %s to %s (%s) is %s', async (from, to, args, expected) => {
    const { connectionPath: path } = await api.data(
      `query ($from: Ref!, $to: Ref!) {
        connectionPath(from: $from, to: $to, ${args}) { people { key } relationships { from { key } to { key } } }
      }`,
      { from: ref(from), to: ref(to) },
    );
    expect(path && keysOf(path.people).join('')).toBe(expected);
    if (!path) return;
    const steps = path.people.slice(1).map((person, index) => [person.key, path.people[index].key].sort());
    expect(path.relationships.map((step) => [step.from.key, step.to.key].sort())).toEqual(steps);
  });

  test.each([
    ['1 3', undefined, '2'],
    ['1 4', undefined, '3'],
    ['1 4', ['FRIEND'], ''],
    ['1 4 5', undefined, '3'],
    ['1 1', undefined, '23'],
    ['1 hermit', undefined, ''],
  ])('%s have in common, by %j: "%s"', async (of, types, expected) => {
    const { mutualConnections } = await api.data(
      'query ($of: [Ref!]!, $types: [String!]) { mutualConnections(of: $of, types: $types) { totalCount nodes { key } } }',
      { of: refs(...of.split(' ')), types },
    );
    expect(mutualConnections).toEqual({ totalCount: expected.length, nodes: refs(...expected) });
  });
});
