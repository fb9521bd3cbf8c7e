import { gql } from '@apollo/client';
import { loadSample } from '../../src/cli/load-sample';
import { startTestServer, TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import { connect } from './client';

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer();
  await loadSample(server.runtime);
});
afterAll(() => server.stop());

const item = (fields: string) => `updateItem(input: { item: { key: "moons" }, ${fields} }) { item { id } }`;

test.each([
  [
    'category(key: "science") { id items(deep: true) { stats(attribute: ["price"]) { sum } } }',
    item('attributes: { price: 100 }'),
  ],
  ['items(first: 2, sort: [{ attribute: ["price"] }]) { nodes { id } }', item('attributes: { price: 1 }')],
  ['items(where: { search: "planets" }) { nodes { id } }', item('name: "Planets"')],
  [
    'category(key: "games") { id children(where: { items: {} }) { nodes { id } } }',
    'categorizeItem(input: { item: { key: "moons" }, add: [{ key: "card-games" }] }) { item { id } }',
  ],
])('{ %s } follows a mutation', async (field, mutation) => {
  const { client, watch, close } = connect(server.url);
  const { data } = await watch(gql(`{ ${field} }`));
  const plain = () => JSON.stringify(data(), (key, value) => (key === '__typename' ? undefined : value));
  const before = plain();
  await client.mutate({ mutation: gql(`mutation { ${mutation} }`) });
  const after = JSON.stringify(await server.data(`{ ${field} }`));
  expect(after).not.toBe(before);
  await waitFor(() => plain() === after, 20_000);
  await close();
});
