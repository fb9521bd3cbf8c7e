import { gql } from '@apollo/client';
import { loadSample } from '../../src/cli/load-sample';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import { connect, names } from './client';

let server: TestServer;
let apollo: ReturnType<typeof connect>;

beforeEach(async () => {
  server = await startTestServer();
  await loadSample(server.runtime);
  apollo = connect(server.url);
});
afterEach(async () => {
  await apollo.close();
  await server.stop();
});

const children = gql`
  query ($key: String) {
    category(key: $key) {
      id
      children {
        nodes {
          id
          name
        }
      }
    }
  }
`;
const move = (key, to) => `moveCategory(input: { category: { key: "${key}" }, to: { key: "${to}" } })`;
const mutate = (fields) => apollo.client.mutate({ mutation: gql(`mutation { ${fields} }`) });

async function watchChildren(key) {
  const { data } = await apollo.watch(children, { key });
  return () => data().category && names(data().category.children);
}

async function listen() {
  const { changes } = await server.data('{ changes(last: 1) { nodes { cursor } } }');
  const query = gql`
    subscription ($after: String) {
      changed(after: $after) {
        action
        nodeType
        nodeId
        relatedIds
        link
      }
    }
  `;
  const events: unknown[] = [];
  apollo.client
    .subscribe({ query, variables: { after: changes.nodes[0].cursor } })
    .subscribe((event) => events.push(event));
  return events;
}

test('both ends follow a move and a delete that select next to nothing', async () => {
  const [science, history] = [await watchChildren('science'), await watchChildren('history')];
  const biology = await apollo.watch(gql`
    {
      category(key: "biology") {
        id
        parent {
          id
          name
        }
      }
    }
  `);

  await mutate(`${move('biology', 'history')} { category { id } }`);
  await waitFor(() => science() === 'Astronomy Mathematics' && history().endsWith('Biology'));
  await waitFor(() => biology.data().category.parent.name === 'History');

  await mutate('deleteCategory(input: { category: { key: "biology" } }) { deletedIds }');
  await waitFor(() => biology.data().category === null && !history().includes('Biology'));
  expect(Object.values<any>(apollo.client.extract() as object).map((record) => record.name)).not.toContain('Biology');
});

test('both ends follow a change made elsewhere, and other lists are not fetched again', async () => {
  const [science, games] = [
    await watchChildren('science'),
    await watchChildren('games'),
    await watchChildren('fiction'),
  ];
  await listen();
  await server.data(`mutation { ${move('biology', 'games')} { __typename } }`);
  await waitFor(() => science() === 'Astronomy Mathematics' && games().endsWith('Biology'));
  expect(apollo.counts.requests).toBe(3 + 2);
});

test('a payload that selects both lists updates them with no further request', async () => {
  const [science, games] = [await watchChildren('science'), await watchChildren('games')];
  const end = '{ id children { nodes { id name } } }';
  await mutate(`${move('biology', 'games')} { category { id } oldParent ${end} newParent ${end} }`);
  expect(apollo.client.readQuery({ query: children, variables: { key: 'games' } })).not.toBeNull();
  await waitFor(() => science() === 'Astronomy Mathematics' && games().endsWith('Biology'));
  expect(apollo.counts.requests).toBe(2 + 1);
});

test('a payload that a later field of the same mutation outdates is not kept', async () => {
  const games = await watchChildren('games');
  await mutate(`a: ${move('biology', 'games')} { newParent { id children { nodes { id name } } } }
    b: ${move('astronomy', 'games')} { category { id } }`);
  await waitFor(() => games().endsWith('Astronomy'));
  expect(games()).toBe('Board Games Card Games Puzzles Biology Astronomy');
});

test('a response that was on its way during a change does not have the last word', async () => {
  let hold: Promise<void> | undefined = undefined;
  let held = 0;
  await apollo.close();
  apollo = connect(server.url, async (input, init) => {
    const response = await fetch(input, init);
    if (hold) held++;
    await hold;
    return response;
  });
  const games = await watchChildren('games');
  const events = await listen();

  let release;
  hold = new Promise((resolve) => (release = resolve));
  await server.data(`mutation { ${move('biology', 'games')} { __typename } }`);
  await waitFor(() => held === 1);
  const seen = events.length;
  await server.data(`mutation { ${move('astronomy', 'games')} { __typename } }`);
  await waitFor(() => events.length > seen);
  release();

  await waitFor(() => games().endsWith('Astronomy'));
  expect(games()).toBe('Board Games Card Games Puzzles Biology Astronomy');
});

test('an optimistic response shows at once', async () => {
  const { data } = await apollo.watch(gql`
    {
      category(key: "games") {
        id
        key
        name
        version
      }
    }
  `);
  const { id } = data().category;
  const seen = new Set();
  apollo.client
    .watchQuery<any>({
      query: gql`
        {
          category(key: "games") {
            id
            key
            name
            version
          }
        }
      `,
    })
    .subscribe((result) => seen.add(result.data?.category.name));
  await waitFor(() => seen.has('Games'));
  await apollo.client.mutate({
    mutation: gql`
      mutation {
        updateCategory(input: { category: { key: "games" }, name: "Play" }) {
          category {
            id
            name
          }
        }
      }
    `,
    optimisticResponse: {
      updateCategory: { __typename: 'CategoryPayload', category: { __typename: 'Category', id, name: 'Play?' } },
    },
  });
  await waitFor(() => data().category.version === 2);
  expect([...seen].filter(Boolean)).toEqual(['Games', 'Play?', 'Play']);
});
