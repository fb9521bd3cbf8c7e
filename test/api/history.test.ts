import { ref, refs, useApi } from './support/api';
import { withConnection } from './support/connection';
import { idOf } from './support/load';
import { PAGE_INFO, pageBackwards, pageForwards } from './support/paging';

const api = useApi();
beforeEach(() => api.clear());

const CHANGE = 'cursor at action link nodeType nodeId relatedIds actor before after node { id }';
const changes = async (variables = {}) =>
  (
    await api.data(
      `query ($node: ID, $after: String) { changes(node: $node, after: $after) { nodes { ${CHANGE} } } }`,
      variables,
    )
  ).changes.nodes;
const lastCursor = async () => (await changes()).at(-1).cursor;
const actionsOf = (list) => list.map((change) => change.action);
const idsOf = (root: string, ...keys: string[]) =>
  Promise.all(keys.map(async (key) => (await api.read(root, key, 'id')).id));

test('every version stays readable, also after the record is deleted', async () => {
  const { item } = await api.mutate('createItem', { key: 'it', name: 'One', attributes: { n: 1 } }, 'item { id }');
  await api.mutate('updateItem', { item, name: 'Two' });
  await api.sql(`update stemma_item set attributes = '{"n": 3}'`);
  const living = (await api.item('it', `history { nodes { ${CHANGE} } }`)).history.nodes;
  expect(living.map((change) => change.node)).toEqual([item, item, item]);
  await api.mutate('deleteItem', { item });

  const one = { name: 'One', attributes: { n: 1 }, version: 1 };
  const two = { ...one, name: 'Two', version: 2 };
  const three = { ...two, attributes: { n: 3 }, version: 3 };
  const of = { nodeId: item.id, nodeType: 'Item', node: null, link: null, relatedIds: [] };
  expect(await changes({ node: item.id })).toMatchObject([
    { ...of, action: 'CREATED', before: null, after: one },
    { ...of, action: 'UPDATED', before: one, after: two },
    { ...of, action: 'UPDATED', before: two, after: three },
    { ...of, action: 'DELETED', before: three, after: null },
  ]);
});

test('a write that changes nothing, or rolls back, leaves no trace', async () => {
  await api.createPeople('ann');
  const after = await lastCursor();
  await api.mutate('updatePerson', { person: ref('ann'), name: 'ann' });
  await api.sql('update stemma_person set name = name');
  await api.sql(`begin; update stemma_person set name = 'Ann'; rollback`);
  expect(await changes({ after })).toEqual([]);
  expect(await api.person('ann', 'version')).toEqual({ version: 1 });
});

test('plain SQL can name its author', async () => {
  await api.sql(`select set_config('stemma.actor', 'script', true); insert into stemma_item (name) values ('x')`);
  await api.sql(`insert into stemma_item (name) values ('y')`);
  expect((await changes()).map((change) => change.actor)).toEqual(['script', null]);
});

test.each([
  ['the API', () => api.mutate('moveCategory', { category: ref('child'), to: ref('new') })],
  [
    'plain SQL',
    () => api.sql(`update stemma_category_link set parent_id = ${idOf('category', 'new')} where parent_id is not null`),
  ],
])('a move through %s is one change, in the history of all three ends', async (_, move) => {
  await api.createTree({ old: { child: {} }, new: {} });
  const [child, old, fresh] = await idsOf('category', 'child', 'old', 'new');
  const after = await lastCursor();
  await move();

  const moved = { action: 'MOVED', link: 'categoryTree' };
  expect(await changes({ after })).toMatchObject([{ ...moved, nodeId: child, relatedIds: [old, fresh] }]);
  for (const node of [old, fresh]) {
    const relatedIds = expect.arrayContaining([child]);
    expect(await changes({ node, after })).toMatchObject([{ ...moved, nodeId: node, relatedIds }]);
  }
});

test.each([
  {
    link: 'family',
    roots: ['person', 'person'],
    on: ['addParents', { person: ref('a'), parents: refs('b') }],
    off: ['removeParent', { person: ref('a'), parent: ref('b') }],
  },
  {
    link: 'reporting',
    roots: ['person', 'person'],
    on: ['setManager', { person: ref('a'), manager: ref('b') }],
    off: ['deletePerson', { person: ref('b') }],
  },
  {
    link: 'series',
    roots: ['item', 'item'],
    on: ['moveItem', { item: ref('a'), previous: ref('b') }],
    off: ['deleteItem', { item: ref('a') }],
  },
  {
    link: 'itemCategories',
    roots: ['item', 'category'],
    on: ['categorizeItem', { item: ref('a'), add: refs('b') }],
    off: ['deleteCategory', { category: ref('b') }],
  },
  {
    link: 'relationships',
    roots: ['person', 'person'],
    on: ['connect', { from: ref('a'), to: ref('b'), type: 'FRIEND' }],
    off: ['deletePerson', { person: ref('a') }],
  },
])('a link of $link shows in the history of both ends', async ({ link, roots, on, off }) => {
  for (const table of ['category', 'person', 'item']) {
    await api.sql(`insert into stemma_${table} (key, name) values ('a', 'a'), ('b', 'b')`);
  }
  const ends = [...(await idsOf(roots[0], 'a')), ...(await idsOf(roots[1], 'b'))];
  for (const [name, input] of [on, off]) await api.mutate(name as string, input as object);

  for (const [node, other] of [ends, ends.toReversed()]) {
    const seen = { nodeId: node, relatedIds: expect.arrayContaining([other]) };
    expect((await changes({ node })).filter((change) => change.link === link)).toMatchObject([
      { ...seen, action: 'LINKED' },
      { ...seen, action: 'UNLINKED' },
    ]);
  }
});

test('a relationship has a history of its own', async () => {
  await api.createPeople('ann', 'bob');
  const { relationship } = await api.connect('ann', 'bob', 'FRIEND', { since: 1 });
  const input = { ...relationship, attributes: { since: 2 } };
  const updated = await api.mutate('updateRelationship', input, 'relationship { history { nodes { action after } } }');
  expect(updated.relationship.history.nodes).toMatchObject([
    { action: 'CREATED', after: { attributes: { since: 1 } } },
    { action: 'UPDATED', after: { attributes: { since: 2 } } },
  ]);
  await api.mutate('disconnect', relationship);
  expect(actionsOf(await changes({ node: relationship.id }))).toEqual(['CREATED', 'UPDATED', 'DELETED']);
});

test('pages of changes cut through a transaction, in both directions', async () => {
  await api.createTree({ a: { b: {}, c: {} }, d: { e: {} } });
  const all = await changes();
  const read = async (args) =>
    (await api.data(`{ changes(${args}) { totalCount nodes { ${CHANGE} } ${PAGE_INFO} } }`)).changes;
  for (const pages of [await pageForwards(read, 2), await pageBackwards(read, 3)]) {
    expect(pages.flatMap((page) => page.nodes)).toEqual(all);
    expect(pages[1].totalCount).toBe(all.length);
  }
  expect(actionsOf(all).filter((action) => action === 'CREATED')).toHaveLength(5);
});

test('a reader that follows the cursor misses nothing when transactions commit out of order', async () => {
  const names = (list) => list.map((change) => change.after.name);
  await withConnection(api.databaseUrl(), async (slow) => {
    await slow.query(`begin; insert into stemma_item (name) values ('began first')`);
    await api.mutate('createItem', { name: 'committed first' });
    const seen = await changes();
    expect(names(seen)).toEqual(['committed first']);

    await slow.query('commit');
    expect(names(await changes({ after: seen[0].cursor }))).toEqual(['began first']);
    expect(names(await changes())).toEqual(['committed first', 'began first']);
  });
});

test("one record's history is in commit order too, page by page", async () => {
  await api.createTree({ shelf: {} });
  const { id: node } = await api.category('shelf', 'id');
  const after = await lastCursor();
  await withConnection(api.databaseUrl(), async (slow) => {
    await slow.query(`begin; insert into stemma_item (key, name) values ('slow', 'slow');
      insert into stemma_item_category (item_id, category_id) values (${idOf('item', 'slow')}, ${idOf('category', 'shelf')})`);
    for (const key of ['quick1', 'quick2'])
      await api.mutate('createItem', { key, name: key, categories: refs('shelf') });
    await slow.query('commit');
  });

  const inOrder = await idsOf('item', 'quick1', 'quick2', 'slow');
  expect((await changes({ node, after })).flatMap((change) => change.relatedIds)).toEqual(inOrder);
  const read = async (args) =>
    (await api.category('shelf', `history(${args}) { totalCount nodes { relatedIds } ${PAGE_INFO} }`)).history;
  for (const pages of [await pageForwards(read, 1), await pageBackwards(read, 1)]) {
    expect(pages.flatMap((page) => page.nodes[0].relatedIds)).toEqual(inOrder);
    expect(pages.map((page) => page.totalCount)).toEqual([4, 4, 4, 4]);
  }
});

test.each([
  `update stemma_change set after = '{}'`,
  'delete from stemma_change',
  'truncate stemma_change',
  `update stemma_commit set actor = 'someone else'`,
  'delete from stemma_commit',
])('history refuses: %s', async (statement) => {
  await api.createPeople('ann');
  const before = await changes();
  await expect(api.sql(statement)).rejects.toThrow(/history/i);
  expect(await changes()).toEqual(before);
});

test('pruning removes what is older, keeps the records, and leaves cursors usable', async () => {
  await api.createPeople('old1', 'old2');
  await api.withoutGuards(`update stemma_commit set at = '2001-01-01'`);
  const after = await lastCursor();
  await api.createPeople('recent');

  expect(await api.runtime().pruneHistory(new Date('2002-01-01'))).toBe(2);
  expect(await changes()).toMatchObject([{ after: { key: 'recent' } }]);
  expect(await changes({ after })).toEqual(await changes());
  expect(await api.person('old1', 'history { totalCount }')).toEqual({ history: { totalCount: 0 } });
});
