import { codeOf, keysOf, ref, refs, useApi } from './support/api';

const api = useApi();
beforeEach(async () => {
  await api.clear();
  await api.createPeople('ann', 'bob', 'cat', 'dan', 'eve');
});

const addParents = (person: string, parents: string[], kind?: string) =>
  api.mutate('addParents', { person: ref(person), parents: refs(...parents), kind }, 'parents { key }');
const connectionsOf = async (key: string, args = 'first: 100') => {
  const { connections } = await api.person(key, `connections(${args}) { edges { label direction node { key } } }`);
  return connections.edges.map(({ label, direction, node }) => `${label} ${node.key} ${direction}`);
};

test('a name is given outright or made from its parts, and then follows them', async () => {
  const nameAfter = async (name, input) => (await api.mutate(name, input, 'person { name }')).person.name;
  expect(await nameAfter('createPerson', { key: 'made', firstName: 'Ida', lastName: 'Roe' })).toBe('Ida Roe');
  expect(await nameAfter('createPerson', { lastName: 'Roe' })).toBe('Roe');
  expect(await nameAfter('createPerson', { key: 'given', name: 'Doc', firstName: 'Ida' })).toBe('Doc');
  expect(await nameAfter('updatePerson', { person: ref('made'), lastName: 'Poe' })).toBe('Ida Poe');
  expect(await nameAfter('updatePerson', { person: ref('given'), lastName: 'Poe' })).toBe('Doc');
  expect(await nameAfter('updatePerson', { person: ref('given'), name: null })).toBe('Ida Poe');
});

test('only birth parents are limited, and both ends show the kind', async () => {
  expect(await addParents('eve', ['ann', 'bob'])).toEqual({ parents: refs('ann', 'bob') });
  await addParents('eve', ['cat', 'dan'], 'FOSTER');
  const { parents } = await api.person('eve', 'parents { edges { kind node { children { edges { kind } } } } }');
  expect(parents.edges).toEqual(
    ['BIRTH', 'BIRTH', 'FOSTER', 'FOSTER'].map((kind) => ({ kind, node: { children: { edges: [{ kind }] } } })),
  );
  await expect(api.sql(`update stemma_parent_link set kind = 'BIRTH'`)).rejects.toMatchObject({
    constraint: 'stemma_max_parents',
  });
});

test('siblings share at least one parent, and are listed once', async () => {
  await addParents('cat', ['ann', 'bob']);
  await addParents('dan', ['ann', 'bob']);
  await addParents('eve', ['bob'], 'STEP');
  expect(await api.person('cat', 'siblings { totalCount nodes { key } }')).toEqual({
    siblings: { totalCount: 2, nodes: refs('dan', 'eve') },
  });
  expect(await api.person('ann', 'siblings { totalCount }')).toEqual({ siblings: { totalCount: 0 } });
});

test('the reporting tree is independent of the family', async () => {
  const setManager = (manager) =>
    api.mutate('setManager', { person: ref('ann'), manager }, 'oldManager { key } newManager { key }');
  await addParents('bob', ['ann']);
  expect(await setManager(ref('bob'))).toEqual({ oldManager: null, newManager: ref('bob') });
  expect(await setManager(ref('cat'))).toEqual({ oldManager: ref('bob'), newManager: ref('cat') });
  expect(await setManager(null)).toEqual({ oldManager: ref('cat'), newManager: null });
});

test('deleting a person detaches children and reports, and takes their relationships along', async () => {
  await addParents('bob', ['ann']);
  await api.mutate('setManager', { person: ref('cat'), manager: ref('ann') });
  const { relationship } = await api.connect('dan', 'ann');
  await api.mutate('deletePerson', { person: ref('ann') });

  const query = `query ($id: ID!) {
    node(id: $id) { id }
    people { nodes { key manager { key } parents { totalCount } connections { totalCount } } }
  }`;
  const alone = { manager: null, parents: { totalCount: 0 }, connections: { totalCount: 0 } };
  expect(await api.data(query, relationship)).toEqual({
    node: null,
    people: { nodes: ['bob', 'cat', 'dan', 'eve'].map((key) => ({ key, ...alone })) },
  });
});

test('a new database has the built-in relationship types', async () => {
  const { relationshipTypes } = await api.data('{ relationshipTypes { name inverseName symmetric repeatable } }');
  const type = (name, inverseName) => ({ name, inverseName, symmetric: !inverseName, repeatable: false });
  expect(relationshipTypes.slice(0, 5)).toEqual([
    ...['FRIEND', 'FAMILY', 'SPOUSE'].map((name) => type(name, null)),
    type('FOLLOWS', 'FOLLOWED_BY'),
    type('BLOCKED', 'BLOCKED_BY'),
  ]);
});

test('a friendship is one row that each end lists, in every direction, and either end can undo', async () => {
  await api.connect('ann', 'bob', 'friend');
  expect(await api.sql('select from stemma_relationship')).toHaveLength(1);
  for (const direction of ['OUTGOING', 'INCOMING', 'BOTH']) {
    expect(await connectionsOf('ann', `direction: ${direction}`)).toEqual(['FRIEND bob BOTH']);
    expect(await connectionsOf('bob', `direction: ${direction}`)).toEqual(['FRIEND ann BOTH']);
  }
  await api.mutate('disconnect', { from: ref('bob'), to: ref('ann'), type: 'Friend' });
  expect(await connectionsOf('ann')).toEqual([]);
});

test('an inverse name works wherever the name does, with the ends swapped', async () => {
  await api.connect('ann', 'bob', 'FOLLOWS');
  const input = { from: ref('ann'), to: ref('cat'), type: 'followed_by' };
  expect(await api.mutate('connect', input, 'relationship { type { name } from { key } to { key } }')).toEqual({
    relationship: { type: { name: 'FOLLOWS' }, from: ref('cat'), to: ref('ann') },
  });
  const [outgoing, incoming] = ['FOLLOWS bob OUTGOING', 'FOLLOWED_BY cat INCOMING'];
  expect(await connectionsOf('ann')).toEqual([outgoing, incoming]);
  expect(await connectionsOf('ann', 'types: ["FOLLOWS"], direction: OUTGOING')).toEqual([outgoing]);
  expect(await connectionsOf('ann', 'types: ["FOLLOWED_BY"], direction: OUTGOING')).toEqual([incoming]);
  expect(await connectionsOf('ann', 'types: ["FOLLOWS", "FOLLOWED_BY"]')).toEqual([outgoing, incoming]);
  await api.mutate('disconnect', input);
  expect(await connectionsOf('ann')).toEqual([outgoing]);
});

test('a repeatable type has one edge for each relationship, filtered by its attributes', async () => {
  await api.mutate('createRelationshipType', { name: 'SOLD_TO', inverseName: 'BOUGHT_FROM', repeatable: true });
  const { relationship } = await api.connect('ann', 'bob', 'SOLD_TO', { amount: 5, paid: false });
  await api.connect('ann', 'bob', 'SOLD_TO', { amount: 7, paid: false });
  expect(await connectionsOf('bob')).toEqual(Array(2).fill('BOUGHT_FROM ann INCOMING'));

  const patch = { id: relationship.id, attributes: { paid: true }, expectedVersion: 1 };
  expect(await api.mutate('updateRelationship', patch, 'relationship { attributes version }')).toEqual({
    relationship: { attributes: { amount: 5, paid: true }, version: 2 },
  });
  expect(await connectionsOf('bob', 'attributes: { paid: true }')).toHaveLength(1);
  expect(await api.mutate('disconnect', relationship, 'deletedIds from { key } to { key }')).toEqual({
    deletedIds: [relationship.id],
    from: ref('ann'),
    to: ref('bob'),
  });
});

test('a type can be renamed, cannot be changed against its relationships, and goes once unused', async () => {
  await api.mutate('createRelationshipType', { name: 'KNOWS', repeatable: true });
  await api.connect('ann', 'bob', 'KNOWS');
  await api.connect('ann', 'bob', 'KNOWS');
  await api.mutate('updateRelationshipType', { type: 'knows', name: 'MET', inverseName: 'MET_BY' });
  expect(await connectionsOf('bob', 'first: 1')).toEqual(['MET_BY ann INCOMING']);

  const before = await api.storedRows();
  for (const change of [{ repeatable: false }, { attributesSchema: { required: ['when'] } }]) {
    expect(codeOf(await api.attempt('updateRelationshipType', { type: 'MET', ...change }))).toBe('IN_USE');
  }
  expect(await api.storedRows()).toEqual(before);

  const ends = { from: ref('ann'), to: ref('bob'), type: 'MET' };
  expect((await api.mutate('disconnect', ends, 'deletedIds')).deletedIds).toHaveLength(2);
  await api.mutate('deleteRelationshipType', { type: 'MET' });
  expect(codeOf(await api.attempt('connect', ends))).toBe('NOT_FOUND');
});

test('plain SQL cannot repeat a friendship, link a person to themselves, or repeat a parent', async () => {
  await api.connect('ann', 'bob');
  await addParents('bob', ['ann']);
  const relate = (ends: string) =>
    api.sql(
      `insert into stemma_relationship (type_id, from_id, to_id) select type_id, ${ends} from stemma_relationship`,
    );
  await expect(relate('to_id, from_id')).rejects.toMatchObject({ code: '23505' });
  await expect(relate('to_id, to_id')).rejects.toMatchObject({ code: '23514' });
  await expect(
    api.sql(`insert into stemma_parent_link (parent_id, child_id, kind)
      select parent_id, child_id, 'STEP' from stemma_parent_link`),
  ).rejects.toMatchObject({ code: '23505' });
  expect(keysOf((await api.person('ann', 'connections { nodes { key } }')).connections)).toEqual(['bob']);
});
