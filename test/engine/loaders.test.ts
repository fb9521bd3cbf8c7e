import DataLoader from 'dataloader';
import { execute, parse } from 'graphql';
import { Category, Item, Person } from '../../src';
import { Runtime } from '../../src/core/engine/runtime';
import { FieldLoaders } from '../../src/core/loaders/field-loader';
import { builtInModel } from '../../src/model';
import { ref, refs, useApi } from '../api/support/api';

const api = useApi();
beforeAll(async () => {
  await api.createTree({ top: { a: { leaf: {} }, b: {} } });
  await api.mutate('moveCategory', { category: ref('b'), position: { index: 0 } });
  await api.mutate('addCategoryParent', { category: ref('leaf'), parent: ref('b'), primary: true });
  await api.mutate('createItem', { key: 'book', name: 'book', categories: refs('b', 'a') });
  await api.createPeople('ann', 'bob', 'cy');
  for (const key of ['bob', 'cy']) {
    await api.mutate('addParents', { person: ref(key), parents: refs('ann') });
    await api.mutate('setManager', { person: ref(key), manager: ref('ann') });
  }
  await api.mutate('moveChild', { parent: ref('ann'), child: ref('cy'), position: { index: 0 } });
});
afterEach(() => jest.restoreAllMocks());

/** Executes a query with graphql-js, and then runs `after` in the same operation. */
async function run(runtime: Runtime, query: string, after?: (stemma) => Promise<void>) {
  const document = parse(query);
  const request = { operation: document.definitions[0] as never, trace: true };
  return runtime.run(request, async (contextValue: any) => {
    const result = await execute({ schema: runtime.schema, document, contextValue });
    expect(result.errors).toBeUndefined();
    await after?.(contextValue.stemma);
    return result;
  });
}

test('every relation field asks its DataLoader once for each record, and fetching ahead changes no answer', async () => {
  const KEYS = '{ nodes { key } }';
  // Each query, with the number of times that a relation field is resolved in it.
  const queries: [string, number][] = [
    [`{ rootCategories { nodes { children { nodes { children { nodes { parent { key } } } } } } } }`, 1 + 2 + 2],
    [
      `{ category(key: "a") { parents ${KEYS} ancestors ${KEYS} descendants ${KEYS} siblings ${KEYS} items ${KEYS} } }`,
      5,
    ],
    [
      `{ people { nodes { manager { key } reports ${KEYS} parents ${KEYS} children ${KEYS} connections ${KEYS} } } }`,
      15,
    ],
    [`{ item(key: "book") { categories ${KEYS} previous { key } next { key } series ${KEYS} } }`, 4],
  ];
  const answers: unknown[] = [];
  const batches: number[] = [];
  for (const fetchAhead of [true, false]) {
    const runtime = await Runtime.create({ orm: api.runtime().orm, model: builtInModel, fetchAhead });
    try {
      const [load, fill] = [jest.spyOn(DataLoader.prototype, 'load'), jest.spyOn(FieldLoaders.prototype, 'fill')];
      const results: unknown[] = [];
      fill.mockClear();
      for (const [query, fields] of queries) {
        load.mockClear();
        results.push((await run(runtime, query)).result);
        expect([query, load.mock.calls.length]).toEqual([query, fields]);
      }
      answers.push(results);
      batches.push(fill.mock.calls.length);
    } finally {
      await runtime.close();
    }
  }
  expect(answers[1]).toEqual(answers[0]);
  expect(batches.map(Boolean)).toEqual([true, false]);
});

const RELATIONS: [any, string, string, string[]][] = [
  [Category, 'top', 'children', ['b', 'a']],
  [Category, 'top', 'parents', []],
  [Category, 'leaf', 'parents', ['b', 'a']],
  [Category, 'a', 'items', ['book']],
  [Item, 'book', 'categories', ['b', 'a']],
  [Person, 'ann', 'children', ['cy', 'bob']],
  [Person, 'bob', 'parents', ['ann']],
  [Person, 'ann', 'reports', ['bob', 'cy']],
  [Person, 'bob', 'manager', ['ann']],
];
const keysIn = (value) => (value.getItems?.() ?? [value]).map(({ key }) => key);

test.each(RELATIONS)(
  'em.populate loads a relation in the order of its field: %p %s, %s',
  async (entity, key, relation, keys) => {
    const em = api.runtime().orm.em.fork();
    const found: any = await em.findOneOrFail(entity, { key });
    await em.populate(found, [relation] as never);
    expect(keysIn(found[relation])).toEqual(keys);

    // The same on the instance that a field has given, which no EntityManager tracks yet.
    const name = entity.name.toLowerCase();
    const field = api.runtime().schema.getQueryType()!.getFields()[name];
    const resolve = jest.spyOn(field as any, 'resolve');
    await run(api.runtime(), `{ ${name}(key: "${key}") { name } }`, async (stemma) => {
      const untracked = await resolve.mock.results[0].value;
      expect(stemma.em.getUnitOfWork().getIdentityMap().values()).toEqual([]);
      await stemma.em.populate(untracked, [relation]);
      expect(keysIn(untracked[relation])).toEqual(keys);
      expect((await stemma.em.findOne(entity, { key })) === untracked).toBe(true);
      await stemma.em.flush();
    });
  },
);
