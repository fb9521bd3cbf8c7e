import { ApolloServer } from '@apollo/server';
import { BigIntType, Entity, ManyToOne, PrimaryKey, Property, wrap } from '@mikro-orm/postgresql';
import { buildSchema, Ctx, Field, ID, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { createStemma, guardsSql, links, record, tree } from '../../src';
import { openTestOrm } from './support/serve';

@Entity({ schema: 'crew' })
@ObjectType()
class Sailor {
  @PrimaryKey({ type: 'uuid' })
  @Field(() => ID)
  id!: string;

  @Property({ type: 'text' })
  @Field(() => String)
  name!: string;

  @Property({ type: 'datetime', defaultRaw: 'now()' })
  @Field(() => Date)
  joined?: Date;

  @Property({ type: 'json', defaultRaw: `'{"b": 1, "a": [2]}'` })
  papers?: object;

  @ManyToOne(() => Sailor, { nullable: true })
  chief?: Sailor;
}

@Entity()
@ObjectType()
class Ship {
  @PrimaryKey({ type: new BigIntType('bigint') })
  id!: bigint;

  @Property({ type: 'text' })
  @Field(() => String)
  name!: string;
}

@Entity()
@ObjectType()
class Berth {
  @ManyToOne(() => Sailor, { primary: true })
  @Field(() => Sailor)
  sailor!: Sailor;

  @ManyToOne(() => Ship, { primary: true })
  @Field(() => Ship)
  ship!: Ship;

  @Property({ type: 'text' })
  @Field(() => String)
  name!: string;
}

/** What the application's own resolver does in the current test. */
let own: (context) => Promise<unknown>;

@Resolver()
class OwnResolver {
  @Query(() => Boolean, { name: 'own' })
  async read(@Ctx() context) {
    return (await own(context), true);
  }

  @Mutation(() => Boolean, { name: 'own' })
  async write(@Ctx() context) {
    return (await own(context), true);
  }
}

const [ANN, BOB] = ['a', 'b'].map((digit) => `${digit.repeat(8)}-0000-4000-8000-000000000000`);
const SHIP = 2n ** 60n + 1n;
const declarations = [
  record(Sailor, { queries: { one: 'sailor' } }),
  record(Ship),
  tree(Sailor, { parent: 'chief', fields: { parent: 'chief' }, mutations: { move: 'setChief' } }),
  links(Berth, { from: 'sailor', to: 'ship', fields: { outgoing: 'berths' } }),
];
const SELECTION = '{ name joined chief { name } berths { nodes { name ship { name } } } }';
const ROWS: [any, any, string][] = [
  [Sailor, BOB, 'Bob'],
  [Sailor, ANN, 'Ann'],
  [Ship, SHIP, 'Beagle'],
  [Berth, [BOB, SHIP], 'Aft'],
];

let opened, stemma, apollo;
let statements: string[];
beforeAll(async () => {
  const logger = (line: string) => statements?.push(line);
  opened = await openTestOrm([Sailor, Ship, Berth], { debug: ['query'], colors: false, logger });
  await opened.database.query(`${guardsSql(opened.orm, declarations)}
    insert into crew.sailor (id, name, chief_id) values ('${ANN}', 'Ann', null), ('${BOB}', 'Bob', '${ANN}');
    insert into ship values (${SHIP}, 'Beagle'); insert into berth values ('${BOB}', ${SHIP}, 'Aft')`);
  stemma = await createStemma({ orm: opened.orm, declarations });
  // A middleware sees the instance behind each `name` in the response, and can hold Stemma's fields back.
  const watch = async ({ root, info, context }: any, next) => {
    if (info.fieldName === 'sailor' && !info.path.prev) await context.gate;
    if (info.fieldName === 'name' && context.seen.set(root.name, root).size === ROWS.length) context.sawAll();
    return next();
  };
  const schema = await buildSchema({ ...stemma.schemaOptions([OwnResolver]), globalMiddlewares: [watch] });
  apollo = new ApolloServer({ schema, plugins: [stemma.plugin] });
});
afterAll(async () => {
  await apollo?.stop();
  await stemma?.close();
  await opened?.close();
});

/** Runs Stemma's fields and `work` in one operation, one after the other. */
async function run(kind: string, first: string, work: (context) => Promise<unknown>) {
  const em = opened.orm.em.fork();
  const context: any = { em, seen: new Map(), ...stemma.context({ em }) };
  const sawAll = new Promise((resolve) => (context.sawAll = resolve));
  let open;
  if (first === 'em') context.gate = new Promise((resolve) => (open = resolve));
  let operation;
  own = async (given) => {
    operation = given.stemma;
    if (first !== 'em') await sawAll;
    await work(given).finally(open);
  };
  const ours =
    kind === 'query'
      ? `sailor(id: "${BOB}") ${SELECTION}`
      : `setChief(record: { id: "${BOB}" }, to: { id: "${ANN}" }) { sailor: record ${SELECTION} }`;
  const query = `${kind} { ${first === 'em' ? `own ${ours}` : `${ours} own`} }`;
  statements = [];
  const { data, errors } = (await apollo.executeOperation({ query }, { contextValue: context })).body.singleResult;
  expect(errors).toBeUndefined();
  return { sailor: (data.setChief ?? data).sailor, seen: context.seen, em, stemma: operation };
}

const updates = () => statements.filter((line) => /\b(update|insert|delete)\b/.test(line));
const EMS = { 'stemma.em': (context) => context.stemma.em, "the caller's em": (context) => context.em };
const CASES = ['query', 'mutation'].flatMap((kind) =>
  Object.keys(EMS).flatMap((em) => ['em', 'Stemma'].map((first) => [kind, em, first])),
);

describe.each(CASES)('in a %s, with %s, when %s comes first', (kind, emName, first) => {
  const emOf = EMS[emName];
  const find = async (em, entity, key) =>
    (await em.find(entity, Array.isArray(key) ? { sailor: key[0], ship: key[1] } : { id: key }))[0];

  test.each([
    ['find', find],
    ['findOne', (em, entity, key) => em.findOne(entity, key)],
    ['getReference', (em, entity, key) => em.getReference(entity, key)],
  ])("%s gives the instances of Stemma's fields, and a flush has nothing to write", async (how, get) => {
    const got: any[] = [];
    const done = await run(kind, first, async (context) => {
      for (const [entity, key] of ROWS) got.push(await get(emOf(context), entity, key));
    });
    expect(ROWS.map(([, , name], index) => done.seen.get(name) === got[index])).toEqual([true, true, true, true]);
    expect([got[3].ship === got[2], got[2].id]).toEqual([true, SHIP]);
    // A reference holds only what the query selected, which the foreign key is not.
    if (how !== 'getReference') expect(got[0].chief === got[1]).toBe(true);
    await emOf(done).flush();
    expect(updates()).toEqual([]);
  });

  test('find loads the columns that the query did not select', async () => {
    let bob;
    await run(kind, first, async (context) => (bob = await find(emOf(context), Sailor, BOB)));
    expect(bob.papers).toEqual({ a: [2], b: 1 });
  });
});

test('both EntityManagers give one instance', async () => {
  await run('query', 'em', async ({ em, stemma }) => {
    expect((await em.findOne(Sailor, ANN)) === (await stemma.em.findOne(Sailor, ANN))).toBe(true);
    expect((await stemma.em.findOne(Ship, SHIP)) === (await em.findOne(Ship, SHIP))).toBe(true);
  });
});

test.each(['query', 'mutation'])('in a %s, a change that waits for its flush is not overwritten', async (kind) => {
  const { em, sailor } = await run(kind, 'em', async ({ em }) => {
    (await em.findOneOrFail(Sailor, ANN)).joined = new Date(0);
    (await em.findOneOrFail(Sailor, BOB)).joined = new Date(kind.length);
  });
  expect([sailor.name, new Date(sailor.joined).getTime()]).toEqual(['Bob', kind.length]);
  await em.flush();
  expect((await opened.orm.em.fork().findOne(Sailor, BOB)).joined.getTime()).toBe(kind.length);
});

test("an instance from Stemma's fields can be changed and flushed, which writes that change alone", async () => {
  await run('mutation', 'Stemma', ({ stemma, seen }: any) =>
    stemma.write(async () => wrap(seen.get('Bob')).assign({ joined: new Date(99) })),
  );
  expect(updates()).toEqual([expect.stringMatching(/set "joined" = [^,]+ where/)]);
});

test("the caller's instance learns of a move that Stemma made", async () => {
  await opened.database.query(`update crew.sailor set chief_id = null`);
  let bob;
  const { em } = await run('mutation', 'em', async ({ em }) => (bob = await em.findOne(Sailor, BOB)));
  expect(bob.chief.id).toBe(ANN);
  await em.flush();
  expect(updates()).toEqual([]);
});
