import { PipelinedClient } from '../../src/database/pipelined-client';
import { useApi } from '../api/support/api';

const api = useApi({ cacheMb: 0 });

beforeAll(async () => {
  await api.createTree({ top: { a: { a1: {}, a2: { deep: {} } }, b: {} }, other: { c: {} } });
  await api.mutate('addCategoryParent', { category: { key: 'a2' }, parent: { key: 'b' } });
  await api.mutate('createItem', { name: 'thing', categories: [{ key: 'a' }] });
});

async function roundTrips(query: string) {
  await api.data(query);
  const send = jest.spyOn(PipelinedClient.prototype, 'send');
  await api.data(query);
  const reads = send.mock.calls.filter(([statements]) => statements.some(({ text }) => text.includes('stemma_')));
  send.mockRestore();
  return reads.length;
}

test('the relations below a root field come in its round trip', async () => {
  expect(
    await roundTrips(
      '{ rootCategories { nodes { children { nodes { children { nodes { parent { key } ancestors { totalCount } } } } } } } }',
    ),
  ).toBe(1);
});

test('records that many share are asked for once, by a loader', async () => {
  expect(await roundTrips('{ categories { nodes { parent { children { totalCount } } } } }')).toBe(2);
});

// `node` fetches nothing ahead, so everything below it goes through loaders.
test.each([
  'children { nodes { key children { totalCount nodes { key parents { nodes { key } } children { nodes { key } } } } } }',
  'children(last: 1) { edges { cursor node { path { key } children(first: 1) { pageInfo { hasNextPage } nodes { key depth } } } } }',
  'x: children(first: 1) { one: nodes { ...F } two: nodes { ...F children(first: 0) { totalCount } } } y: children { nodes { ...F } }',
  'children { nodes { key } } children { totalCount nodes { items { nodes { categories { nodes { key } } } } } }',
  'children { nodes { ... on Node { ... on Category { siblings { nodes { key } } } } parent @skip(if: true) { key } } }',
  'descendants(filter: { name: "a" }, orderBy: NAME_DESC) { totalCount nodes { children { totalCount } } }',
  'parent { children(first: -1) { totalCount } }',
])('fetching ahead gives what the loaders give: %s', async (selection) => {
  const { id } = await api.category('top', 'id');
  const fragment = selection.includes('...F') ? 'fragment F on Category { key ancestors { nodes { key } } }' : '';
  const { ahead, loaded } = await api.data(`{
    ahead: category(key: "top") { ${selection} }
    loaded: node(id: "${id}") { ... on Category { ${selection} } } } ${fragment}`);
  expect(ahead).toEqual(loaded);
});
