import { codeOf, ref, refs, useApi } from './support/api';

const api = useApi();
const ids: Record<string, string> = {};

beforeAll(async () => {
  await api.createTree({ a: { b: { c: {} }, d: {} }, other: {} });
  await api.createPeople('mother', 'father', 'stranger');
  await api.mutate('createPerson', {
    key: 'kid',
    name: 'kid',
    parents: refs('mother', 'father'),
    manager: ref('mother'),
  });
  await api.mutate('createItem', { key: 'book', name: 'book', categories: refs('c') });
  await api.mutate('createRelationshipType', {
    name: 'PAID',
    inverseName: 'PAID_BY',
    attributesSchema: { type: 'object', required: ['amount'], properties: { amount: { type: 'number' } } },
  });
  await api.connect('mother', 'father');
  ids.payment = (await api.connect('mother', 'kid', 'PAID', { amount: 1 })).relationship.id;
  for (const key of ['a', 'b', 'c']) ids[key] = (await api.category(key, 'id')).id;
  ids.kid = (await api.person('kid', 'id')).id;
});

const [a, b, c, d, other, nobody] = refs('a', 'b', 'c', 'd', 'other', 'nobody');
const [mother, father, stranger, kid, book] = refs('mother', 'father', 'stranger', 'kid', 'book');
const nested = (depth: number) => (depth ? { inner: nested(depth - 1) } : {});

// Inputs that hold an id are functions, since ids are known only once the records exist.
const FAILURES: Record<string, [string, object][]> = {
  NOT_FOUND: [
    ['createCategory', { name: 'x', parent: nobody }],
    ['createCategory', { name: 'x', parent: a, position: { before: nobody } }],
    ['updateCategory', { category: nobody, name: 'x' }],
    ['moveCategory', { category: b, to: nobody }],
    ['moveCategory', { category: c, from: other, to: d }],
    ['removeCategoryParent', { category: c, parent: a }],
    ['deleteCategory', { category: nobody }],
    ['copyCategory', { category: a, to: nobody }],
    ['createPerson', { name: 'x', parents: [mother, nobody] }],
    ['createPerson', { name: 'x', parents: [mother], manager: nobody }],
    ['removeParent', { person: kid, parent: stranger }],
    ['connect', { from: mother, to: kid, type: 'UNHEARD_OF' }],
    ['disconnect', { from: mother, to: stranger, type: 'FRIEND' }],
    ['disconnect', { from: kid, to: mother, type: 'PAID' }],
    ['deleteRelationshipType', { type: 'UNHEARD_OF' }],
    ['createItem', { name: 'x', categories: [a, nobody] }],
    ['createItem', { name: 'x', categories: [a], previous: nobody }],
    ['categorizeItem', { item: book, remove: [c], add: [nobody] }],
    ['categorizeItem', { item: book, add: [a], remove: [d] }],
    ['moveItem', { item: book, previous: nobody }],
  ],
  DUPLICATE_KEY: [
    ['createCategory', { key: 'a', name: 'x' }],
    ['createCategory', { name: 'x', children: [{ name: 'y', children: [{ key: 'c', name: 'z' }] }] }],
    ['createCategory', { key: 'twice', name: 'x', children: [{ key: 'twice', name: 'y' }] }],
    ['updateCategory', { category: b, key: 'a' }],
    ['createPerson', { key: 'kid', name: 'x' }],
    ['updatePerson', { person: kid, key: 'mother' }],
    ['createItem', { key: 'book', name: 'x', categories: [a] }],
    ['createRelationshipType', { name: 'friend' }],
    ['createRelationshipType', { name: 'FOLLOWED_BY' }],
    ['createRelationshipType', { name: 'FRESH', inverseName: 'Follows' }],
    ['updateRelationshipType', { type: 'PAID', name: 'BLOCKED_BY' }],
  ],
  CYCLE: [
    ['moveCategory', { category: a, to: c }],
    ['moveCategory', { category: b, to: b }],
    ['addCategoryParent', { category: b, parent: c }],
    ['addCategoryParent', { category: a, parent: a }],
    ['addParents', { person: mother, parents: [stranger, kid] }],
    ['addParents', { person: kid, parents: [kid], kind: 'STEP' }],
    ['setManager', { person: mother, manager: kid }],
    ['setManager', { person: kid, manager: kid }],
    ['moveItem', { item: book, previous: book }],
  ],
  TOO_MANY_PARENTS: [
    ['addParents', { person: kid, parents: [stranger] }],
    ['createPerson', { name: 'x', parents: [mother, father, stranger] }],
  ],
  ALREADY_LINKED: [
    ['addCategoryParent', { category: c, parent: b }],
    ['categorizeItem', { item: book, add: [a, c] }],
    ['addParents', { person: kid, parents: [stranger, mother], kind: 'STEP' }],
    ['connect', { from: mother, to: father, type: 'FRIEND' }],
    ['connect', { from: father, to: mother, type: 'friend' }],
    ['connect', { from: kid, to: mother, type: 'PAID_BY', attributes: { amount: 2 } }],
  ],
  HAS_CHILDREN: [
    ['deleteCategory', { category: b }],
    ['deleteCategory', { category: a, strategy: 'RESTRICT' }],
    ['deleteCategory', { category: a, strategy: null }],
  ],
  IN_USE: [['deleteRelationshipType', { type: 'PAID' }]],
  VERSION_CONFLICT: [
    ['updateCategory', { category: a, name: 'x', expectedVersion: 2 }],
    ['updateCategory', { category: a, expectedVersion: 0 }],
    ['updatePerson', { person: stranger, name: 'x', expectedVersion: 9 }],
    ['updateItem', { item: book, name: 'x', expectedVersion: 9 }],
    ['updateRelationship', () => ({ id: ids.payment, attributes: { amount: 2 }, expectedVersion: 9 })],
  ],
  LIMIT_EXCEEDED: [['createCategory', { name: 'x', attributes: nested(150) }]],
  BAD_USER_INPUT: [
    ['createCategory', { name: '' }],
    ['createCategory', { name: ' \t\n' }],
    ['createCategory', { name: 'x', children: [{ name: '' }] }],
    ['createCategory', { name: 'nul\0' }],
    ['createCategory', { name: 'x', key: 'nul\0' }],
    ['createCategory', { name: 'x', key: '' }],
    ['createCategory', { name: 'x', key: 'k'.repeat(513) }],
    ['createCategory', { name: 'x', attributes: { text: 'nul\0' } }],
    ['createCategory', { name: 'x', attributes: { 'nul\0': 1 } }],
    ['createCategory', { name: 'x', attributes: { half: '\ud800' } }],
    ['createCategory', { name: 'x', attributes: [1] }],
    ['createCategory', { name: 'x', parent: {} }],
    ['createCategory', { name: 'x', parent: ref('nul\0') }],
    ['createCategory', () => ({ name: 'x', parent: { id: ids.a, key: 'a' } })],
    ['createCategory', { name: 'x', parent: a, position: { before: b, index: 0 } }],
    ['createCategory', { name: 'x', parent: a, position: { index: -1 } }],
    ['createCategory', { name: 'x', parent: a, position: { after: c } }],
    ['updateCategory', { category: a, name: null }],
    ['updateCategory', { category: a, name: '' }],
    ['createPerson', {}],
    ['createPerson', { firstName: ' ' }],
    ['createPerson', { name: 'x', lastName: 'nul\0' }],
    ['updatePerson', { person: kid, name: null }],
    ['createItem', { name: '' }],
    ['connect', { from: kid, to: kid, type: 'FRIEND' }],
    ['connect', { from: kid, to: father, type: 'nul\0' }],
    ['connect', { from: kid, to: father, type: 'PAID' }],
    ['connect', { from: kid, to: father, type: 'PAID', attributes: { amount: 'much' } }],
    ['updateRelationship', () => ({ id: ids.payment, attributes: { amount: null } })],
    ['disconnect', {}],
    ['disconnect', { from: mother, to: father }],
    ['disconnect', () => ({ id: ids.payment, from: mother, to: father, type: 'FRIEND' })],
    ['createRelationshipType', { name: '' }],
    ['createRelationshipType', { name: 'X', symmetric: true, inverseName: 'Y' }],
    ['createRelationshipType', { name: 'X', attributesSchema: { type: 'no such type' } }],
  ],
};

function expectNoInternals(response) {
  expect(JSON.stringify(response.errors)).not.toMatch(/stemma_|violates|invalid input|syntax|stacktrace|\.[jt]s:\d/i);
}

async function fail(name: string, input: object) {
  const before = await api.storedRows();
  const response = await api.attempt(name, typeof input === 'function' ? input() : input);
  expect(response.data ?? null).toBeNull();
  expectNoInternals(response);
  expect(await api.storedRows()).toEqual(before);
  return codeOf(response);
}

describe.each(Object.entries(FAILURES))('%s, with nothing written', (code, cases) => {
  test.each(cases)('%#: %s %p', async (name, input) => expect(await fail(name, input)).toBe(code));
});

test('CYCLE lists the loop, each record the parent of the next', async () => {
  const { errors } = await api.attempt('moveCategory', { category: a, to: c });
  const { cycle, cycleNames } = errors[0].extensions;
  expect(['abc', 'bca', 'cab']).toContain(cycleNames.join(''));
  expect(cycle).toEqual(cycleNames.map((name) => ids[name]));
});

const encode = (text: string) => Buffer.from(text).toString('base64url');
const MALFORMED_IDS = [
  '',
  '1',
  'nul\0',
  ...['', '-1', '1.5', '9'.repeat(19), '9'.repeat(40), "1' or '1"].map((row) => encode(`Category:${row}`)),
  encode('constructor:1'),
];

test('an id that is malformed, or of another type, names no record', async () => {
  for (const id of [...MALFORMED_IDS, ids.kid, ids.payment]) {
    expect(await fail('updateCategory', { category: { id }, name: 'x' })).toMatch(/^(BAD_USER_INPUT|NOT_FOUND)$/);
    const response = await api.request('query ($id: ID) { category(id: $id) { name } }', { id });
    expect(response.data?.category ?? null).toBeNull();
    expect(codeOf(response)).toMatch(/^(OK|BAD_USER_INPUT)$/);
  }
  for (const id of MALFORMED_IDS) {
    const response = await api.request('query ($id: ID!) { node(id: $id) { id } }', { id });
    expect(response.data?.node ?? null).toBeNull();
    expect(codeOf(response)).toMatch(/^(OK|BAD_USER_INPUT)$/);
  }
  expect(await fail('disconnect', { id: ids.a })).toMatch(/^(BAD_USER_INPUT|NOT_FOUND)$/);
});

test.each([
  ['BAD_USER_INPUT', 'category { id }'],
  ['BAD_USER_INPUT', 'category(key: "a", path: ["a"]) { id }'],
  ['BAD_USER_INPUT', 'category(path: ["\\u0000"]) { id }'],
  ['BAD_USER_INPUT', 'person { id }'],
  ['BAD_USER_INPUT', 'item(key: "\\u0000") { id }'],
  ['BAD_USER_INPUT', 'categories(first: -1) { totalCount }'],
  ['BAD_USER_INPUT', 'categories(last: -1) { nodes { id } }'],
  ['BAD_USER_INPUT', 'categories(first: 1, last: 1) { nodes { id } }'],
  ['BAD_USER_INPUT', 'categories(filter: { name: "\\u0000" }) { nodes { id } }'],
  ['BAD_USER_INPUT', 'categories(filter: { attributes: { a: "\\u0000" } }) { nodes { id } }'],
  ['BAD_USER_INPUT', 'category(key: "a") { children(first: -1) { nodes { id } } }'],
  ['BAD_USER_INPUT', 'category(key: "a") { descendants(maxDepth: -1) { nodes { id } } }'],
  ['BAD_USER_INPUT', 'connectionPath(from: { key: "kid" }, to: { key: "father" }, maxDepth: -1) { people { id } }'],
  ['BAD_USER_INPUT', 'commonCategoryAncestors(of: [{}]) { id }'],
  ['LIMIT_EXCEEDED', 'categories(first: 10001) { nodes { id } }'],
  ['NOT_FOUND', 'person(key: "kid") { connections(types: ["UNHEARD_OF"]) { totalCount } }'],
  ['NOT_FOUND', 'category(key: "a") { isAncestorOf(category: { key: "nobody" }) }'],
  ['NOT_FOUND', 'commonPersonAncestors(of: [{ key: "kid" }, { key: "nobody" }]) { id }'],
])('%s from { %s }', async (code, selection) => {
  const response = await api.request(`{ ${selection} }`);
  expect(codeOf(response)).toBe(code);
  expectNoInternals(response);
});

test.each([
  'categories(ARGS) PAGE',
  'categories(orderBy: NAME_ASC, ARGS) PAGE',
  'changes(ARGS) PAGE',
  'category(key: "a") { children(ARGS) PAGE }',
  'category(key: "a") { descendants(ARGS) PAGE }',
  'person(key: "mother") { connections(ARGS) PAGE }',
  'item(key: "book") { series(ARGS) PAGE }',
])('a forged cursor never gets past { %s } as an internal error', async (template) => {
  const selection = template.replace('ARGS', 'after: $after').replace('PAGE', '{ edges { cursor } }');
  const read = (after?: string) => api.request(`query ($after: String) { ${selection} }`, { after });
  for (const junk of ['junk', '\0', encode('null'), encode('[]'), encode('{}'), encode('[[1],[2]]')]) {
    expect([junk, codeOf(await read(junk))]).toEqual([junk, 'BAD_USER_INPUT']);
  }
  const real = Buffer.from(/"cursor":"([^"]+)"/.exec(JSON.stringify(await read()))![1], 'base64url').toString();
  for (const number of ['x', '9'.repeat(12), '9'.repeat(19), '1e999999', '0.5', '-1', '\\u0000', "1')--", '']) {
    for (const match of real.matchAll(/\d+/g)) {
      const forged = real.slice(0, match.index) + number + real.slice(match.index + match[0].length);
      const response = await read(encode(forged));
      expect([forged, codeOf(response)]).toEqual([forged, expect.stringMatching(/^(OK|BAD_USER_INPUT|HISTORY_GONE)$/)]);
      if (response.errors) expectNoInternals(response);
    }
  }
});
