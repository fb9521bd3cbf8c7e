import { ApolloServer } from '@apollo/server';
import { BigIntType, Entity, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { GraphQLJSONObject } from 'graphql-scalars';
import { Arg, buildSchema, Ctx, Field, Float, ID, Mutation, ObjectType, Query, Resolver } from 'type-graphql';
import { createServer, createStemma, guardsSql, record } from '../../src';
import { clientOf, openTestOrm } from '../library/support/serve';

@Entity()
@ObjectType()
class Gauge {
  @PrimaryKey({ type: new BigIntType('string') })
  @Field(() => ID)
  id!: string;

  @Property({ type: 'json' })
  @Field(() => GraphQLJSONObject)
  extra!: object;

  /** Selecting this has MikroORM load the record, through its own JSON parser. */
  @Field(() => String)
  label(): string {
    return `gauge ${this.id}`;
  }
}

const gauges = record(Gauge, {
  attributes: 'extra',
  history: true,
  fields: { history: 'history' },
  queries: { all: 'gauges' },
});
const long = '750727362669608961';

@Resolver()
class GaugeResolver {
  @Query(() => String)
  echo(
    @Arg('json', () => GraphQLJSONObject, { nullable: true }) json: object,
    @Arg('float', () => Float, { nullable: true }) float: number,
  ) {
    return JSON.stringify(json ?? float);
  }

  @Mutation(() => Gauge)
  patch(@Ctx() { stemma }: any, @Arg('extra', () => GraphQLJSONObject) extra: object) {
    return gauges.update(stemma, { id: long }, { extra });
  }
}

let setUp: Awaited<ReturnType<typeof openTestOrm>>;
let ways: Record<string, (query: string, variables?: any) => Promise<any>>;
let stop: () => Promise<unknown>;

beforeAll(async () => {
  const { orm, database } = (setUp = await openTestOrm([Gauge]));
  const declarations = [gauges];
  await database.query(guardsSql(orm, declarations));
  await database.query(`insert into gauge values (${long}, '{"ext": ${long}}')`);
  const server = await createServer({ orm, declarations, resolvers: [GaugeResolver], port: 0, logLevel: 'error' });
  const stemma = await createStemma({ orm, declarations });
  const schema = await buildSchema(stemma.schemaOptions([GaugeResolver]));
  const apollo = new ApolloServer({ schema, plugins: [stemma.plugin] });
  ways = {
    createServer: (query, variables) => clientOf(server.url).request(query, {}, variables),
    async createStemma(query, variables) {
      const { body } = await apollo.executeOperation({ query, variables }, { contextValue: stemma.context() });
      return JSON.parse(JSON.stringify((body as any).singleResult));
    },
  };
  stop = () => Promise.all([server.stop(), apollo.stop(), stemma.close()]);
});
afterAll(() => stop().then(setUp.close));

const refusal = { errors: [{ message: expect.stringContaining('rounded'), extensions: { code: 'BAD_USER_INPUT' } }] };

describe.each(['createServer', 'createStemma'])('%s', (way) => {
  test.each([long, '0.12345678901234567890', '1e-400'])('refuses the literal %s', async (number) => {
    const filter = `{ gauges(filter: { attributes: { ext: ${number} } }) { totalCount } }`;
    expect(await ways[way](filter)).toMatchObject(refusal);
    for (const head of ['mutation', 'mutation @atomic', `mutation ($n: Float = ${number})`]) {
      const patch = `${head} { patch(extra: { ext: ${head.includes('$n') ? '$n' : number} }) { id } }`;
      expect(await ways[way](patch)).toMatchObject(refusal);
    }
  });

  test('shows stored digits on tracked entities and in history, and leaves them as they are', async () => {
    const extra = { ext: long, way };
    const patched = await ways[way](`mutation { patch(extra: { way: "${way}" }) { label extra } }`);
    expect(patched).toEqual({ data: { patch: { label: `gauge ${long}`, extra } } });
    const { data } = await ways[way]('{ gauges { nodes { label extra history { nodes { after } } } } }');
    expect(data.gauges.nodes[0].extra).toEqual(extra);
    expect(data.gauges.nodes[0].history.nodes).toContainEqual({ after: { id: long, extra } });
    expect(await setUp.database.query(`select (extra->'ext')::text as ext from gauge`)).toEqual([{ ext: long }]);
  });

  test('lets a Float be approximate', async () => {
    expect(await ways[way]('{ echo(float: 0.10000000000000001) }')).toEqual({ data: { echo: '0.1' } });
  });
});

test("in the application's own server, a variable that may have been rounded is refused by Stemma's fields alone", async () => {
  const variables = JSON.parse(`{"a": {"ext": ${long}}}`);
  const ask = (query: string) => ways.createStemma(query, variables);
  expect(await ask('query ($a: JSONObject) { gauges(filter: { attributes: $a }) { totalCount } }')).toMatchObject(
    refusal,
  );
  expect(await ask('mutation ($a: JSONObject!) { patch(extra: $a) { id } }')).toMatchObject(refusal);
  expect(await ask('query ($a: JSONObject) { echo(json: $a) }')).toEqual({
    data: { echo: JSON.stringify(variables.a) },
  });
});
