import { codeOf, keysOf, range, ref, useApi } from './support/api';
import { PAGE_INFO, pageBackwards, pageForwards } from './support/paging';

const api = useApi();
const ITEMS: [key: string, name: string, attributes?: object][] = [
  ['h8', 'Henry_VIII', { v: 10 }],
  ['cafe', 'Café', { v: 9.5 }],
  ['nfd', 'Cafe\u0301 noir', { v: 'b' }],
  ['ody', 'Οδυσσέας', { v: 'Ä' }],
  ['4989', 'Lamps', { v: null }],
  ['veg', 'Vegetables', { v: [1, 'x'] }],
  ['cloth', 'Tablespoons', { v: 0.1 }],
  ['pool', 'Pool Tables', { v: 0.2 }],
  ['tables', 'Tables'],
  ['ten', 'item 10'],
  ['two', 'Item 2'],
  ['zebra', 'Zebra'],
  ['apple', 'Äpfel'],
  ['pct', '100% Søt \\ straße'],
];

beforeAll(async () => {
  await api.createTree({ shop: { food: { fruit: {} }, empty: { bare: {} } }, other: {} });
  for (const [key, name, attributes] of ITEMS)
    await api.mutate('createItem', {
      key,
      name,
      attributes,
      categories: attributes ? [ref('fruit'), ref('food')] : [],
    });
});

const items = async (args: string) => keysOf((await api.data(`{ items(${args}) { nodes { key } } }`)).items);
const categories = async (where: string) =>
  keysOf((await api.data(`{ categories(where: ${where}) { nodes { key } } }`)).categories);

test.each([
  ['viii henry', ['h8']],
  ['cafe', ['cafe', 'nfd']],
  ['CAFÉ', ['cafe', 'nfd']],
  ['ΟΔΥΣΣΈΑΣ', ['ody']],
  ['οδυσ', ['ody']],
  [' 4989 ', ['4989']],
  ['tables', ['tables', 'pool', 'cloth', 'veg']],
  ['sot STRASSE', ['pct']],
  ['%', ['pct']],
  ['\\', ['pct']],
  ['y_v', ['h8']],
  ['e_n', []],
])('the search %j finds %j, best first', async (search, expected) => {
  expect(await items(`where: { search: ${JSON.stringify(search)} }`)).toEqual(expected);
});

test('text sorts as people expect, and NAME_ASC is a spelling of that', async () => {
  const where = 'where: { key: { in: ["zebra", "ten", "apple", "two", "cafe"] } }';
  const expected = ['apple', 'cafe', 'two', 'ten', 'zebra'];
  expect(await items(`${where}, sort: [{ field: NAME }]`)).toEqual(expected);
  expect(await items(`${where}, orderBy: NAME_ASC`)).toEqual(expected);
  expect(await items(`${where}, orderBy: NAME_DESC`)).toEqual(expected.toReversed());
});

test.each([
  ['sort: [{ attribute: ["v"] }]', ['cloth', 'pool', 'cafe', 'h8', 'ody', 'nfd', '4989', 'veg']],
  [
    'sort: [{ attribute: ["v"], descending: true }, { field: NAME }]',
    ['h8', 'cafe', 'pool', 'cloth', 'nfd', 'ody', 'pct', 'apple'],
  ],
  ['sort: [{ field: CREATED_AT, descending: true }]', ['pct', 'apple']],
  ['where: { search: "tables" }', ['tables', 'pool', 'cloth', 'veg']],
])('%s pages both ways, with missing values last', async (args, start) => {
  const all = await items(args);
  expect(all.slice(0, start.length)).toEqual(start);
  const read = async (paging: string) =>
    (await api.data(`{ items(${args}, ${paging}) { nodes { key } ${PAGE_INFO} } }`)).items;
  for (const pages of [await pageForwards(read, 3), await pageBackwards(read, 3)])
    expect(pages.flatMap(keysOf)).toEqual(all);
});

test.each([
  ['gt: 1', ['h8', 'cafe']],
  ['lt: "b"', ['ody']],
  ['in: [10, "b", "10"]', ['h8', 'nfd']],
  ['eq: 9.50', ['cafe']],
  ['contains: "x"', ['veg']],
  ['contains: "ä"', ['ody']],
  ['isNull: true', ['4989', 'tables', 'ten', 'two', 'zebra', 'apple', 'pct']],
])('an attribute with %s, where other types fail and `not` is the opposite', async (operator, expected) => {
  const test = `{ attribute: { path: ["v"], ${operator} } }`;
  expect(await items(`where: ${test}`)).toEqual(expected);
  expect(await items(`where: { not: ${test} }`)).toEqual(
    ITEMS.map(([key]) => key).filter((key) => !expected.includes(key)),
  );
});

test('relations: under a record, a leaf, not empty', async () => {
  expect(await categories('{ ancestors: { key: { eq: "shop" } } }')).toEqual(['food', 'fruit', 'empty', 'bare']);
  expect(await categories('{ not: { children: {} } }')).toEqual(['fruit', 'bare', 'other']);
  expect(await categories('{ or: [{ items: {} }, { descendants: { items: {} } }] }')).toEqual([
    'shop',
    'food',
    'fruit',
  ]);
  expect(await categories('{ or: [] }')).toEqual([]);
  expect(await categories('{ createdAt: { gt: "2001-01-01T00:00:00Z" }, key: { startsWith: "F" } }')).toEqual([
    'food',
    'fruit',
  ]);
});

test('`through` stops a walk, and `where` only selects', async () => {
  const test = '{ not: { key: { eq: "food" } } }';
  const shop = await api.category(
    'shop',
    `entered: descendants(through: ${test}) { nodes { key } } chosen: descendants(where: ${test}) { nodes { key } }
     items(deep: true, through: ${test}) { totalCount }`,
  );
  expect([keysOf(shop.entered), keysOf(shop.chosen), shop.items]).toEqual([
    ['empty', 'bare'],
    ['empty', 'fruit', 'bare'],
    { totalCount: 0 },
  ]);
});

test('stats cover the whole list, each record once, and add exactly', async () => {
  const all = 'count sum min max average';
  const { items: list } = await api.category(
    'shop',
    `items(deep: true, first: 1, where: { attribute: { path: ["v"], lt: 1 } }) {
      v: stats(attribute: ["v"]) { ${all} } none: stats(attribute: "w") { ${all} } }`,
  );
  expect(list).toEqual({
    v: { count: 2, sum: 0.3, min: 0.1, max: 0.2, average: 0.15 },
    none: { count: 0, sum: 0, min: null, max: null, average: null },
  });
});

test('a compiled query takes the path of its stats from each request', async () => {
  const query = 'query ($path: [String!]!, $n: Int) { items(first: $n) { stats(attribute: $path) { count } } }';
  for (const n of range(25))
    expect((await api.data(query, { path: [n % 2 ? 'v' : 'w'], n })).items.stats.count).toBe(n % 2 ? 4 : 0);
});

test('`kinds` keeps a step-father out of a blood line', async () => {
  await api.createPeople('gran', 'mum', 'step', 'kid', 'own');
  for (const [person, parent, kind] of [
    ['mum', 'gran'],
    ['kid', 'mum'],
    ['kid', 'step', 'STEP'],
    ['own', 'step'],
  ])
    await api.mutate('addParents', { person: ref(person), parents: [ref(parent)], kind });
  const kid = await api.person(
    'kid',
    'blood: ancestors(kinds: [BIRTH]) { nodes { key } } steps: parents(kinds: [STEP]) { nodes { key } } siblings(kinds: [BIRTH]) { totalCount }',
  );
  expect([keysOf(kid.blood), keysOf(kid.steps), kid.siblings.totalCount]).toEqual([['mum', 'gran'], ['step'], 0]);
  expect(
    await api.person(
      'step',
      'any: isAncestorOf(person: { key: "kid" }) blood: isAncestorOf(person: { key: "kid" }, kinds: [BIRTH])',
    ),
  ).toEqual({ any: true, blood: false });
  const common = (kinds: string) => `commonPersonAncestors(of: [{ key: "kid" }, { key: "own" }]${kinds}) { key }`;
  expect(await api.data(`{ any: ${common('')} blood: ${common(', kinds: [BIRTH]')} }`)).toEqual({
    any: [{ key: 'step' }],
    blood: [],
  });
});

test('a path is found in any Unicode form', async () => {
  await api.mutate('createCategory', {
    key: 'composed',
    name: 'Caf\u00e9',
    children: [{ key: 'decomposed', name: 'Cre\u0300me' }],
  });
  const { category } = await api.data('query ($path: [String!]) { category(path: $path) { key } }', {
    path: ['Cafe\u0301', 'Cr\u00e8me'],
  });
  expect(category).toEqual({ key: 'decomposed' });
});

test.each(
  [
    ['items(where: { key: { eq: null } })', 'BAD_USER_INPUT'],
    ['items(where: { attribute: { path: [], gt: true } })', 'BAD_USER_INPUT'],
    ['items(sort: [{ descending: true }])', 'BAD_USER_INPUT'],
    ['items(sort: [{ field: KEY, attribute: ["v"] }])', 'BAD_USER_INPUT'],
    ['items(sort: [{ field: KEY }], orderBy: NAME_ASC)', 'BAD_USER_INPUT'],
    [`items(sort: [${'{ field: KEY }'.repeat(6)}])`, 'LIMIT_EXCEEDED'],
    [`items(where: { or: [${'{ key: { eq: "a" } }'.repeat(51)}] })`, 'LIMIT_EXCEEDED'],
    [`items(where: { search: "${'a '.repeat(101)}" })`, 'LIMIT_EXCEEDED'],
    [`items(where: { key: { in: [${'"a"'.repeat(1).concat(',').repeat(1001)}] } })`, 'LIMIT_EXCEEDED'],
    [`categories(where: ${'{ children: '.repeat(11)}{}${'}'.repeat(11)})`, 'LIMIT_EXCEEDED'],
  ].map(([field, code]) => [field.slice(0, 60), code, field]),
)('%s is refused with %s', async (_, code, field) => {
  expect(codeOf(await api.request(`{ ${field} { totalCount } }`))).toBe(code);
});
