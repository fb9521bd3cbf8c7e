import { codeOf, keysOf, ref, refs, useApi } from './support/api';

const api = useApi();
beforeEach(async () => {
  await api.clear();
  await api.createTree({ root: { b: { b1: {} }, a: {}, c: {} }, other: {} });
});

test('aliases with different arguments get independent results', async () => {
  const result = await api.category(
    'root',
    `one: children(first: 1) { nodes { key } }
     lastOne: children(last: 1) { nodes { key } }
     byName: children(orderBy: NAME_ASC) { nodes { key } }
     filtered: children(filter: { name: "C" }) { nodes { key } }
     near: descendants(maxDepth: 1) { totalCount }
     all: descendants { totalCount }
     yes: isAncestorOf(category: { key: "b1" })
     no: isAncestorOf(category: { key: "other" })`,
  );
  expect(result).toEqual({
    one: { nodes: refs('b') },
    lastOne: { nodes: refs('c') },
    byName: { nodes: refs('a', 'b', 'c') },
    filtered: { nodes: refs('c') },
    near: { totalCount: 3 },
    all: { totalCount: 4 },
    yes: true,
    no: false,
  });
});

test('one record reached several ways has every field that each way selects', async () => {
  const data = await api.data(`
    { bare: category(key: "b") { id children { nodes { parent { attributes version } } } }
      category(key: "root") { children(first: 1) { nodes { key } } ...More } }
    fragment More on Category { children(first: 1) { totalCount nodes { name } edges { node { createdAt } } } }`);
  expect(data.bare.children.nodes).toEqual([{ parent: { attributes: {}, version: 1 } }]);
  expect(data.category.children).toEqual({
    totalCount: 3,
    nodes: [{ key: 'b', name: 'b' }],
    edges: [{ node: { createdAt: expect.stringMatching(/^\d{4}-.*Z$/) } }],
  });
});

test.each(['', '@atomic'])('in `mutation %s`, each payload shows its own write and those before', async (directive) => {
  const payload = '{ category { name parent { key } } oldParent { ...Children } newParent { ...Children } }';
  const data = await api.data(`
    mutation ${directive} {
      there: moveCategory(input: { category: { key: "a" }, to: { key: "other" } }) ${payload}
      rename: updateCategory(input: { category: { key: "a" }, name: "A" }) { category { name } }
      back: moveCategory(input: { category: { key: "a" }, to: { key: "root" } }) ${payload}
    }
    fragment Children on Category { children { nodes { key } } }`);
  const children = (...keys) => ({ children: { nodes: refs(...keys) } });
  expect(data).toEqual({
    there: { category: { name: 'a', parent: ref('other') }, oldParent: children('b', 'c'), newParent: children('a') },
    rename: { category: { name: 'A' } },
    back: { category: { name: 'A', parent: ref('root') }, oldParent: children(), newParent: children('b', 'c', 'a') },
  });
});

describe('a mutation whose third field fails', () => {
  const fields = `{
    create: createCategory(input: { key: "new", name: "new" }) { category { key } }
    link: addCategoryParent(input: { category: { key: "new" }, parent: { key: "a" } }) { category { depth } }
    fail: FAILURE { __typename }
    late: createCategory(input: { key: "late", name: "late" }) { __typename }
  }`;
  const failures = [
    ['CYCLE', 'moveCategory(input: { category: { key: "root" }, to: { key: "new" } })'],
    ['DUPLICATE_KEY', 'createCategory(input: { key: "new", name: "again" })'],
    ['NOT_FOUND', 'deleteItem(input: { item: { key: "nothing" } })'],
  ];

  test.each(failures)('with %s keeps the earlier fields, each being one transaction', async (code, failure) => {
    expect(codeOf(await api.request(`mutation ${fields.replace('FAILURE', failure)}`))).toBe(code);
    expect(await api.childKeys('a')).toEqual(['new']);
    expect(await api.category('late', 'key')).toBeNull();
  });

  test.each(failures)('with %s writes nothing under @atomic', async (code, failure) => {
    const before = await api.storedRows();
    const response = await api.request(`mutation @atomic ${fields.replace('FAILURE', failure)}`);
    expect(response).toMatchObject({ data: null, errors: [{ path: ['fail'], extensions: { code } }] });
    expect(await api.storedRows()).toEqual(before);
  });
});

test('under @atomic, a failure below a nullable payload field undoes the write too', async () => {
  const response = await api.request(`mutation @atomic {
    createCategory(input: { name: "new", parent: { key: "a" } }) { newParent { children(first: -1) { totalCount } } }
  }`);
  expect([response.data, codeOf(response)]).toEqual([null, 'BAD_USER_INPUT']);
  expect(await api.childKeys('a')).toEqual([]);
});

test('under @atomic, later fields link by key what earlier ones created', async () => {
  const { connect } = await api.data(`mutation @atomic {
    ann: createPerson(input: { key: "ann", name: "Ann" }) { __typename }
    bob: createPerson(input: { key: "bob", name: "Bob", manager: { key: "ann" } }) { __typename }
    createRelationshipType(input: { name: "COACHES" }) { __typename }
    connect(input: { from: { key: "ann" }, to: { key: "bob" }, type: "COACHES" }) { from { reports { nodes { key } } } }
  }`);
  expect(keysOf(connect.from.reports)).toEqual(['bob']);
});

test('a write by plain SQL shows in the very next response', async () => {
  for (const name of ['one', 'two', 'three']) {
    await api.category('a', 'name');
    await api.sql(`update stemma_category set name = $1 where key = 'a'`, [name]);
    expect(await api.category('a', 'name')).toEqual({ name });
  }
});
