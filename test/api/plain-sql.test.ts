import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { keysOf, ref, useApi } from './support/api';
import { idOf } from './support/load';

const api = useApi();
beforeEach(async () => {
  await api.clear();
  await api.createTree({ root: { a: { a1: {} }, b: {} } });
});

const roots = async () => keysOf((await api.data('{ rootCategories { nodes { key } } }')).rootCategories);

afterEach(async () => expect(await api.runtime().check()).toEqual([]));

test("the manual's example makes a child under a new root, in its author's name", async () => {
  await api.sql(/```sql\n(.*?)```/s.exec(readFileSync(join(__dirname, '../../docs/api.md'), 'utf8'))![1]);
  expect(await roots()).toEqual(['root', 'tools']);
  expect(await api.category('saws', 'parent { key } history(last: 1) { nodes { actor } }')).toEqual({
    parent: ref('tools'),
    history: { nodes: [{ actor: 'nightly sync' }] },
  });
});

test('a link without a position goes last', async () => {
  await api.sql(`insert into stemma_category_link (parent_id, child_id)
    values (${idOf('category', 'root')}, ${idOf('category', 'a1')})`);
  expect(await api.childKeys('root')).toEqual(['a', 'b', 'a1']);
});

test.each([
  [`delete from stemma_category where key = 'a'`, ['a1', 'root']],
  ['delete from stemma_category_link', ['a', 'a1', 'b', 'root']],
  ['truncate stemma_category_link', ['a', 'a1', 'b', 'root']],
])('after `%s`, categories with no parent are roots, and history says why', async (statement, expected) => {
  await api.sql(statement);
  expect((await roots()).sort()).toEqual(expected);
  const { history } = await api.category('a1', 'history { nodes { action } }');
  expect(history.nodes).toContainEqual({ action: 'UNLINKED' });
});

test('one statement cannot close a loop with several rows, but may turn a link around', async () => {
  const [a, a1, b] = ['a', 'a1', 'b'].map((key) => idOf('category', key));
  await expect(
    api.sql(`insert into stemma_category_link (parent_id, child_id) values (${a1}, ${b}), (${b}, ${a})`),
  ).rejects.toMatchObject({ constraint: 'stemma_no_loop' });

  await api.sql(`update stemma_category_link set parent_id = child_id, child_id = parent_id where child_id = ${a1}`);
  expect([await api.childKeys('a1'), await roots()]).toEqual([['a'], ['root', 'a1']]);
});

test('deleting an item splits its series', async () => {
  for (const [key, previous] of ['x', 'yx', 'zy']) {
    await api.mutate('createItem', { key, name: key, previous: previous && ref(previous) });
  }
  await api.sql(`delete from stemma_item where key = 'y'`);
  expect(await api.item('z', 'previous { key }')).toEqual({ previous: null });
});

test('the check names the triggers that ENABLE TRIGGER ALL has left off for replicas, and how to mend them', async () => {
  await api.clear();
  await api.sql('alter table stemma_item_category enable trigger all');
  await api.sql(`insert into stemma_category (name) values ('c'); insert into stemma_item (name) values ('i');
    insert into stemma_item_category (item_id, category_id) select i.id, c.id from stemma_item i, stemma_category c`);
  expect(await api.sql(`select from stemma_change where action = 'LINKED'`)).toHaveLength(1);
  const problems = await api.runtime().check();
  expect(problems).toHaveLength(2);
  for (const { message } of problems) await api.sql(message.split('run: ')[1]);
  expect(await api.runtime().check()).toEqual([]);
});
