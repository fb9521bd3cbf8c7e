import { Category, Item, Person } from '../../src';
import { apiOf, codeOf, keysOf, ref, refs } from '../api/support/api';
import { startTestServer } from '../support/server';

/** While this is set, every caller is kept from the records whose attributes say `hidden`. */
let filtering = false;
let server;
const api = apiOf(() => server);

beforeAll(async () => {
  const context = ({ em }) => {
    if (!filtering) return {};
    em.addFilter('open', { attributes: { hidden: null } }, [Category, Item, Person]);
    em.addFilter('kept', (_args, action) => (action === 'delete' ? { item: { key: { $ne: 'kept' } } } : {}), [
      'ItemCategory',
    ]);
    em.setFilterParams('kept', {});
    return {};
  };
  server = await startTestServer({ context });
  await api.createTree({ top: { open: {}, secret: { below: {} } } });
  await api.createPeople('ann', 'bob', 'secret');
  for (const key of ['book', 'kept', 'secret'])
    await api.mutate('createItem', { key, name: key, categories: refs('open', 'secret') });
  await api.connect('ann', 'secret');
  await api.connect('secret', 'bob');
  await api.mutate('setManager', { person: ref('secret'), manager: ref('ann') });
  for (const table of ['category', 'item', 'person'])
    await api.sql(`update stemma_${table} set attributes = '{"hidden": true}' where key = 'secret'`);
  filtering = true;
});
afterAll(() => server?.stop());

test('no read shows a hidden record, or a link or a path through one', async () => {
  const data = await api.data(`{
    categories { nodes { key children { nodes { key } } items { totalCount nodes { key } } } }
    item(key: "book") { categories { totalCount nodes { key } } }
    person(key: "ann") { connections { totalCount } reports { totalCount } }
    mutualConnections(of: [{ key: "ann" }, { key: "bob" }]) { totalCount }
    connectionPath(from: { key: "ann" }, to: { key: "bob" }) { people { key } }
    changes(last: 100) { nodes { nodeType before after } } }`);
  expect(JSON.stringify(data)).not.toContain('secret');
  expect(data).toMatchObject({
    item: { categories: { totalCount: 1 } },
    person: { connections: { totalCount: 0 }, reports: { totalCount: 0 } },
    mutualConnections: { totalCount: 0 },
    connectionPath: null,
  });
  expect(data.changes.nodes.map((change) => change.nodeType)).not.toContain('Relationship');
});

test('no write reaches a hidden record, a relationship with one, or a protected link', async () => {
  const before = await api.storedRows();
  const [{ id: key }] = await api.sql('select min(id) as id from stemma_relationship');
  const id = Buffer.from(`Relationship:${key}`).toString('base64url');
  const attempts: [string, object, string][] = [
    ['copyCategory', { category: ref('secret'), to: ref('open') }, 'NOT_FOUND'],
    ['copyCategory', { category: ref('open'), to: ref('secret') }, 'NOT_FOUND'],
    ['createCategory', { name: 'new', parent: ref('secret') }, 'NOT_FOUND'],
    ['deleteCategory', { category: ref('top'), strategy: 'CASCADE' }, 'HAS_CHILDREN'],
    ['categorizeItem', { item: ref('book'), remove: refs('secret') }, 'NOT_FOUND'],
    ['categorizeItem', { item: ref('secret'), add: refs('top') }, 'NOT_FOUND'],
    ['categorizeItem', { item: ref('kept'), remove: refs('open') }, 'FORBIDDEN'],
    ['connect', { from: ref('bob'), to: ref('secret'), type: 'FRIEND' }, 'NOT_FOUND'],
    ['updateRelationship', { id, attributes: { since: 1 } }, 'NOT_FOUND'],
    ['disconnect', { id }, 'NOT_FOUND'],
    ['deletePerson', { person: ref('ann'), promoteReports: true }, 'HAS_CHILDREN'],
  ];
  for (const [name, input, code] of attempts)
    expect([name, input, codeOf(await api.attempt(name, input))]).toEqual([name, input, code]);
  expect(await api.storedRows()).toEqual(before);
  expect(await api.data('query ($id: ID!) { node(id: $id) { id } }', { id })).toEqual({ node: null });
  filtering = false;
  expect(await api.data('query ($id: ID!) { node(id: $id) { id } }', { id })).toEqual({ node: { id } });
  filtering = true;
});

test('visible records can be copied and categorized, and a copy leaves out what is hidden', async () => {
  const copy = await api.mutate(
    'copyCategory',
    { category: ref('top') },
    'category { descendants { nodes { name } } }',
  );
  expect(copy.category.descendants.nodes).toEqual([{ name: 'open' }]);
  expect(await api.sql(`select from stemma_category where name in ('secret', 'below')`)).toHaveLength(2);
  const change = { item: ref('book'), add: refs('top'), remove: refs('open') };
  const { item } = await api.mutate('categorizeItem', change, 'item { categories { nodes { key } } }');
  expect(keysOf(item.categories)).toEqual(['top']);
});
