import { gql } from '@apollo/client';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import { connect, names } from './client';

const FIELDS =
  '{ category(key: "top") { id name children(first: 1, after: $after) { nodes { id name } pageInfo { endCursor } } } }';
const NOW = gql(`query ($after: String) ${FIELDS}`);
const THEN = gql(`query ($commit: ID, $after: String) @asOf(commit: $commit) ${FIELDS}`);

let server: TestServer;
const commits: string[] = [];
beforeAll(async () => {
  server = await startTestServer();
  for (const write of [
    'createCategory(input: { key: "top", name: "First", children: [{ name: "a" }, { name: "b" }] })',
    'updateCategory(input: { category: { key: "top" }, name: "Second" })',
    'updateCategory(input: { category: { key: "top" }, name: "Third" })',
  ])
    commits.push((await server.request(`mutation { ${write} { __typename } }`)).extensions.commits[0]);
});
afterAll(() => server.stop());

test('each moment is cached and paged apart from the present, which a revert refreshes', async () => {
  const { client, counts, watch, close } = connect(server.url);
  try {
    const now = await watch(NOW);
    const [first, second] = [await watch(THEN, { commit: commits[0] }), await watch(THEN, { commit: commits[1] })];
    expect([first, second, now].map(({ data }) => data().category.name)).toEqual(['First', 'Second', 'Third']);
    expect(JSON.stringify(client.extract())).not.toMatch(/First|Second/);

    await first.observable.fetchMore({ variables: { after: first.data().category.children.pageInfo.endCursor } });
    await waitFor(() => names(first.data().category.children) === 'a b');
    await client.query({ query: THEN, variables: { commit: commits[1] } });
    expect(counts.requests).toBe(4);

    await client.mutate({ mutation: gql(`mutation { revert(input: { commit: "${commits[2]}" }) { commit { id } } }`) });
    await waitFor(() => now.data().category.name === 'Second');
    expect(first.data().category.name).toBe('First');
  } finally {
    await close();
  }
});

test.each(['cache-first', 'network-only'] as const)(
  'a first query of the past (%s) leaves the present empty',
  async (fetchPolicy) => {
    const { client, close } = connect(server.url);
    try {
      const { data } = await client.query<any>({ query: THEN, variables: { commit: commits[0] }, fetchPolicy });
      expect(data.category.name).toBe('First');
      expect(client.readQuery({ query: NOW })).toBeNull();
    } finally {
      await close();
    }
  },
);
