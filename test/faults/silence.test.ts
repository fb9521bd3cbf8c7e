import { Ctx, Int, Mutation, Query, Resolver } from 'type-graphql';
import { createServer } from '../../src';
import { clientOf } from '../library/support/serve';
import { createTestDatabase } from '../support/database';
import { waitFor } from '../support/wait-for';
import { startProxy } from './proxy';

const COUNT = '{ people { totalCount } }';
const CREATE = 'mutation { createPerson(input: { name: "Ada" }) { person { name } } }';
const ask = async (em) => (await em.execute('select 1 as own_statement'))[0].own_statement;

@Resolver()
class OwnResolver {
  @Query(() => Int)
  read(@Ctx() { stemma }) {
    return ask(stemma.em);
  }

  @Mutation(() => Int)
  write(@Ctx() { stemma }) {
    return ask(stemma.em);
  }

  @Query(() => Int)
  readOutside(@Ctx() { stemma }) {
    return ask(stemma.em.fork());
  }
}

// Each test waits for a timer of some seconds, so they wait together, each with a server and a proxy of its own.
let starting: Promise<unknown> = Promise.resolve();
function silenceTest(name: string, body: (tools: any) => Promise<void>, statementTimeoutMs = 1000) {
  test.concurrent(name, async () => {
    const database = await createTestDatabase();
    const proxy = await startProxy(database.url);
    const options = { builtInModel: true, resolvers: [OwnResolver], cacheScope: () => '', statementTimeoutMs };
    const server = await (starting = starting.then(() =>
      createServer({ ...options, databaseUrl: `${proxy.url}?sslmode=disable`, port: 0, logLevel: 'silent' }),
    ));
    try {
      const client = clientOf(server.url);
      await client.data(CREATE);
      await body({ ...client, proxy, count: async () => (await client.data(COUNT)).people.totalCount });
      expect(proxy.hasSilenced()).toBe(true);
    } finally {
      await server.stop();
      proxy.close();
      await database.drop();
    }
  });
}

// The statement timeout of these is longer than a test may take, so they cannot pass by waiting for it.
const NEVER = 600_000;

silenceTest(
  'cached queries are answered, and correctly, while the check of an earlier one hangs',
  async ({ proxy, count, data }) => {
    for (let round = 0; round < 2; round++) await count();
    // The Bind message of a prepared statement names it.
    proxy.silenceAt('stemma_');
    const first = count();
    await waitFor(proxy.hasSilenced);
    expect(await Promise.all([first, count(), count()])).toEqual([1, 1, 1]);
    await data(CREATE);
    expect(await count()).toBe(2);
  },
  NEVER,
);

silenceTest(
  'a write whose BEGIN gets no answer runs on another connection',
  async ({ proxy, count, data }) => {
    proxy.silenceAt('BEGIN');
    await data(CREATE);
    expect(await count()).toBe(2);
  },
  NEVER,
);

silenceTest(
  'a refusal is reported although its ROLLBACK gets no answer',
  async ({ proxy, count, data, code }) => {
    proxy.silenceAt('ROLLBACK');
    expect(await code('mutation { deletePerson(input: { person: { key: "nobody" } }) { __typename } }')).toBe(
      'NOT_FOUND',
    );
    await data(CREATE);
    expect(await count()).toBe(2);
  },
  NEVER,
);

silenceTest(
  'connections that died while idle fail no request',
  async ({ proxy, count, data }) => {
    await Promise.all([1, 2, 3].flatMap(() => [count(), data(CREATE)]));
    await proxy.untilQuiet();
    proxy.silenceOpenConnections();
    await Promise.all([count(), data(CREATE)]);
    expect(await count()).toBe(5);
  },
  NEVER,
);

silenceTest('a COMMIT that gets no answer ends as UNAVAILABLE', async ({ proxy, count, data, code }) => {
  proxy.silenceAt('COMMIT;');
  expect(await code(CREATE)).toBe('UNAVAILABLE');
  await data(CREATE);
  expect(await count()).toBe(2);
});

for (const operation of ['{ read }', 'mutation { write }', '{ readOutside }']) {
  silenceTest(`an EntityManager's statement gets a timer in ${operation}`, async ({ proxy, data, code }) => {
    proxy.silenceAt('own_statement');
    expect(await code(operation)).toBe('UNAVAILABLE');
    expect(Object.values(await data(operation))).toEqual([1]);
  });
}
