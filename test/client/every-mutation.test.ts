import { gql } from '@apollo/client';
import { loadSample } from '../../src/cli/load-sample';
import { typePolicies } from '../../src/client';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import { connect } from './client';
import { fill, staleFields } from './whole-cache';

const ref = (key) => `{ key: "${key}" }`;
const category = 'category { id } oldParent { id } newParent { id }';
const person = 'person { id } parents { id } oldManager { id } newManager { id }';
const item = 'item { id } categories { id } neighbors { id }';

// The field, its input, and a selection of all its ends. Each step works on the data that the one before it left.
const steps = [
  ['createCategory', `key: "new", name: "New", parent: ${ref('games')}, children: [{ name: "Newer" }]`, category],
  ['createCategory', 'name: "New root"', category],
  ['ensureCategoryPath', 'path: ["Books", "Poetry", "Odes"]', category],
  ['updateCategory', `category: ${ref('fantasy')}, name: "A new fantasy", attributes: { a: 1 }`, category],
  ['moveCategory', `category: ${ref('mystery')}, to: ${ref('non-fiction')}`, category],
  ['moveCategory', `category: ${ref('cookery')}, position: { index: 0 }`, category],
  ['addCategoryParent', `category: ${ref('cookery')}, parent: ${ref('puzzles')}, primary: true`, category],
  ['removeCategoryParent', `category: ${ref('cookery')}, parent: ${ref('puzzles')}`, category],
  ['moveCategory', `category: ${ref('historical-fiction')}, to: null`, category],
  ['copyCategory', `category: ${ref('science-fiction')}, to: ${ref('games')}`, 'category { id } newParent { id }'],
  ['deleteCategory', `category: ${ref('science')}, strategy: PROMOTE`, 'deletedIds parents { id }'],
  ['deleteCategory', `category: ${ref('board-games')}, strategy: CASCADE`, 'deletedIds parents { id }'],
  ['createPerson', `key: "new", name: "New", parents: [${ref('ada')}], manager: ${ref('ben')}`, person],
  ['updatePerson', `person: ${ref('sam')}, lastName: "Newman"`, person],
  ['addParents', `person: ${ref('ben')}, parents: [${ref('iris')}], kind: STEP`, person],
  ['moveChild', `parent: ${ref('ada')}, child: ${ref('milo')}, position: { index: 0 }`, person],
  ['removeParent', `person: ${ref('ada')}, parent: ${ref('greta')}`, person],
  ['setManager', `person: ${ref('dev')}, manager: ${ref('cleo')}`, person],
  ['createRelationshipType', 'name: "MENTORS", inverseName: "MENTORED_BY"', 'relationshipType { id }'],
  ['connect', `from: ${ref('ada')}, to: ${ref('dev')}, type: "MENTORS"`, 'from { id } to { id }'],
  ['updateRelationshipType', 'type: "MENTORS", inverseName: "LEARNS_FROM"', 'relationshipType { id }'],
  ['updateRelationship', 'id: "RELATIONSHIP", attributes: { since: 1999 }', 'relationship { id }'],
  ['disconnect', `from: ${ref('ada')}, to: ${ref('dev')}, type: "MENTORS"`, 'deletedIds from { id } to { id }'],
  ['deleteRelationshipType', 'type: "MENTORS"', 'deletedIds'],
  ['deletePerson', `person: ${ref('cleo')}`, 'deletedIds'],
  ['setManager', `person: ${ref('dev')}, manager: ${ref('new')}`, person],
  ['deletePerson', `person: ${ref('new')}, promoteReports: true`, 'deletedIds'],
  ['createItem', `key: "new", name: "New", categories: [${ref('fantasy')}], previous: ${ref('voyage-1')}`, item],
  ['updateItem', `item: ${ref('moons')}, name: "New Moons"`, item],
  ['categorizeItem', `item: ${ref('knots')}, add: [${ref('puzzles')}], remove: [${ref('cookery')}]`, item],
  ['moveItem', `item: ${ref('voyage-2')}, previous: ${ref('teapot')}`, item],
  ['deleteItem', `item: ${ref('new')}`, 'deletedIds neighbors { id }'],
  ['revert', 'commit: "LATEST"', 'commit { id }'],
].map(([field, input, ends]) => ({ field, input, ends }));

const feeds = ['action nodeType nodeId relatedIds link', 'action nodeId relatedIds', 'nodeId', ''];

let server: TestServer;
let relationshipId: string;
let snapshot;

beforeAll(async () => {
  server = await startTestServer();
  await loadSample(server.runtime);
  const { client, close } = connect(server.url);
  const { allPeople } = await fill(client);
  relationshipId = allPeople.nodes.flatMap((node) => node.connections.edges)[0].relationship.id;
  snapshot = client.extract();
  await close();
});
afterAll(() => server.stop());

test('the steps take in every mutation', () => {
  expect(new Set(steps.map(({ field }) => field))).toEqual(new Set(Object.keys(typePolicies.Mutation.fields!)));
});

const latestCursor = async () =>
  (await server.data('{ changes(last: 1) { nodes { cursor } } }')).changes.nodes[0].cursor;

test.each(steps)('$field($input) leaves nothing stale, whatever is selected', async ({ field, input, ends }) => {
  const [fresh, deaf, writer, bare, ...listeners] = [0, 1, 2, 3, ...feeds].map(() => connect(server.url));
  try {
    for (const { client } of [writer, bare, ...listeners]) client.restore(snapshot);
    const after = await latestCursor();

    const { commits } = await server.data('{ commits(last: 1) { nodes { id } } }');
    input = input.replace('LATEST', commits.nodes[0].id);
    const mutation = (selection) =>
      gql(`mutation { ${field}(input: { ${input.replace('RELATIONSHIP', relationshipId)} }) { ${selection} } }`);
    const { data } = await writer.client.mutate<any>({ mutation: mutation(ends) });
    // A mutation can only run once, so the client that selects nothing gets its part of the same response.
    bare.client.writeQuery({ id: 'ROOT_MUTATION', query: mutation('__typename'), data });

    const last = await latestCursor();
    await Promise.all(
      listeners.map(async ({ client }, index) => {
        if (last === after) return;
        let cursor;
        const query = gql(`subscription { changed(after: "${after}") { cursor ${feeds[index]} } }`);
        client.subscribe<any>({ query }).subscribe((event) => (cursor = event.data.changed.cursor));
        await waitFor(() => cursor === last);
      }),
    );

    await fill(fresh.client);
    // The control: a cache that heard nothing must be found stale.
    deaf.client.restore(snapshot);
    snapshot = fresh.client.extract();
    expect(staleFields(deaf.client, snapshot)).not.toEqual([]);
    for (const { client } of [writer, bare, ...listeners]) expect(staleFields(client, snapshot)).toEqual([]);
  } finally {
    await Promise.all([fresh, deaf, writer, bare, ...listeners].map(({ close }) => close()));
  }
});
