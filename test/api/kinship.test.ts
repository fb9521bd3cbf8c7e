import { codeOf, keysOf, range, ref, refs, useApi } from './support/api';
import { idOf, loadPeople } from './support/load';
import { PAGE_INFO, pageBackwards, pageForwards } from './support/paging';

const api = useApi();
beforeEach(() => api.clear());

const family = (parentsOf: Record<string, string>) => {
  const keys = new Set(Object.entries(parentsOf).flatMap(([key, parents]) => [...parents.split(' '), key]));
  return loadPeople(
    api.sql,
    [...keys].map((key) => ({ key, parents: parentsOf[key]?.split(' ') ?? [] })),
  );
};
/** `${name}1` to `${name}${length}`, each the child of the one before. */
const line = (name: string, parents: string, length: number) =>
  Object.fromEntries(range(length).map((index) => [`${name}${index + 1}`, index ? `${name}${index}` : parents]));
const kinship = async (of: string, to: string, more = '') =>
  (await api.data(`{ kinship(of: { key: "${of}" }, to: { key: "${to}" } ${more}) { name up down ancestors { key } } }`))
    .kinship;
const addParent = (child: string, parent: string, kind: string) =>
  api.mutate('addParents', { person: ref(child), parents: refs(parent), kind });

describe('kinship', () => {
  test('names each relation', async () => {
    await family({ ...line('a', 'ma pa', 25), ...line('b', 'ma pa', 25), ...line('h', 'ma other', 3) });
    const names = {
      'a1 a1': 'self',
      'ma a1': 'parent',
      'a1 ma': 'child',
      'ma a2': 'grandparent',
      'a3 ma': 'great-grandchild',
      'ma a4': 'great-great-grandparent',
      'a1 b1': 'sibling',
      'a1 h1': 'half-sibling',
      'a1 b2': 'aunt or uncle',
      'b2 a1': 'niece or nephew',
      'a1 b3': 'great-aunt or great-uncle',
      'b4 a1': 'great-great-niece or great-great-nephew',
      'h1 a2': 'half-aunt or half-uncle',
      'h3 a1': 'half-great-niece or half-great-nephew',
      'a2 b2': 'first cousin',
      'a3 b4': 'second cousin once removed',
      'a4 b2': 'first cousin twice removed',
      'a4 b7': 'third cousin three times removed',
      'a23 b23': '22nd cousin',
      'a2 b25': 'first cousin 23 times removed',
      'ma pa': undefined,
    };
    const found = {};
    for (const pair of Object.keys(names))
      found[pair] = (await kinship(...(pair.split(' ') as [string, string])))?.name;
    expect(found).toEqual(names);
    expect(await kinship('a3', 'b4')).toMatchObject({ up: 3, down: 4, ancestors: refs('ma', 'pa') });
  });

  test('takes the nearest of several lines, and tells half from full by the line that it takes', async () => {
    // Two cousins marry. And x is a half-sibling of both of z's parents, which gives two ancestors but no full line.
    await family({ a: 'ma pa', b: 'ma pa', c: 'a', d: 'b', e: 'c d', x: 'p q', y1: 'p r', y2: 'q s', z: 'y1 y2' });
    expect(await kinship('c', 'e')).toEqual({ name: 'parent', up: 0, down: 1, ancestors: refs('c') });
    expect(await kinship('a', 'e')).toEqual({ name: 'grandparent', up: 0, down: 2, ancestors: refs('a') });
    expect(await kinship('x', 'z')).toMatchObject({ name: 'half-aunt or half-uncle', ancestors: refs('p', 'q') });
  });

  test('keeps to birth links unless told otherwise, and ends on a loop', async () => {
    await family({ child: 'ma', ma: 'gran', other: 'step' });
    await addParent('child', 'step', 'STEP');
    expect(await kinship('step', 'child')).toBeNull();
    expect((await kinship('step', 'child', 'kinds: [BIRTH, STEP]')).name).toBe('parent');
    expect((await kinship('step', 'child', 'kinds: null')).name).toBe('parent');
    expect(await kinship('ma', 'child', 'kinds: []')).toBeNull();
    await api.withoutGuards(`insert into stemma_parent_link (parent_id, child_id, position)
      values (${idOf('person', 'child')}, ${idOf('person', 'gran')}, 1)`);
    expect((await kinship('ma', 'child')).name).toBe('parent');
    expect(await kinship('ma', 'other')).toBeNull();
  });
});

test("a sibling's edge tells how the two are siblings", async () => {
  await family({ me: 'ma pa', full: 'ma pa', half: 'ma x', step: 'y', adopted: 'z' });
  await addParent('step', 'pa', 'STEP');
  await addParent('half', 'pa', 'STEP');
  await addParent('adopted', 'ma', 'ADOPTIVE');
  const { siblings, parents } = await api.person(
    'me',
    'siblings { edges { siblingKind node { key } } } parents { edges { siblingKind } }',
  );
  expect(siblings.edges.map((edge) => `${edge.node.key} ${edge.siblingKind}`)).toEqual([
    'full FULL',
    'half HALF',
    'adopted ADOPTIVE',
    'step STEP',
  ]);
  expect(parents.edges[0].siblingKind).toBeNull();
});

describe("a parent's children", () => {
  beforeEach(() => family({ a: 'ma pa', b: 'ma pa', c: 'ma pa', d: 'ma pa' }));
  const listed = async (key: string, field: string) =>
    (await api.person(key, `list: ${field} { nodes { key } ${PAGE_INFO} }`)).list;
  const move = (parent: string, child: string, position: object) =>
    api.attempt('moveChild', { parent: ref(parent), child: ref(child), position });

  test('are placed by moveChild, for that parent alone, and siblings follow', async () => {
    expect(codeOf(await move('ma', 'd', { before: ref('b') }))).toBe('OK');
    expect(keysOf(await listed('ma', 'children'))).toEqual(['a', 'd', 'b', 'c']);
    expect(keysOf(await listed('pa', 'children'))).toEqual(['a', 'b', 'c', 'd']);
    expect(keysOf(await listed('a', 'siblings'))).toEqual(['d', 'b', 'c']);
    expect(codeOf(await move('a', 'b', { index: 0 }))).toBe('NOT_FOUND');
    expect(codeOf(await move('ma', 'b', { after: ref('pa') }))).toBe('BAD_USER_INPUT');
  });

  test('go on oldest first from a cursor that was given out before they had an order', async () => {
    await move('ma', 'd', { index: 0 });
    const [{ id }] = await api.sql(`select ${idOf('person', 'b')} as id`);
    const old = Buffer.from(JSON.stringify(['siblings', id])).toString('base64url');
    const page = await listed('a', `siblings(first: 1, after: "${old}")`);
    const rest = await listed('a', `siblings(after: "${page.pageInfo.endCursor}")`);
    expect([keysOf(page), keysOf(rest)]).toEqual([['c'], ['d']]);
  });
});

describe('all links together', () => {
  beforeEach(async () => {
    await family({ me: 'ma', son: 'me', boss: 'far', fan: 'far', temp: 'far' });
    await api.mutate('setManager', { person: ref('me'), manager: ref('boss') });
    await api.mutate('setManager', { person: ref('temp'), manager: ref('me') });
    await api.connect('fan', 'me', 'FOLLOWS');
    await api.connect('me', 'boss');
  });

  test('relations page from either end', async () => {
    const read = async (paging: string) =>
      (await api.person('me', `relations(${paging}) { edges { label node { key } } ${PAGE_INFO} }`)).relations;
    for (const pages of [await pageForwards(read, 2), await pageBackwards(read, 1)]) {
      expect(pages.flatMap((page) => page.edges).map((edge) => `${edge.label} ${edge.node.key}`)).toEqual([
        'PARENT ma',
        'CHILD son',
        'MANAGER boss',
        'REPORT temp',
        'FRIEND boss',
        'FOLLOWED_BY fan',
      ]);
    }
  });

  test('a path says what each person is to the one before', async () => {
    const path = async (more: string) =>
      (
        await api.data(`{ personPath(from: { key: "ma" }, to: { key: "fan" } ${more}) { label person { key } } }`)
      ).personPath?.map((step) => `${step.label} ${step.person.key}`);
    expect(await path('')).toEqual(['null ma', 'CHILD me', 'FOLLOWS fan']);
    expect((await path('via: [FAMILY_TREE, ORG_CHART]')).slice(3)).toEqual(['PARENT far', 'CHILD fan']);
    expect(await path('via: [FAMILY_TREE]')).toBeUndefined();
    expect(await path('maxDepth: 1')).toBeUndefined();
  });

  test('deleting a person can hand their reports to their own manager', async () => {
    await api.mutate('deletePerson', { person: ref('me'), promoteReports: true });
    expect(await api.person('temp', 'manager { key }')).toEqual({ manager: ref('boss') });
    expect(await api.person('son', 'parents { totalCount }')).toEqual({ parents: { totalCount: 0 } });
    await api.mutate('deletePerson', { person: ref('boss'), promoteReports: true });
    expect(await api.person('temp', 'manager { key }')).toEqual({ manager: null });
  });
});
