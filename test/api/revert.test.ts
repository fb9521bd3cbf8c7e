import { codeOf, keysOf, ref, refs, useApi } from './support/api';

const api = useApi();
beforeEach(() => api.clear());

/** Runs a mutation, and gives the id of its commit. */
async function commit(name: string, input: object): Promise<string> {
  const { errors, extensions } = await api.attempt(name, input);
  expect(errors).toBeUndefined();
  expect(extensions.commits).toHaveLength(1);
  return extensions.commits[0];
}
const revert = (id: string) => commit('revert', { commit: id });
const rootKeys = async () => keysOf((await api.data('{ rootCategories { nodes { key } } }')).rootCategories);
const create = (key: string, parent?: string) =>
  commit('createCategory', { key, name: key, parent: parent && ref(parent) });
const update = (key: string, changes: object) => commit('updateCategory', { category: ref(key), ...changes });
const remove = (key: string) => commit('deleteCategory', { category: ref(key), strategy: 'CASCADE' });

async function expectRefusal(id: string, code: string, culprit?: string) {
  const before = await api.storedRows();
  const { errors } = await api.attempt('revert', { commit: id });
  expect(errors[0].extensions).toMatchObject({ code, ...(culprit && { commit: culprit }) });
  if (culprit) expect(errors[0].message).toContain(culprit);
  expect(await api.storedRows()).toEqual(before);
}

test('a deleted subtree comes back with its ids, order, other parents and items, and can be deleted again', async () => {
  await api.createTree({ first: {}, top: { b: { deep: {} }, a: {} }, last: {} });
  await api.mutate('addCategoryParent', { category: ref('a'), parent: ref('last') });
  await api.mutate('createItem', { name: 'thing', categories: refs('deep') });
  const query = `{ rootCategories { nodes { key } } categories { nodes {
    id key createdAt parents { nodes { key } } children { nodes { key } } items { totalCount } } } }`;
  const before = await api.data(query);
  const deletion = await remove('top');
  const after = await api.data(query);

  const { data } = await api.attempt(
    'revert',
    { commit: deletion },
    'commit { id changes { nodes { action commit { id } } } }',
  );
  const { id, changes } = data.result.commit;
  expect(changes.nodes).toContainEqual({ action: 'CREATED', commit: { id } });
  expect(await api.data(query)).toEqual(before);
  expect(await api.category('top', 'version')).toEqual({ version: 2 });
  await expectRefusal(deletion, 'VERSION_CONFLICT', id);
  await revert(id);
  expect(await api.data(query)).toEqual(after);
});

test('only a change of the same value conflicts, and no longer once it is reverted', async () => {
  await create('a');
  const first = await update('a', { name: 'one', attributes: { x: 1 } });
  await update('a', { attributes: { y: 2 } });
  const second = await update('a', { name: 'two' });
  await expectRefusal(first, 'VERSION_CONFLICT', second);
  const undone = await revert(second);
  const redone = await revert(undone);
  await expectRefusal(first, 'VERSION_CONFLICT', second);
  await revert(redone);
  await revert(first);
  expect(await api.category('a', 'name attributes version')).toEqual({ name: 'a', attributes: { y: 2 }, version: 8 });
});

test('later work is never lost', async () => {
  const top = await create('top');
  const child = await create('child', 'top');
  await expectRefusal(top, 'VERSION_CONFLICT', child);
  const item = await commit('createItem', { name: 'thing', categories: refs('child') });
  await expectRefusal(child, 'VERSION_CONFLICT', item);
  const other = await create('other');
  const move = await commit('moveCategory', { category: ref('other'), to: ref('top') });
  await expectRefusal(other, 'VERSION_CONFLICT', move);

  const deletion = await remove('other');
  await expectRefusal(deletion, 'VERSION_CONFLICT', await remove('top'));
});

test('a link that was made again stands in the way of restoring the old one', async () => {
  await api.createPeople('a', 'b');
  const link = { person: ref('a'), parents: refs('b') };
  await commit('addParents', link);
  const removal = await commit('removeParent', { person: ref('a'), parent: ref('b') });
  await expectRefusal(removal, 'VERSION_CONFLICT', await commit('addParents', link));
});

test('the guards hold', async () => {
  await api.createTree({ a: { b: {} }, gone: {} });
  const move = await commit('moveCategory', { category: ref('b'), to: null });
  await commit('moveCategory', { category: ref('a'), to: ref('b') });
  await expectRefusal(move, 'CYCLE');
  const deletion = await remove('gone');
  await create('gone');
  await expectRefusal(deletion, 'DUPLICATE_KEY');

  await api.createPeople('x', 'y');
  await api.mutate('createRelationshipType', { name: 'OWES' });
  await api.connect('x', 'y', 'OWES');
  const ends = { from: ref('x'), to: ref('y'), type: 'OWES' };
  const disconnection = await commit('disconnect', ends);
  const schema = await commit('updateRelationshipType', { type: 'OWES', attributesSchema: { required: ['sum'] } });
  await expectRefusal(disconnection, 'BAD_USER_INPUT');
  await revert(schema);
  await commit('connect', ends);
  await expectRefusal(disconnection, 'ALREADY_LINKED');
});

test('a restored record goes before a later one that was given its position', async () => {
  await api.createTree({ top: { a: {}, b: {} }, root: {} });
  const deletions = [await remove('b'), await remove('root')];
  await create('c', 'top');
  await create('later');
  for (const deletion of deletions) await revert(deletion);
  expect([await api.childKeys('top'), await rootKeys()]).toEqual([
    ['a', 'b', 'c'],
    ['top', 'root', 'later'],
  ]);
});

test('of two reverts of one commit at once, one is refused', async () => {
  await api.createPeople('a', 'b');
  const { relationship } = await api.connect('a', 'b');
  const removal = await commit('disconnect', { id: relationship.id });
  const responses = await Promise.all([0, 1].map(() => api.attempt('revert', { commit: removal })));
  expect(responses.map(codeOf).sort()).toEqual(['OK', 'VERSION_CONFLICT']);
});

test('a mutation lists its commits, and an atomic one reverts several as one', async () => {
  const rename = (name: string) =>
    `${name}: updateCategory(input: { category: { key: "a" }, name: "${name}" }) { __typename }`;
  await create('a');
  const { commits } = (await api.request(`mutation { ${rename('one')} ${rename('two')} }`)).extensions;
  expect(commits).toHaveLength(2);
  expect((await api.request(`mutation { ${rename('two')} }`)).extensions.commits).toEqual([]);
  const reverts = commits
    .toReversed()
    .map((id, index) => `r${index}: revert(input: { commit: "${id}" }) { commit { id } }`);
  const { data, extensions } = await api.request(`mutation @atomic { ${reverts.join(' ')} }`);
  expect([[data.r0.commit.id], [data.r1.commit.id]]).toEqual([extensions.commits, extensions.commits]);
  expect(await api.category('a', 'name')).toEqual({ name: 'a' });
});

test('commits and changes can be listed by time and as of a moment', async () => {
  const ids: string[] = [];
  for (const key of ['a', 'b', 'c']) ids.push(await create(key));
  const { commits } = await api.data('{ commits { totalCount edges { cursor node { id at } } } }');
  expect(commits.edges.map(({ node }) => node.id)).toEqual(ids);
  const { cursor, node } = commits.edges[1];
  expect(
    await api.data(`{
      commits(after: "${cursor}") { nodes { id } }
      changes(since: "${node.at}", until: "${node.at}") { nodes { commit { id } } } }`),
  ).toEqual({ commits: { nodes: [{ id: ids[2] }] }, changes: { nodes: [{ commit: { id: ids[1] } }] } });
  await update('a', { name: 'renamed' });
  const then =
    'query ($at: DateTime) @asOf(time: $at) { changes { totalCount } category(key: "a") { history { totalCount } } }';
  expect(await api.data(then, node)).toEqual({ changes: { totalCount: 2 }, category: { history: { totalCount: 1 } } });
});

test('what history cannot tell is refused', async () => {
  const [first, second] = [await create('a'), await create('b')];
  const { commits } = await api.data('{ commits { edges { cursor node { at } } } }');
  const asOf = async (moment: string) =>
    codeOf(await api.request(`query @asOf(${moment}) { categories { totalCount } }`));
  expect(await asOf('time: "2001-01-01T00:00:00Z"')).toBe('HISTORY_GONE');
  expect(await asOf(`commit: "${first.split('-')[0]}-000000"`)).toBe('HISTORY_GONE');
  expect(await asOf('commit: "yesterday"')).toBe('NOT_FOUND');
  expect(await asOf(`commit: "${first}", time: "2001-01-01T00:00:00Z"`)).toBe('BAD_USER_INPUT');

  await api.runtime().pruneHistory(new Date(Date.now() + 1000));
  const third = await create('c');
  const [{ cursor, node }] = commits.edges;
  expect([
    await asOf(`time: "${node.at}"`),
    await asOf(`commit: "${first}"`),
    await asOf(`commit: "${third}"`),
  ]).toEqual(['HISTORY_GONE', 'HISTORY_GONE', 'OK']);
  expect(codeOf(await api.request(`{ commits(after: "${cursor}") { totalCount } }`))).toBe('HISTORY_GONE');
  await expectRefusal(second, 'HISTORY_GONE');
});
