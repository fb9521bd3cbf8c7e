import fc from 'fast-check';
import { buildSchema, execute, getOperationAST, responsePathAsArray, type GraphQLObjectType } from 'graphql';
import { Documents, type Prepared } from '../../src/server/operations/documents';
import { Executor, runsBeforeCompiling } from '../../src/server/operations/executor';
import { resolveSettings } from '../../src/server/settings';

// The real schema cannot fail on demand, and null propagation needs failures at chosen places.
const schema = buildSchema(`
  scalar JSON
  enum Kind { A B }
  input Options { size: Int = 3, name: String, kinds: [Kind!], more: Options, json: JSON }
  interface Named { name: String }
  type Query implements Named {
    name: String
    echo(text: String = "default", options: Options, ids: [ID!]): String
    line: Int
    self: Query!
    maybe: Query
    list: [Query!]!
    loose: [Query]
    named: Named
    fails: String
    rejects: String!
    missing: String!
    mixed: [Query]
    generated: [Query!]
    lazy: String
  }`);
const thing = { __typename: 'Query', name: 'thing' };
const resolvers: Record<string, (...args: any[]) => unknown> = {
  echo: (_, args) =>
    JSON.stringify(args, (_key, value) =>
      value?.constructor === Array || typeof value !== 'object' || !value
        ? value
        : Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)),
    ),
  line: (_, __, ___, info) => info.fieldNodes[0].loc.start,
  self: () => thing,
  maybe: async () => thing,
  list: async () => [thing, thing],
  loose: () => [Promise.resolve(thing), null],
  named: () => thing,
  fails: () => {
    throw new Error('thrown');
  },
  rejects: async () => new Error('rejected'),
  missing: () => null,
  mixed: () => [Promise.reject(new Error('first')), thing],
  generated: async () => [thing, thing].values(),
  // Like a query builder, this does its work each time it is awaited.
  lazy: () => ({ then: (resolve: (value: string) => void) => (calls.push('lazy work'), resolve('done')) }),
};
const calls: string[] = [];
for (const [name, resolve] of Object.entries(resolvers)) {
  (schema.getType('Query') as GraphQLObjectType).getFields()[name].resolve = (...args) => {
    calls.push(responsePathAsArray(args[3].path).join('.'));
    return resolve(...args);
  };
}

function setUp() {
  const documents = new Documents(schema, resolveSettings({}));
  const executor = new Executor(schema);
  async function run(query: string, variables = {}) {
    const prepared = documents.prepare(query) as Prepared;
    expect(prepared).not.toHaveProperty('errors');
    const operation = getOperationAST(prepared.document)!;
    const { result } = await executor.execute(prepared, operation, variables, async (start) => ({
      result: await start({}),
    }));
    return { result, document: prepared.document };
  }
  /** Runs the query until it is compiled, comparing the text of each result. No resolver may run twice for a field. */
  async function compare(query: string, ...variableSets: Record<string, unknown>[]) {
    for (const variableValues of variableSets) {
      for (let count = 0; count < runsBeforeCompiling + 2; count++) {
        // Resolvers of the comparison before this one may still be running, below a field that had failed.
        await new Promise(setImmediate);
        calls.length = 0;
        const { result, document } = await run(query, variableValues);
        expect(calls).toEqual([...new Set(calls)]);
        expect(JSON.stringify(result)).toBe(JSON.stringify(await execute({ schema, document, variableValues })));
      }
    }
  }
  return { executor, run, compare };
}

const both = [{ a: true }, { a: false }];

test.each<[string, Record<string, unknown>[], number]>([
  ['query ($a: Boolean!) { self { ...F @skip(if: $a) } maybe { ...F } } fragment F on Query { name }', both, 2],
  ['query ($a: Boolean!) { ...F @include(if: $a) echo ...F } fragment F on Query { self { name } }', both, 2],
  ['query ($a: Boolean!) { self @skip(if: $a) { name } self { echo } }', both, 2],
  ['query ($a: Boolean = true) { self { name @skip(if: $a) } }', [{}, { a: null }], 1],
  ['query ($t: String) { echo(text: $t) }', [{ t: 'x' }, {}, { t: null }, { t: 1 }], 1],
  [
    'query ($o: Options = { name: "x" }, $i: [ID!]) { echo(options: $o, ids: $i) }',
    [{}, { o: { more: { kinds: 'A' } }, i: 7 }, { o: { odd: 1 } }, { i: [null] }],
    1,
  ],
  [
    'query ($s: Int, $k: Kind = A) { echo(options: { size: $s, kinds: [$k] }) }',
    [{ s: 1 }, {}, { s: null }, { s: 1, k: null }],
    1,
  ],
  ['{ list { maybe { missing name } } loose { rejects } fails }', [{}], 1],
  ['{ mixed { name } generated { echo } lazy fails }', [{}], 1],
  ['{ about: __schema { types { name } } }', [{}], 0],
  ['query ($s: Int) { echo(options: { json: { a: [$s] } }) }', [{ s: 1 }], 0],
  ['query ($constructor: String) { echo(text: $constructor) }', [{}], 0],
  ['{ line_self: line self { line } __proto__: echo }', [{}], 0],
  ['{ named { name } }', [{}], 0],
])('%s runs as in graphql-js', async (query, variableSets, compiled) => {
  const { executor, compare } = setUp();
  await compare(query, ...variableSets);
  expect(executor.compiledCount).toBe(compiled);
});

test('random queries run as in graphql-js', async () => {
  const directive = fc.constantFrom(
    '',
    '',
    '',
    '@skip(if: $a)',
    '@include(if: $b)',
    '@skip(if: $b) @include(if: $a)',
    '@skip(if: true)',
  );
  const leaf = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom('name', '__typename', 'line', 'echo', 'other: echo(text: $t)') },
    fc.constantFrom('fails', 'rejects', 'missing'),
  );
  const selections = (depth: number, spreads: string[]): fc.Arbitrary<string> => {
    const flat = fc.tuple(fc.oneof(leaf, leaf, fc.constantFrom('name', ...spreads)), directive);
    const parent = fc.constantFrom('self', 'maybe', 'list', 'loose', 'again: self', '...', '... on Named { name } ...');
    const one = depth === 0 ? flat : fc.oneof(flat, fc.tuple(parent, directive, selections(depth - 1, spreads)));
    return fc.array(one, { minLength: 1, maxLength: 3 }).map((list) => `{ ${list.flat().join(' ')} }`);
  };
  const { executor, compare } = setUp();
  const variables = fc.record(
    { a: fc.boolean(), b: fc.boolean(), t: fc.option(fc.string()) },
    { requiredKeys: ['a', 'b'] },
  );
  await fc.assert(
    fc.asyncProperty(
      selections(2, ['...F', '...G']),
      selections(1, ['...G']),
      selections(1, []),
      variables,
      variables,
      (body, f, g, first, second) =>
        compare(
          `query ($a: Boolean!, $b: Boolean!, $t: String) { self ${body} maybe @skip(if: $a) @include(if: $b) { ...F ...G other: echo(text: $t) } }
         fragment F on Query ${f} fragment G on Query ${g}`,
          first,
          second,
        ),
    ),
    { seed: 5, numRuns: 60 },
  );
  expect(executor.compiledCount).toBeGreaterThan(50);
});

test('new queries are not compiled, and compiled ones are bounded', async () => {
  const { executor, run } = setUp();
  for (let index = 0; index < 300; index++) await run(`{ a${index}: echo }`);
  expect(executor.compiledCount).toBe(0);
  for (let index = 0; index < 300; index++) {
    for (let count = 0; count < runsBeforeCompiling; count++) await run(`{ a${index}: echo }`);
  }
  expect(executor.compiledCount).toBe(250);
});

test('a query that would take long to compile is left to graphql-js', async () => {
  const { executor, compare } = setUp();
  await compare(`{ ${`${'a'.repeat(100)}: self { `.repeat(90)} name ${'}'.repeat(90)} }`, {});
  expect(executor.compiledCount).toBe(0);
  await compare(`{ ${'name echo line children: self { '.repeat(30)} name ${'}'.repeat(30)} }`, {});
  expect(executor.compiledCount).toBe(1);
});
