import { keysOf, ref, refs, useApi } from './support/api';
import { idOf } from './support/load';

const api = useApi();
const problems = async () => (await api.runtime().check()).map((problem) => problem.message);
const naming = (...names: string[]) => expect.stringMatching(names.map((name) => `(?=.*${name})`).join(''));
const CHAIN = ['first', 'second', 'third'];
const [first, second, third] = refs(...CHAIN);

beforeEach(async () => {
  await api.clear();
  await api.createTree({ first: { second: { third: {} } } });
  for (const [index, key] of CHAIN.entries()) {
    const above = index ? ref(CHAIN[index - 1]) : undefined;
    await api.mutate('createPerson', { key, name: key, manager: above, parents: above && [above] });
    await api.mutate('createItem', { key, name: key, previous: above, categories: refs(key) });
  }
  await api.connect('first', 'second');
});

test('sound data has no problems', async () => expect(await problems()).toEqual([]));

describe.each([
  {
    hierarchy: 'categories',
    root: 'category',
    plant: `update stemma_category_link set parent_id = ${idOf('category', 'third')} where parent_id is null`,
    walks: ['ancestors', 'descendants'],
    others: `depth path { key } cascadeCount items(deep: true) { totalCount } isAncestorOf(category: { key: "third" })
      found: descendants(filter: { name: "thi" }) { totalCount }`,
    mend: ['removeCategoryParent', { category: first, parent: third }],
  },
  {
    hierarchy: 'the family',
    root: 'person',
    plant: `insert into stemma_parent_link (parent_id, child_id, position) values (${idOf('person', 'third')}, ${idOf('person', 'first')}, 1)`,
    walks: ['ancestors', 'descendants'],
    others: 'isAncestorOf(person: { key: "third" })',
    mend: ['removeParent', { person: first, parent: third }],
  },
  {
    hierarchy: 'the reporting tree',
    root: 'person',
    plant: `update stemma_person set manager_id = ${idOf('person', 'third')} where key = 'first'`,
    walks: ['allManagers', 'allReports'],
    others: 'manager { key }',
    mend: ['setManager', { person: first, manager: null }],
  },
  {
    hierarchy: 'a series',
    root: 'item',
    plant: `update stemma_item set previous_id = ${idOf('item', 'third')} where key = 'first'`,
    walks: [],
    others: 'series { totalCount nodes { key } }',
    mend: ['moveItem', { item: second, previous: null }],
  },
])('a loop planted in $hierarchy', ({ root, plant, walks, others, mend }) => {
  beforeEach(() => api.withoutGuards(plant));

  test('lets reads end, listing each record once', async () => {
    for (const walk of walks) {
      const { list } = await api.read(root, 'first', `list: ${walk} { totalCount nodes { key } }`);
      expect([list.totalCount, keysOf(list).sort()]).toEqual([2, ['second', 'third']]);
    }
    const { series } = await api.read(root, 'first', others);
    if (series) expect(keysOf(series).sort()).toEqual(CHAIN);
    const common =
      'query ($of: [Ref!]!) { commonCategoryAncestors(of: $of) { key } commonPersonAncestors(of: $of) { key } }';
    expect((await api.request(common, { of: [first, second] })).errors).toBeUndefined();
  });

  test('is named by the check, and can be removed through the API', async () => {
    expect(await problems()).toEqual([naming(...CHAIN)]);
    await api.mutate(mend[0] as string, mend[1] as object);
    expect(await problems()).toEqual([]);
  });
});

test.each([
  [
    'a third birth parent',
    `insert into stemma_person (key, name) values ('extra', 'extra');
     insert into stemma_parent_link (parent_id, child_id, position)
     select id, ${idOf('person', 'third')}, 9 from stemma_person where key in ('first', 'extra')`,
    /third/,
  ],
  ['a root without a place among the roots', 'delete from stemma_category_link where parent_id is null', /first/],
  [
    'a root that has a parent',
    `insert into stemma_category_link (child_id, position) values (${idOf('category', 'third')}, 99)`,
    /third/,
  ],
  ['a link to a missing record', `delete from stemma_category where key = 'third'`, /missing|not exist/],
  ['a relationship at odds with its type', 'update stemma_relationship set is_symmetric = false', /FRIEND/],
  [
    'attributes that do not meet their schema',
    `insert into stemma_relationship_type (name, attributes_schema) values ('PAID', '{"required": ["amount"]}');
     update stemma_relationship set is_symmetric = false, type_id = (select max(id) from stemma_relationship_type)`,
    /amount/,
  ],
])('the check names %s', async (_, damage, message) => {
  await api.withoutGuards(damage);
  expect(await problems()).toContainEqual(expect.stringMatching(message));
});

test('siblings keep their own ancestors when one of them is in a loop', async () => {
  await api.mutate('createCategory', { key: 'beside', name: 'beside', parent: first });
  await api.withoutGuards(
    `update stemma_category_link set parent_id = ${idOf('category', 'third')} where parent_id is null`,
  );
  const { children } = await api.category('first', 'children { nodes { ancestors { totalCount nodes { key } } } }');
  expect(children.nodes.map(({ ancestors }) => [ancestors.totalCount, ...keysOf(ancestors)])).toEqual([
    [2, 'first', 'third'],
    [3, 'first', 'third', 'second'],
  ]);
});
