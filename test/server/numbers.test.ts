import fc from 'fast-check';
import { WebSocket } from 'ws';
import { survivesAsDouble } from '../../src/core/json/json-numbers';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import * as h from './helpers';

let server: TestServer;
beforeAll(async () => void (server = await startTestServer()));
afterEach(h.cleanUp);
afterAll(() => server.stop());

const rounded = ['750727362669608961', '-9007199254740993', '0.12345678901234567890', '1e400', '1E-400', '4e-324'];
const kept = [
  '9007199254740992',
  '750727362669609000',
  '0.30000000000000004',
  '6.02e23',
  '1.500000000000000000',
  '5e-324',
];
const headers = { 'content-type': 'application/json' };
const payload = (query: string, variables: string) => `{"query":${JSON.stringify(query)},"variables":${variables}}`;

// Each sends the variables as the text that it is given, which no client library does.
type Send = (query: string, variables: string, to?: { url: string }) => Promise<any>;
const post: Send = async (query, variables, { url } = server) =>
  (await fetch(url, { method: 'POST', headers, body: payload(query, variables) })).json();
const get: Send = async (query, variables, { url } = server) =>
  (await fetch(`${url}?${new URLSearchParams({ query, variables })}`, { headers })).json();
const overSocket: Send = async (query, variables, { url } = server) => {
  const socket = new WebSocket(url.replace('http', 'ws'), 'graphql-transport-ws');
  h.afterTest(() => socket.terminate());
  const answer = await new Promise<any>((resolve) => {
    socket.on('open', () => socket.send('{"type":"connection_init"}'));
    socket.on('message', (data) => {
      const message = JSON.parse(`${data}`);
      if (message.type !== 'connection_ack') resolve(message);
      else socket.send(`{"id":"1","type":"subscribe","payload":${payload(query, variables)}}`);
    });
  });
  return answer.type === 'error' ? { errors: answer.payload } : answer.payload;
};

const refusal = {
  errors: [{ message: expect.stringMatching(/"ext".*rounded/), extensions: { code: 'BAD_USER_INPUT' } }],
};
const count = async () => (await server.sql('select from stemma_item')).length;
const create = (attributes: string) =>
  `createItem(input: { name: "n", attributes: ${attributes} }) { item { attributes } }`;
const filter = (attributes: string) => `items(filter: { attributes: ${attributes} }) { totalCount }`;

/** The ways in which a number can reach a JSON argument. */
const spellings = (kind: string, field: (attributes: string) => string, number: string) => [
  [`${kind} { ${field(`{ a: [{ ext: ${number} }] }`)} }`, '{}'],
  [
    `${kind} { ...F } fragment F on ${kind === 'query' ? 'Query' : 'Mutation'} { ${field(`{ ext: ${number} }`)} }`,
    '{}',
  ],
  [`${kind} ($a: JSONObject) { ${field('$a')} }`, `{"a":{"note":"\\"1e999\\\\","ext":[${number}]}}`],
  [`${kind} ($a: JSONObject = { ext: ${number} }) { ${field('$a')} }`, '{}'],
  [`${kind} ($a: JSONObject) { ${field('{ inner: $a }')} }`, `{"a":{"ext":${number}}}`],
];

test.each(rounded)('%s is refused in a write and in a filter, by every way in', async (number) => {
  const before = await count();
  const watched = await h.serverBeside(server, { plugins: [{}] });
  const cases = [
    ...[post, overSocket].map((send) => [send, spellings('mutation', create, number)] as const),
    ...[post, get, overSocket].map((send) => [send, spellings('query', filter, number)] as const),
  ];
  for (const [send, requests] of cases) {
    for (const [query, variables] of requests) {
      for (const to of [server, watched]) expect(await send(query, variables, to)).toMatchObject(refusal);
    }
  }
  expect(await count()).toBe(before);
});

test.each(kept)('%s is stored as that number', async (number) => {
  await server.sql('delete from stemma_item');
  for (const [query, variables] of spellings('mutation', create, number)) {
    expect(await post(query, variables)).not.toHaveProperty('errors');
  }
  const same = `select from stemma_item where jsonb_path_exists(attributes, '$.**.ext ? (@ == ${number})')`;
  expect(await server.sql(same)).toHaveLength(5);
});

test('a refusal comes before any field runs, and covers relationships, schemas and ids', async () => {
  const before = await count();
  const ext = `{ ext: ${rounded[0]} }`;
  for (const field of [
    `connect(input: { from: { key: "a" }, to: { key: "b" }, type: "FRIEND", attributes: ${ext} })`,
    `updateRelationship(input: { id: "x", attributes: ${ext} })`,
    `createRelationshipType(input: { name: "T", attributesSchema: { const: ${ext} } })`,
    `createCategory(input: { name: "a", children: [{ name: "b", attributes: ${ext} }] })`,
  ]) {
    expect(await server.request(`mutation { ${create('{}')} ${field} { __typename } }`)).toMatchObject(refusal);
  }
  expect(h.codeOf(await post('query ($id: ID!) { node(id: $id) { id } }', `{"id":${rounded[0]}}`))).toBe(
    'BAD_USER_INPUT',
  );
  expect(await count()).toBe(before);
  const asText = await post(
    `mutation ($a: JSONObject) { ${create('$a')} }`,
    `{"a":{"ext":"${rounded[0]}"},"unused":1e999}`,
  );
  expect(asText.data.createItem.item.attributes).toEqual({ ext: rounded[0] });
});

test('a number that plain SQL stored comes back as its digits, and outlives an update of another key', async () => {
  const stored = '{"ext": 750727362669608961, "deep": [{"pi": 3.14159265358979323846}], "huge": 1e400, "plain": 1.5}';
  const shown = { ext: rounded[0], deep: [{ pi: '3.14159265358979323846' }], huge: `1${'0'.repeat(400)}`, plain: 1.5 };
  const events = h.connectSocket(server).subscribe('subscription { changed { after } }');
  await h.untilSubscriptions(server, 1);
  await server.sql(`insert into stemma_item (key, name, attributes) values ('sql', 'sql', $1)`, [stored]);
  expect(await server.data('{ item(key: "sql") { attributes } }')).toEqual({ item: { attributes: shown } });
  await waitFor(() => events.results.length > 0);
  expect(events.results[0].data.changed.after.attributes).toEqual(shown);

  const { item } = (
    await server.data(`mutation { updateItem(input: { item: { key: "sql" }, attributes: { other: 1 } }) {
      item { attributes history { nodes { action before after } } } } }`)
  ).updateItem;
  const updated = { ...shown, other: 1 };
  expect(item.attributes).toEqual(updated);
  expect(item.history.nodes.find(({ action }: any) => action === 'UPDATED')).toMatchObject({
    before: { attributes: shown },
    after: { attributes: updated },
  });
  const same = `select attributes - 'other' = $1 as same from stemma_item where key = 'sql'`;
  expect(await server.sql(same, [stored])).toEqual([{ same: true }]);
  expect(await server.data(`{ ${filter('{ ext: 750727362669609000, plain: 1.5 }')} }`)).toEqual({
    items: { totalCount: 0 },
  });
});

test('long numbers in a relationship and in its schema are still numbers to the schema', async () => {
  const schema = '{"properties": {"ext": {"type": "integer", "maximum": 9223372036854775807}}}';
  await server.sql(`
    insert into stemma_person (key, name) values ('a', 'a'), ('b', 'b');
    insert into stemma_relationship_type (name, attributes_schema) values ('OWES', '${schema}');
    insert into stemma_relationship (type_id, from_id, to_id, attributes)
    select t.id, a.id, b.id, '{"ext": ${rounded[0]}}' from stemma_relationship_type t, stemma_person a, stemma_person b
    where t.name = 'OWES' and a.key = 'a' and b.key = 'b'`);
  const { person } = await server.data('{ person(key: "a") { connections { edges { relationship { id } } } } }');
  const data = await server.data(
    `mutation ($id: ID!) {
      updateRelationship(input: { id: $id, attributes: { other: 1 } }) { relationship { attributes } }
      updateRelationshipType(input: { type: "OWES", description: "Debts" }) { relationshipType { attributesSchema } }
    }`,
    person.connections.edges[0].relationship,
  );
  expect(data.updateRelationship.relationship.attributes).toEqual({ ext: rounded[0], other: 1 });
  expect(data.updateRelationshipType.relationshipType.attributesSchema.properties.ext.maximum).toBe(
    '9223372036854775807',
  );
  expect(await server.runtime.check()).toEqual([]);
});

test('PostgreSQL agrees on which numbers survive as a double', async () => {
  const digits = (maxLength: number) =>
    fc.string({ unit: fc.constantFrom(...'0001599'), minLength: 1, maxLength, size: 'max' });
  const spelled = fc
    .tuple(fc.bigInt(-(10n ** 19n), 10n ** 19n), fc.option(digits(20)), fc.option(fc.integer({ min: -350, max: 280 })))
    .map(([whole, fraction, exponent]) => `${whole}${fraction ? `.${fraction}` : ''}${exponent ? `e${exponent}` : ''}`);
  const texts = fc.sample(fc.oneof(spelled, fc.double({ noNaN: true, noDefaultInfinity: true }).map(String)), {
    seed: 12,
    numRuns: 3000,
  });
  const rows = await server.sql('select a = b as same from unnest($1::numeric[], $2::numeric[]) t(a, b)', [
    texts,
    texts.map((text) => String(Number(text))),
  ]);
  expect(new Set(rows.map(({ same }) => same)).size).toBe(2);
  expect(texts.map((text) => [text, survivesAsDouble(text)])).toEqual(
    rows.map(({ same }, index) => [texts[index], same]),
  );
});
