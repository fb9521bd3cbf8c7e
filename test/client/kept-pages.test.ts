import { setTimeout as sleep } from 'node:timers/promises';
import { gql } from '@apollo/client';
import { startTestServer, type TestServer } from '../support/server';
import { waitFor } from '../support/wait-for';
import { connect, names } from './client';

let server: TestServer;
let apollo: ReturnType<typeof connect>;
let key: string;
let count = 0;

beforeAll(async () => {
  server = await startTestServer();
  await server.data('mutation { createCategory(input: { key: "other", name: "Other" }) { __typename } }');
});
afterAll(() => server.stop());
beforeEach(async () => {
  key = `letters${++count}`;
  await server.data('mutation ($input: CreateCategoryInput!) { createCategory(input: $input) { __typename } }', {
    input: { key, name: key, children: [...'abcdefg'].map((name) => ({ name, key: key + name })) },
  });
  apollo = connect(server.url);
});
afterEach(() => apollo.close());

const selection = 'nodes { id name } pageInfo { hasNextPage hasPreviousPage startCursor endCursor }';
const listQuery = (variables, args, fields = selection, beside = '') =>
  gql`query ($key: String ${variables}) { category(key: $key) { id ${beside} children(${args}) { ${fields} } } }`;
const byLiteral = listQuery('$after: String', 'first: 2, after: $after');

const mutate = (field) => apollo.client.mutate({ mutation: gql(`mutation { ${field} }`) });
const add = (name, index, payload = 'newParent { id }') =>
  `createCategory(input: { name: "${name}", parent: { key: "${key}" }, position: { index: ${index} } }) { ${payload} }`;
const rename = (which, name) =>
  `updateCategory(input: { category: { key: "${which}" }, name: "${name}" }) { category { id } }`;

/** Apollo Client tells a query of a change in a timer, which may start another. This lets such a chain run out. */
async function settle() {
  for (let turn = 0; turn < 5; turn++) await sleep(0);
}

/** Watches a list and loads `pages` more. `seen` is everything that it shows from then on. */
async function page(query, variables, pages, backwards = false) {
  const { observable, data } = await apollo.watch(query, { key, ...variables });
  const list = () => data().category.children;
  const ask = () => {
    const { pageInfo, edges } = list();
    const after = pageInfo?.endCursor ?? edges.at(-1).cursor;
    return observable.fetchMore({ variables: backwards ? { before: pageInfo.startCursor } : { after } });
  };
  const more = async () => {
    const before = names(list());
    await ask();
    await waitFor(() => names(list()) !== before);
  };
  while (pages-- > 0) await more();
  const seen = new Set<string>();
  observable.subscribe((result) => result.data?.category && seen.add(names(result.data.category.children)));
  apollo.counts.requests = 0;
  return { observable, seen, ask, more, shows: (expected) => waitFor(() => names(list()) === expected) };
}

test.each([true, false])('a change to another category costs nothing (keepPages: %s)', async (keepsPages) => {
  await apollo.close();
  apollo = connect(server.url, fetch, keepsPages);
  await page(byLiteral, {}, 2);
  await mutate(rename('other', `Other ${count}`));
  await mutate('createCategory(input: { name: "New", parent: { key: "other" } }) { newParent { id } }');
  expect(names(apollo.client.readQuery<any>({ query: byLiteral, variables: { key } }).category.children)).toBe(
    'a b c d e f',
  );
  expect(apollo.counts.requests).toBe(2);
});

test.each([
  ['a literal', byLiteral, {}],
  ['a variable', listQuery('$n: Int! $after: String', 'first: $n, after: $after'), { n: 2 }],
  ['a default', listQuery('$n: Int = 2 $after: String', 'first: $n, after: $after'), {}],
  [
    'a variable that another list uses',
    listQuery('$n: Int $after: String', 'first: $n, after: $after', selection, 'items(first: $n) { nodes { id } }'),
    { n: 2 },
  ],
  [
    'a literal in a fragment',
    gql`query ($key: String, $after: String) { category(key: $key) { id ...Letters } }
      fragment Letters on Category { children(first: 2, after: $after) { ${selection} } }`,
    {},
  ],
])('with the size as %s, one request brings all pages back', async (_name, query, variables) => {
  const { seen, shows, more } = await page(query, variables, 1);
  await mutate(add('x', 1));
  await shows('a x b c');
  await more();
  await shows('a x b c d e');
  await mutate(rename(`${key}d`, 'D'));
  await shows('a x b c D e');
  expect([...seen]).toEqual(['a b c d', 'a x b c', 'a x b c d e', 'a x b c D e']);
  expect(apollo.counts.requests).toBe(2 + 1 + 2);
});

test('the history of a record is fetched again only for its own changes', async () => {
  const { id } = (await server.data(`{ category(key: "${key}") { id } }`)).category;
  const query = gql(`{ changes(node: "${id}") { totalCount } category(id: "${id}") { id history { totalCount } } }`);
  const { data } = await apollo.watch(query);
  const before = data();
  await mutate(rename('other', `Another ${count}`));
  expect(apollo.client.readQuery({ query })).toEqual(before);
  await mutate(add('x', 0));
  await waitFor(() => data() !== before);
  expect(data().changes.totalCount).toBe(before.changes.totalCount + 1);
  expect(data().category.history.totalCount).toBe(before.category.history.totalCount + 1);
});

test('a list that was loaded to its end shows what is added there, and refetch keeps it', async () => {
  const { observable, shows } = await page(byLiteral, {}, 3);
  await mutate(add('h', 7));
  await shows('a b c d e f g h');
  await server.data(`mutation { ${add('x', 0)} }`);
  await observable.refetch();
  await shows('x a b c d e f g');
});

/** Replaces the client with one whose responses can be held back after the server has sent them. */
async function connectWithHold() {
  let onResponse: ((release: (error?: Error) => void) => void) | undefined;
  await apollo.close();
  apollo = connect(server.url, async (input, init) => {
    const hold = onResponse;
    onResponse = undefined;
    const body = await (await fetch(input, init)).text();
    const error = hold && (await new Promise<Error | undefined>(hold));
    if (error) throw error;
    return new Response(body, { headers: { 'content-type': 'application/json' } });
  });
  /** Holds the response to the request that `start` leads to. The function that it gives lets that response in. */
  return async (start: () => Promise<unknown> | void) => {
    const held = new Promise<(error?: Error) => void>((resolve) => (onResponse = resolve));
    const started = start();
    const release = await held;
    return async (error?: Error) => {
      release(error);
      await started;
    };
  };
}

// In each race, `change` changes the list on the server, and gives the function that tells the cache.
const races: Record<string, (steps) => Promise<unknown>> = {
  'a change just before it': async ({ change, more }) => {
    (await change())();
    await more();
  },
  'a change while it is on its way': async ({ change, more, hold }) => {
    const page = await hold(more);
    (await change())();
    await settle();
    await page();
  },
  'a change just after it': async ({ change, more, hold }) => {
    const page = await hold(more);
    const tell = await change();
    await page();
    tell();
  },
};
const refetches = {
  'a change': async ({ change, hold }) => hold(await change()),
  '`refetch`': async ({ change, hold, refetch }) => change().then(() => hold(refetch)),
  'a `refetch` that a change overtook': async ({ change, hold, refetch }) => {
    const list = await hold(refetch);
    (await change())();
    return list;
  },
};
for (const [cause, start] of Object.entries(refetches)) {
  for (const first of ['list', 'page']) {
    races[`the request of ${cause}, with the ${first} answered first`] = async (steps) => {
      const responses = [await start(steps), await steps.hold(steps.more)];
      for (const release of first === 'list' ? responses : responses.reverse()) {
        void release();
        await settle();
      }
    };
  }
}

describe.each([
  { direction: 'forwards', pages: 0, change: 'addition', expected: 'x a b c' },
  { direction: 'forwards', pages: 1, change: 'addition', expected: 'x a b c d e' },
  { direction: 'forwards', pages: 1, change: 'new name', expected: 'a b c D e f' },
  { direction: 'backwards', pages: 0, change: 'addition', expected: 'e f g x' },
  { direction: 'backwards', pages: 1, change: 'new name', expected: 'b c D e f g' },
  { direction: 'backwards', pages: 1, change: 'addition', expected: 'c d e f g x' },
])('a page asked for $direction after $pages more, racing one $change', ({ direction, pages, change, expected }) => {
  const backwards = direction === 'backwards';
  const query = backwards ? listQuery('$before: String', 'last: 2, before: $before') : byLiteral;

  test.each(Object.keys(races))('is shown despite %s', async (race) => {
    const hold = await connectWithHold();
    const { observable, ask, shows } = await page(query, {}, pages, backwards);
    const field = change === 'addition' ? add('x', backwards ? 7 : 0) : rename(`${key}d`, 'D');
    const mutation = `mutation { ${field.replaceAll('{ id }', '{ __typename id }')} }`;
    await races[race]({
      hold,
      more: ask,
      refetch: () => observable.refetch(),
      async change() {
        const data = await server.data(mutation.replace(/\) \{/, ') { __typename'));
        return () => void apollo.client.writeQuery({ id: 'ROOT_MUTATION', query: gql(mutation), data });
      },
    });
    await shows(expected);
  });
});

test('a page that was on its way while one of its records changed is fetched again', async () => {
  const hold = await connectWithHold();
  const { ask, shows } = await page(byLiteral, {}, 0);
  const release = await hold(ask);
  await mutate(rename(`${key}c`, 'C'));
  await release();
  await shows('a b C d');
});

test('a change is shown though the page that was on its way fails', async () => {
  const hold = await connectWithHold();
  const { ask, shows } = await page(byLiteral, {}, 1);
  const release = await hold(ask);
  await mutate(add('x', 0));
  await settle();
  await expect(release(new Error('Offline'))).rejects.toThrow('Offline');
  await shows('x a b c');
});

test('a list that was paged backwards keeps its pages', async () => {
  const { shows, more } = await page(listQuery('$before: String', 'last: 2, before: $before'), {}, 1, true);
  await mutate(add('h', 7));
  await shows('e f g h');
  await more();
  await shows('c d e f g h');
});

test('other queries of the list, and a payload with its first page, do not shorten it', async () => {
  const long = await page(byLiteral, {}, 2);
  const short = await page(listQuery('', 'first: 2', 'edges { cursor node { id name } }'), {}, 0);
  const total = await apollo.watch(listQuery('', 'first: 2', 'totalCount'), { key });
  await mutate(add('x', 0, `newParent { id children(first: 2) { ${selection} } }`));
  await Promise.all([long.shows('x a b c d e'), short.shows('x a')]);
  await waitFor(() => total.data().category.children.totalCount === 8);
  await mutate(add('y', 0));
  await Promise.all([long.shows('y x a b c d'), short.shows('y x')]);
  expect([...long.seen].filter((shown) => shown.length < 11)).toEqual([]);
});

test('pages that are too large for one response give way to the first', async () => {
  const small = await startTestServer({ maxResultSize: 30 }, { databaseUrl: server.databaseUrl });
  await apollo.close();
  apollo = connect(small.url);
  try {
    const { shows, more } = await page(byLiteral, {}, 3);
    await mutate(add('x', 0));
    await shows('x a');
    await more();
    await shows('x a b c');
  } finally {
    await small.stop();
  }
});

test('a look-up by id finds a record that a revert elsewhere has brought back', async () => {
  const { category } = await server.data(`{ category(key: "${key}a") { id } }`);
  await server.data(`mutation { deleteCategory(input: { category: { key: "${key}a" } }) { deletedIds } }`);
  const { data } = await apollo.watch(gql(`{ category(id: "${category.id}") { id name } }`));
  expect(data().category).toBeNull();
  const { commits, changes } = await server.data(
    '{ commits(last: 1) { nodes { id } } changes(last: 1) { nodes { cursor } } }',
  );
  const feed = `subscription { changed(after: "${changes.nodes[0].cursor}") { action nodeType nodeId relatedIds link } }`;
  apollo.client.subscribe({ query: gql(feed) }).subscribe(() => {});
  await server.data(`mutation { revert(input: { commit: "${commits.nodes[0].id}" }) { __typename } }`);
  await waitFor(() => data().category !== null);
  expect(data().category.name).toBe('a');
});
