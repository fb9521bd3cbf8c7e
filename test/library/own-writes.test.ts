import { setTimeout as sleep } from 'node:timers/promises';
import { ApolloServer } from '@apollo/server';
import { startStandaloneServer } from '@apollo/server/standalone';
import { Entity, ManyToOne, PrimaryKey } from '@mikro-orm/postgresql';
import { GraphQLError } from 'graphql';
import { Arg, buildSchema, Ctx, Field, ID, Int, Mutation, ObjectType, Resolver } from 'type-graphql';
import { createServer, createStemma, guardsSql, sql, tree } from '../../src';
import { openTestOrm } from './support/serve';

@Entity()
@ObjectType()
class Worker {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @ManyToOne(() => Worker, { nullable: true })
  boss?: Worker;

  @Field(() => String)
  get broken(): string {
    throw new Error('A secret fault.');
  }

  @Field(() => String, { nullable: true })
  get refused(): string {
    throw new GraphQLError('Not for you.', { extensions: { code: 'MINE' } });
  }

  @Field(() => String)
  get missing(): string {
    return null as never;
  }
}

/** Resolvers as an application had them before Stemma came: on the request's own `em`, where there is one. */
@Resolver()
class WorkerResolver {
  @Mutation(() => Worker)
  async hire(@Ctx() { stemma, em = stemma.em }, @Arg('id', () => Int) id, @Arg('boss', () => Int) boss) {
    const worker = em.create(Worker, { id, boss: await em.findOneOrFail(Worker, boss) });
    await em.flush();
    return worker;
  }

  @Mutation(() => Worker)
  async assign(@Ctx() { stemma, em = stemma.em }, @Arg('id', () => Int) id, @Arg('boss', () => Int) boss) {
    const worker = Object.assign(await em.findOneOrFail(Worker, id), { boss: em.getReference(Worker, boss) });
    await em.flush();
    return worker;
  }

  @Mutation(() => Worker)
  async hireAside(@Ctx() { stemma }) {
    const em = stemma.em.fork();
    const worker = em.create(Worker, { id: 9, boss: 1 });
    await em.flush();
    return worker;
  }

  @Mutation(() => Boolean)
  hang() {
    return new Promise(() => {});
  }
}

const declarations = [
  tree(Worker, {
    parent: 'boss',
    fields: { parent: 'boss', children: 'team' },
    queries: { roots: 'bosses' },
    mutations: { move: 'setBoss' },
  }),
];
const move = (id: number, to: number, selection = 'id') =>
  `setBoss(record: { id: ${id} }, to: { id: ${to} }) { record { ${selection} } }`;

let opened;
beforeAll(async () => {
  opened = await openTestOrm([Worker]);
  await opened.database.query(guardsSql(opened.orm, declarations));
});
beforeEach(() => opened.database.query('delete from worker; insert into worker values (1, null), (2, 1), (3, 2)'));
afterAll(() => opened?.close());

const stored = async () =>
  (await opened.database.query('select * from worker where boss_id > 0 order by id'))
    .map(({ id, boss_id }) => `${boss_id}>${id}`)
    .join(' ');

async function inApollo(statementTimeoutMs = 30_000) {
  const stemma = await createStemma({ orm: opened.orm, declarations, limits: { statementTimeoutMs } });
  const schema = await buildSchema(stemma.schemaOptions([WorkerResolver]));
  const apollo = new ApolloServer({ schema, plugins: [stemma.plugin], allowBatchedHttpRequests: true });
  const { url } = await startStandaloneServer(apollo, {
    listen: { host: '127.0.0.1', port: 0 },
    context: async () => {
      const em = opened.orm.em.fork();
      return { em, ...stemma.context({ em }) };
    },
  });
  return { url, stop: () => apollo.stop().then(stemma.close) };
}

function asServer(statementTimeoutMs = 30_000) {
  const settings = { port: 0, logLevel: 'silent', statementTimeoutMs } as const;
  return createServer({ orm: opened.orm, declarations, resolvers: [WorkerResolver], ...settings });
}

describe.each([
  ['createStemma', inApollo],
  ['createServer', asServer],
])('through %s', (way, start) => {
  let server;
  beforeAll(async () => void (server = await start()));
  afterAll(() => server?.stop());

  const post = async (body, { url } = server) => {
    const headers = { 'content-type': 'application/json' };
    return JSON.parse(await (await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) })).text());
  };
  const request = (query: string) => post({ query });

  test("@atomic commits Stemma's writes and the application's flush as one, or undoes them as one", async () => {
    const undone = await request(`mutation @atomic { a: ${move(3, 1)} hire(id: 4, boss: 3) { id } b: ${move(1, 4)} }`);
    expect([undone.data, undone.errors[0].extensions.code]).toEqual([null, 'CYCLE']);
    expect(undone.errors[0].extensions.committed).toBeUndefined();
    expect(await stored()).toBe('1>2 2>3');
    const kept = await request(`mutation @atomic { ${move(3, 1)} hire(id: 4, boss: 3) { boss { boss { id } } } }`);
    expect(kept.data.hire).toEqual({ boss: { boss: { id: '1' } } });
    expect(await stored()).toBe('1>2 1>3 3>4');
  });

  test.each(['mutation', 'mutation @atomic'])("a loop from the application's flush in a %s is CYCLE", async (kind) => {
    const { errors } = await request(`${kind} { assign(id: 1, boss: 3) { id } }`);
    expect(errors[0]).toMatchObject({
      message: expect.stringContaining('close a loop'),
      extensions: { code: 'CYCLE' },
    });
    expect(await stored()).toBe('1>2 2>3');
  });

  test.each([
    ['a resolver that never returns', 'hang'],
    ['a flush on another connection, which waits for it', 'hireAside { id }'],
  ])('a lock is let go at the time limit, in spite of %s', async (_, field) => {
    const impatient = await start(1000);
    const query = `mutation @atomic { ${move(3, 1)} ${field} }`;
    const { data, errors } = await post({ query }, impatient).finally(impatient.stop);
    expect([data, errors[0].extensions.code]).toEqual([null, 'LIMIT_EXCEEDED']);
    await opened.database.query('update worker set boss_id = boss_id');
    expect(await stored()).toMatch(/^1>2 2>3/);
    expect((await request(`mutation { ${move(3, 1)} }`)).errors).toBeUndefined();
  });

  test.each([
    ['a limit', move(3, 1, 'team(first: 20000) { totalCount }')],
    ['a bad argument', move(3, 1, 'team(after: "x") { totalCount }')],
    ['a fault', move(3, 1, 'broken')],
    ["a resolver's refusal", move(3, 1, 'refused')],
    ['a missing value', move(3, 1, 'missing')],
    ['a later field', `a: ${move(3, 1)} b: ${move(1, 3)}`],
    ["a later field of the application's", `${move(3, 1)} assign(id: 1, boss: 3) { id }`],
    ["a later field's payload", `a: ${move(3, 1)} hire(id: 2, boss: 77) { id }`],
  ])('an error after a commit says so: %s', async (_, fields) => {
    const [{ message, extensions }] = (await request(`mutation { ${fields} }`)).errors;
    expect([extensions.committed, message]).toEqual([true, expect.stringContaining('was committed')]);
    expect(await stored()).toBe('1>2 1>3');
  });

  test('an error claims no commit where there was none', async () => {
    for (const query of [`mutation { ${move(1, 3)} }`, `mutation @atomic { ${move(3, 1, 'broken')} }`])
      expect(JSON.stringify((await request(query)).errors)).not.toContain('committed');
    expect(await stored()).toBe('1>2 2>3');
  });

  if (way !== 'createStemma') return;

  test('each operation of a batched HTTP request is kept or undone by itself', async () => {
    const answers = await post(
      [
        `mutation @atomic { a: ${move(3, 1)} hire(id: 4, boss: 3) { id } b: ${move(1, 4)} }`,
        '{ bosses { nodes { team { totalCount } } } }',
        `mutation @atomic { ${move(3, 1)} hire(id: 5, boss: 3) { id } }`,
        'mutation { hire(id: 6, boss: 5) { id } }',
      ].map((query) => ({ query })),
    );
    expect(answers.map(({ errors }) => errors?.[0].extensions.code)).toEqual([
      'CYCLE',
      undefined,
      undefined,
      undefined,
    ]);
    expect(await stored()).toBe('1>2 1>3 3>5 5>6');
  });
});

test("PostgreSQL ends an application's transaction that is forgotten with Stemma's lock in it", async () => {
  const stemma = await createStemma({ orm: opened.orm, declarations, limits: { statementTimeoutMs: 1000 } });
  const em = opened.orm.em.fork();
  await em.begin();
  await declarations[0].move(stemma.context({ em }).stemma, { record: { id: '3' }, to: { id: '1' } });
  await opened.database.query('update worker set boss_id = boss_id');
  expect(await stored()).toBe('1>2 2>3');
  await sleep(50);
  await em.rollback().catch(() => {});
  await stemma.close();
});

test.each(['iso_8601', 'sql_standard', 'postgres_verbose'])('query reads intervals in the style %s', async (style) => {
  const stemma = await createStemma({ orm: opened.orm, declarations });
  const read = (IntervalStyle: string) =>
    stemma.context({ databaseSettings: { IntervalStyle } }).stemma.query(sql`
      select span, array[span, null] as spans from unnest(array[
        make_interval(1, 2, 0, 3, 4, 5, 6.5), make_interval(-1, -2, 0, 3, -104, -5, -0.000001),
        make_interval(0, 0, 0, -3, -4), make_interval(), null]) span`);
  const [usual, other] = [await read('postgres'), await read(style)];
  await stemma.close();
  expect(usual[0].span).toMatchObject({ years: 1, months: 2, days: 3, hours: 4, minutes: 5, seconds: 6 });
  expect(other).toEqual(usual);
});
