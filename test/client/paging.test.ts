import { gql } from '@apollo/client';
import { loadSample } from '../../src/cli/load-sample';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import { connect, names } from './client';

let server: TestServer;
let apollo: ReturnType<typeof connect>;

beforeAll(async () => {
  server = await startTestServer();
  await loadSample(server.runtime);
  const children = [...'abcdefg'].map((name) => ({ name, key: name }));
  await server.data('mutation ($input: CreateCategoryInput!) { createCategory(input: $input) { __typename } }', {
    input: { key: 'letters', name: 'Letters', children },
  });
});
afterAll(() => server.stop());
beforeEach(() => void (apollo = connect(server.url)));
afterEach(() => apollo.close());

const variables = '$first: Int, $after: String, $last: Int, $before: String';
const paging = 'first: $first, after: $after, last: $last, before: $before';
const pageInfo = 'pageInfo { hasNextPage hasPreviousPage startCursor endCursor }';

// The owner's look-up, the field, and its other arguments. Each list has two entries or more.
const lists = [
  ['', 'categories', 'filter: { name: "fiction" }'],
  ['', 'rootCategories'],
  ['', 'people', 'filter: { name: "ink" }, orderBy: NAME_DESC'],
  ['', 'items', 'filter: { name: "voyage" }'],
  ['', 'mutualConnections', 'of: [{ key: "ada" }, { key: "dev" }]'],
  ['category(key: "historical-fiction")', 'parents'],
  ['category(key: "fiction")', 'children'],
  ['category(key: "mystery")', 'siblings'],
  ['category(key: "thrillers")', 'ancestors'],
  ['category(key: "games")', 'descendants'],
  ['category(key: "science-fiction")', 'items', 'deep: true'],
  ['person(key: "ada")', 'parents'],
  ['person(key: "ada")', 'children'],
  ['person(key: "ada")', 'ancestors'],
  ['person(key: "felix")', 'descendants'],
  ['person(key: "ada")', 'reports'],
  ['person(key: "dev")', 'allManagers'],
  ['person(key: "ada")', 'allReports'],
  ['person(key: "ada")', 'connections'],
  ['item(key: "mapmaker")', 'categories'],
  ['item(key: "voyage-2")', 'series'],
  ['item(key: "mapmaker")', 'history'],
].map(([owner, field, args = '']) => ({ owner, field, args }));

describe.each([
  { direction: 'forwards', start: { first: 1 }, hasMore: 'hasNextPage', next: (info) => ({ after: info.endCursor }) },
  {
    direction: 'backwards',
    start: { last: 1 },
    hasMore: 'hasPreviousPage',
    next: (info) => ({ before: info.startCursor }),
  },
])('fetchMore $direction', ({ start, hasMore, next }) => {
  test.each(lists)('pages $owner $field', async ({ owner, field, args }) => {
    const node = field === 'history' ? '{ __typename cursor }' : '{ __typename id }';
    const list = `list: ${field}(${paging} ${args}) { totalCount nodes ${node} edges { __typename cursor node ${node} } ${pageInfo} }`;
    const text = `query (${variables}) { ${owner ? `owner: ${owner} { id ${list} }` : list} }`;
    const listOf = (data) => (data.owner ?? data).list;
    const whole = listOf(await server.data(text));
    expect(whole.totalCount).toBeGreaterThan(1);

    const { observable, data } = await apollo.watch(gql(text), start);
    for (let count = 2; listOf(data()).pageInfo[hasMore]; count++) {
      await observable.fetchMore({ variables: next(listOf(data()).pageInfo) });
      await waitFor(() => listOf(data()).nodes.length === count);
    }
    expect(listOf(data())).toMatchObject(whole);
    expect(apollo.counts.requests).toBe(whole.totalCount);
  });
});

const letters = (selection) =>
  gql`query (${variables}) { category(key: "letters") { id children(${paging}) { ${selection} } } }`;
const byNodes = letters(`nodes { id name } ${pageInfo}`);
const byEdges = letters('edges { cursor node { id name } }');

async function watchLetters(query, start) {
  const { observable, data } = await apollo.watch(query, start);
  const list = () => data().category.children;
  const shows = (expected) => waitFor(() => names(list()) === expected);
  return { observable, list, shows, more: (variables) => observable.fetchMore({ variables }) };
}

async function withoutKeepPages() {
  await apollo.close();
  apollo = connect(server.url, fetch, false);
}

test('edges page by their own cursors, in pages of any size', async () => {
  const { list, more, shows } = await watchLetters(byEdges, { first: 2 });
  await more({ first: 3, after: list().edges[1].cursor });
  await shows('a b c d e');
  expect(apollo.counts.requests).toBe(2);
});

test('a list that starts in the middle grows both ways', async () => {
  const { edges } = (await watchLetters(byEdges, { first: 3 })).list();
  const { list, more, shows } = await watchLetters(byNodes, { first: 2, after: edges[2].cursor });
  expect(names(list())).toBe('d e');
  await more({ first: null, after: null, last: 2, before: list().pageInfo.startCursor });
  await shows('b c d e');
  await more({ after: list().pageInfo.endCursor });
  await shows('b c d e f g');
  expect(list().pageInfo).toMatchObject({ hasPreviousPage: true, hasNextPage: false });
});

test('different pages of one list do not answer for each other, also as aliases of one query', async () => {
  const query = gql`
    {
      category(key: "letters") {
        id
        head: children(first: 1) {
          nodes {
            id
            name
          }
        }
        tail: children(last: 2) {
          nodes {
            id
            name
          }
        }
      }
    }
  `;
  const { data } = await apollo.watch(query);
  expect([names(data().category.head), names(data().category.tail)]).toEqual(['a', 'f g']);
  expect(apollo.client.readQuery({ query })).toEqual(data());
  expect(names((await watchLetters(byNodes, { first: 3 })).list())).toBe('a b c');
});

test('a query for other fields of the same page neither shortens the list nor makes it load again', async () => {
  const { list, more, shows } = await watchLetters(byNodes, { first: 2 });
  await more({ after: list().pageInfo.endCursor });
  await shows('a b c d');
  expect((await watchLetters(letters('totalCount'), { first: 2 })).list().totalCount).toBe(7);
  expect(names((await watchLetters(byEdges, { first: 2 })).list())).toBe('a b');
  expect(names(apollo.client.readQuery<any>({ query: byNodes, variables: { first: 2 } }).category.children)).toBe(
    'a b c d',
  );
  expect(apollo.counts.requests).toBe(4);
});

test('without keepPages, refetch goes back to the first page, and paging works from there', async () => {
  await withoutKeepPages();
  const { observable, list, more, shows } = await watchLetters(byNodes, { first: 2 });
  await more({ after: list().pageInfo.endCursor });
  await shows('a b c d');
  await observable.refetch();
  await shows('a b');
  await more({ after: list().pageInfo.endCursor });
  await shows('a b c d');
  expect(apollo.counts.requests).toBe(4);
});

test('without keepPages, paging goes on after a change to a record on a later page', async () => {
  await withoutKeepPages();
  const query = letters(`nodes { id name version } ${pageInfo}`);
  const { list, more, shows } = await watchLetters(query, { first: 2 });
  await more({ first: 4, after: list().pageInfo.endCursor });
  await shows('a b c d e f');
  await apollo.client.mutate({
    mutation: gql`
      mutation {
        updateCategory(input: { category: { key: "f" }, attributes: { seen: true } }) {
          category {
            id
          }
        }
      }
    `,
  });
  await shows('a b');
  await more({ first: 5, after: list().pageInfo.endCursor });
  await shows('a b c d e f g');
  expect(list().nodes[5].version).toBe(2);
});
