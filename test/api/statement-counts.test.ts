import { ref, useApi } from './support/api';
import { fullTree, loadCategories, loadPeople } from './support/load';

const api = useApi({ trace: true, cacheMb: 0 });
const WIDTH = { small: 2, large: 22 };
const recordsIn = (width: number) => 1 + width + width ** 2 + width ** 3;

beforeAll(async () => {
  const rows = [...fullTree('small', WIDTH.small, 3), ...fullTree('large', WIDTH.large, 3)];
  await loadCategories(api.sql, rows);
  await loadPeople(api.sql, rows);
  // No test reads the history of these rows, and writing it and checking them is slow.
  await api.withoutGuards(`
    update stemma_person person set manager_id = link.parent_id
    from stemma_parent_link link where link.child_id = person.id;
    insert into stemma_relationship (type_id, from_id, to_id, is_symmetric, is_repeatable)
    select type.id, parent_id, child_id, false, false
    from stemma_parent_link, stemma_relationship_type type where type.name = 'FOLLOWS';
    with made as (
      insert into stemma_item (key, name) select key, name from stemma_category returning id, key
    )
    insert into stemma_item_category (item_id, category_id)
    select made.id, category.id from made join stemma_category category using (key)`);
  // A small sample is enough for sound plans.
  await api.sql('set local default_statistics_target = 5; analyze');
});

async function trace(query: string, variables?: object) {
  const { data, errors, extensions } = await api.request(query, variables);
  expect(errors).toBeUndefined();
  return { statements: extensions.sql, records: new Set(JSON.stringify(data).match(/"key":"[^"]*"/g)).size };
}

const threeLevels = (field: string, atTheBottom = '') =>
  `key ${field} { nodes { key ${field} { nodes { key ${field} { nodes { key ${atTheBottom} } } } } } }`;

test.each([
  ['children', 'category', threeLevels('children'), 4],
  ['children and back through parent', 'category', threeLevels('children', 'parent { parent { parent { key } } }'), 7],
  ['descendants and their parents', 'category', 'key descendants(first: 10000) { nodes { key parent { key } } }', 3],
  ['children with their items', 'category', threeLevels('children', 'items { nodes { key } }'), 5],
  ['family children', 'person', threeLevels('children'), 4],
  ['reports and their manager', 'person', threeLevels('reports', 'manager { key }'), 5],
  ['connections', 'person', threeLevels('connections(direction: OUTGOING)'), 4],
])('%s take as many statements for 10,000 records as for 15', async (_, root, selection, atMost) => {
  const query = `query ($key: String) { ${root}(key: $key) { ${selection} } }`;
  const small = await trace(query, { key: 'small' });
  const large = await trace(query, { key: 'large' });

  expect(small.records).toBe(recordsIn(WIDTH.small));
  expect(large.records).toBeGreaterThan(10_000);
  expect(large.statements.length).toBe(small.statements.length);
  expect(large.statements.length).toBeLessThanOrEqual(atMost);
});

test.each([
  ['category', 'ancestors { nodes { key } }'],
  ['category', 'descendants { nodes { key } }'],
  ['category', 'parents { nodes { key } }'],
  ['category', 'siblings { nodes { key } }'],
  ['category', 'path { key }'],
  ['category', 'depth'],
  ['category', 'children { totalCount }'],
  ['category', 'items(deep: true) { nodes { key } }'],
  ['category', 'history { nodes { action } }'],
  ['person', 'ancestors { nodes { key } }'],
  ['person', 'siblings { nodes { key } }'],
  ['person', 'allManagers { nodes { key } }'],
  ['person', 'allReports { nodes { key } }'],
])('one statement serves a whole page of %s { %s }', async (root, selection) => {
  const { statements } = await trace(`{ ${root}(key: "large") { children { nodes { ${selection} } } } }`);
  expect(statements.length).toBeLessThanOrEqual(3);
});

test.each([
  ['category', 'isAncestorOf(category: { key: "large.0.0" })'],
  ['category', 'items { nodes { categories { nodes { key } } previous { key } next { key } series { totalCount } } }'],
  ['category', 'history { nodes { node { id } } }'],
  ['person', 'connections { edges { label relationship { type { name } from { key } to { key } } } }'],
])('%s { %s } is batched across a page', async (root, selection) => {
  const query = `query ($key: String) { ${root}(key: $key) { children { nodes { ${selection} } } } }`;
  const small = await trace(query, { key: 'small' });
  const large = await trace(query, { key: 'large' });
  expect(large.statements.length).toBe(small.statements.length);
});

test.each(['category', 'person', 'item'])('the name of one %s touches no other table', async (root) => {
  const { statements } = await trace(`{ ${root}(key: "large") { name } }`);
  expect(statements).toHaveLength(1);
  expect([...new Set(statements[0].sql.match(/\bstemma_\w+/g))]).toEqual([`stemma_${root}`]);
});

test('pages are cut for each parent inside PostgreSQL', async () => {
  const { statements } = await trace(
    '{ category(key: "large") { children { nodes { children(first: 2) { nodes { key } } } } } }',
  );
  // One row beyond each page tells whether there is a next one.
  expect(statements.at(-1)).toMatchObject({ batchSize: WIDTH.large, durationMs: expect.any(Number) });
  expect(statements.at(-1).rows).toBeLessThanOrEqual(WIDTH.large * 3);
});

test('totalCount is counted only when it is selected', async () => {
  const counts = async (selection: string) => {
    const { statements } = await trace(`{ category(key: "large") { children { ${selection} } } }`);
    return statements.some(({ sql }) => /\bcount\(/i.test(sql));
  };
  expect(await counts('nodes { key }')).toBe(false);
  expect(await counts('nodes { key } totalCount')).toBe(true);
});

test.each([
  ['createCategory', (key) => ({ name: 'new', parent: ref(key), position: { index: 1 } })],
  ['moveCategory', (key) => ({ category: ref(`${key}.0`), to: ref(`${key}.1`) })],
  ['copyCategory', (key) => ({ category: ref(`${key}.1`) })],
  ['deleteCategory', (key) => ({ category: ref(`${key}.0`), strategy: 'PROMOTE' })],
  ['deleteCategory', (key) => ({ category: ref(`${key}.1`), strategy: 'CASCADE' })],
  ['deletePerson', (key) => ({ person: ref(`${key}.0`) })],
])('%s takes as many statements in a large tree as in a small one', async (name, inputFor) => {
  const small = await api.attempt(name, inputFor('small'));
  const large = await api.attempt(name, inputFor('large'));
  expect([small.errors, large.errors]).toEqual([undefined, undefined]);
  expect(large.extensions.sql.length).toBe(small.extensions.sql.length);
});
