import { Collection, Entity, ManyToMany, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import fc from 'fast-check';
import { Field, ID, ObjectType } from 'type-graphql';
import { createServer, graph, links, record, tree, type Server } from '../../src';
import { Dice } from '../api/model/dice';
import { clientOf, serve } from '../library/support/serve';
import { waitFor } from '../support/wait-for';
import { metric } from './helpers';

// The cache's property test, on tables unlike the built-in ones: a text key that can change, a parent column with an
// integer position, plain many-to-many tables, and foreign keys that cascade.

@Entity()
@ObjectType()
class Topic {
  @PrimaryKey({ type: 'text' })
  @Field(() => ID)
  code!: string;

  @Property({ type: 'text' })
  @Field(() => String)
  title!: string;

  @Property({ type: 'integer', default: 0 })
  rank!: number;

  @ManyToOne(() => Topic, { nullable: true, deleteRule: 'set null' })
  above?: Topic;

  @ManyToMany({ entity: () => Topic })
  broader = new Collection<Topic>(this);

  @ManyToMany({ entity: () => Topic })
  related = new Collection<Topic>(this);
}

const declarations = [
  record(Topic, { name: 'title', history: true, queries: { one: 'topic', all: 'topics' } }),
  tree(Topic, {
    parent: 'above',
    position: 'rank',
    history: true,
    fields: { parent: 'up', children: 'down', ancestors: 'allUp', descendants: 'allDown', path: 'trail' },
    queries: { roots: 'tops' },
  }),
  graph(Topic, {
    parents: 'broader',
    history: true,
    fields: { parents: 'wider', children: 'narrower', ancestors: 'allWider', descendants: 'allNarrower' },
    queries: { roots: 'widest' },
  }),
  links(Topic, { targets: 'related', history: true, fields: { targets: 'seeAlso' } }),
];

const SEED = `
  insert into topic select 't' || n, 'Topic ' || n, 0, 't' || nullif(n / 2, 0) from generate_series(1, 10) n;
  insert into topic_broader select 't' || n, 't' || (n - step) from generate_series(4, 10) n, unnest('{2,3}'::int[]) step;
  insert into topic_related values ('t1', 't5'), ('t2', 't9');`;

const LIST = '{ totalCount nodes { code title } }';
const QUERIES = [
  ...['title up { title }', 'trail { title }'].map((selection) => `topic(id: "$t") { ${selection} }`),
  ...['down', 'allUp', 'allDown', 'wider', 'narrower', 'allWider', 'allNarrower', 'seeAlso'].flatMap((field) =>
    [field, `${field}(first: 1)`].map((page) => `topic(id: "$t") { ${page} ${LIST} }`),
  ),
  ...['tops', 'widest', 'topics(first: 3)'].map((field) => `${field} ${LIST}`),
];
const WRITES = [
  `update topic set title = title || '!' where code = '$t'`,
  `update topic set above_code = '$t' where code = '$t'`,
  `update topic set above_code = null where code = '$t'`,
  `update topic set rank = rank - 1 where code = '$t'`,
  `update topic set above_code = '$t', title = 'Moved' where code = '$t'`,
  `update topic set code = '$t' where code = '$t'`,
  `insert into topic values ('$t', 'New', 0, '$t')`,
  `insert into topic values ('$t', 'New root')`,
  `delete from topic where code = '$t'`,
  `insert into topic_broader values ('$t', '$t')`,
  `update topic_broader set topic_2_code = '$t' where topic_1_code = '$t'`,
  `delete from topic_broader where topic_1_code = '$t'`,
  `insert into topic_related values ('$t', '$t')`,
];

let cached: Awaited<ReturnType<typeof serve>>;
let uncached: Server;
beforeAll(async () => {
  cached = await serve([Topic], declarations, SEED, { cacheScope: () => 'all' });
  uncached = await createServer({ orm: cached.orm, declarations, port: 0, logLevel: 'error' });
});
afterAll(async () => {
  await uncached.stop();
  await cached.stop();
});

// For a longer search: PROPERTY_SEED=7 PROPERTY_RUNS=50 npx jest test/server/cache-own-entities
test("on an application's own tables, a cached server answers as an uncached one does", async () => {
  const numbers = fc.array(fc.noBias(fc.nat(1_000_000)), { minLength: 500, maxLength: 500 });
  const property = fc.asyncProperty(numbers, async (choices) => {
    const dice = new Dice(choices);
    // Some codes name no topic until a write makes one.
    const fill = (text: string) => text.replace(/\$t/g, () => `t${1 + dice.below(13)}`);
    await cached.sql(`delete from topic; ${SEED}`);
    const queries = [...QUERIES, ...QUERIES].map((text) => `{ ${fill(text)} }`);
    const answers = (client: ReturnType<typeof clientOf>) =>
      Promise.all(queries.map(async (query) => ({ query, data: await client.data(query) })));
    for (let round = 0; round < 25; round++) {
      const write = fill(dice.pick(WRITES));
      await cached.sql(write).catch((error) => expect(error.code).toMatch(/^(23|P0|ST)/));
      const [actual, expected] = await Promise.all([answers(cached), answers(clientOf(uncached.url))]);
      expect({ write, answers: actual }).toEqual({ write, answers: expected });
    }
  });
  const { PROPERTY_SEED = 1, PROPERTY_RUNS = 1 } = process.env;
  await fc.assert(property, { seed: Number(PROPERTY_SEED), numRuns: Number(PROPERTY_RUNS), endOnFailure: true });

  const hits = () => metric(cached, 'stemma_cache_requests_total{result="hit"}');
  const query = '{ topic(id: "apart") { title down { totalCount } } }';
  await cached.sql(`insert into topic values ('apart', 'Apart'), ('other', 'Other')`);
  await waitFor(async () => {
    await cached.data(query);
    const before = await hits();
    await cached.sql(`update topic set title = title || '!' where code = 'other'`);
    await cached.data(query);
    return (await hits()) > before;
  });
});
