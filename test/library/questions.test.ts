import { Entity, Enum, Filter, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Authorized, Field, ID, Int, ObjectType } from 'type-graphql';
import { guardsSql, record, tree } from '../../src';
import { field, serve } from './support/serve';

@Entity()
@Filter({ name: 'tenant', cond: ({ tenant }) => ({ tenant }), default: true })
@ObjectType()
class Post {
  @PrimaryKey({ type: 'integer' }) @Field(() => ID) id!: number;
  @Property({ type: 'text' }) tenant!: string;
  @Property({ type: 'string', length: 40 }) @Field(() => String, { name: 'headline' }) title!: string;
  @Property({ type: 'integer', nullable: true }) @Field(() => Int, { nullable: true }) score?: number;
  @Property({ type: 'decimal', precision: 8, scale: 2, nullable: true }) tipAmount?: string;
  @Property({ type: 'boolean' }) pinned!: boolean;
  @Property({ type: 'date' }) day!: string;
  @Enum({ items: ['draft', 'live'], nativeEnumName: 'post_state' }) state!: string;
  @Property({ type: 'integer', nullable: true })
  @Authorized('staff')
  @Field(() => Int, { nullable: true })
  flags?: number;
  @ManyToOne(() => Post, { nullable: true }) replyTo?: Post;
  @Authorized('staff') @ManyToOne(() => Post, { nullable: true }) copyOf?: Post;
}

@Entity()
@ObjectType()
class Plain {
  @PrimaryKey({ type: 'integer' }) @Field(() => ID) id!: number;
  @Property({ type: 'text' }) @Field(() => String) name!: string;
}

const declarations = [
  record(Post, {
    name: 'title',
    where: ['title', 'score', 'pinned', 'day', 'state', 'replyTo'],
    sort: ['title', 'score', 'day', 'state'],
    stats: ['score', 'tipAmount'],
    defaultSort: { score: 'desc' },
    queries: { one: 'post', all: 'posts' },
  }),
  tree(Post, {
    parent: 'replyTo',
    fields: { parent: 'replyTo', children: 'replies', descendants: 'thread', ancestors: 'context' },
    queries: { roots: 'stories' },
  }),
  tree(Post, { parent: 'copyOf', fields: { children: 'copies' } }),
  record(Plain, { name: 'name', queries: { all: 'plains' } }),
];

const SEED = `
  insert into post (tenant, title, score, tip_amount, pinned, day, state, reply_to_id) values
    ('north', 'story', 1, null, true, '2020-01-01', 'live', null),
    ('north', 'low', 2, 0.10, false, '2020-01-02', 'draft', 1),
    ('north', 'unscored', null, 0.20, false, '2020-01-03', 'live', 1),
    ('north', 'high', 9, null, false, '2020-01-04', 'live', 1),
    ('south', 'foreign', 100, 5, false, '2020-01-05', 'live', 2),
    ('north', 'below foreign', 3, null, false, '2020-01-06', 'live', 5);
  insert into plain (name) values ('Zebra'), ('Äpfel');`;

let server;
beforeAll(async () => {
  server = await serve([Post, Plain], declarations, SEED, {
    context: ({ em }) => (em.setFilterParams('tenant', { tenant: 'north' }), {} as never),
    authChecker: () => false,
  });
});
afterAll(() => server.stop());

const posts = async (args: string) =>
  field('headline')((await server.data(`{ posts(${args}) { nodes { headline } } }`)).posts);

test.each([
  ['first: 9', ['high', 'below foreign', 'low', 'story', 'unscored']],
  ['where: { score: { gt: 1.5, lte: 3 } }', ['below foreign', 'low']],
  ['where: { pinned: { eq: true } }', ['story']],
  ['where: { day: { gte: "2020-01-04" } }, sort: [{ field: DAY }]', ['high', 'below foreign']],
  ['where: { state: { in: ["draft", "unknown"] } }', ['low']],
  [
    'where: { replyToId: { eq: "1" } }, sort: [{ field: STATE, descending: true }, { field: HEADLINE }]',
    ['high', 'unscored', 'low'],
  ],
  ['where: { search: "FOREIGN" }', ['below foreign']],
  ['where: { replies: {} }', ['story']],
  ['where: { thread: { headline: { contains: "foreign" } } }', []],
  ['where: { context: { score: { eq: 100 } } }', []],
])("posts(%s) keeps to the entity's own columns and to the tenant", async (args, expected) => {
  expect(await posts(args)).toEqual(expected);
});

test('children take the default order, page by page, and totals leave hidden rows out', async () => {
  const read = async (after: string) =>
    (await server.data(`{ post(id: 1) { replies(first: 2${after}) { nodes { headline } pageInfo { endCursor } } } }`))
      .post.replies;
  const first = await read('');
  expect([first, await read(`, after: "${first.pageInfo.endCursor}"`)].map(field('headline'))).toEqual([
    ['high', 'low'],
    ['unscored'],
  ]);
  const { post } = await server.data(
    '{ post(id: 1) { thread { score: stats(field: SCORE) { count sum } tips: stats(field: TIP_AMOUNT) { sum } } } }',
  );
  expect(post.thread).toEqual({ score: { count: 2, sum: 11 }, tips: { sum: 0.3 } });
});

test('guarded relations stay out, and an entity that asks for nothing gains no type', async () => {
  const { where, plain } = await server.data(
    '{ where: __type(name: "PostWhere") { inputFields { name } } plain: __type(name: "PlainWhere") { name } }',
  );
  expect(where.inputFields.map(({ name }) => name).join(' ')).toBe(
    'and or not search headline score pinned day state replyToId replyTo replies context thread',
  );
  expect(plain).toBeNull();
  expect(field('name')((await server.data('{ plains(orderBy: NAME_ASC) { nodes { name } } }')).plains)).toEqual([
    'Äpfel',
    'Zebra',
  ]);
});

test.each([
  [{ where: ['flags'] }, /flags is @Authorized/],
  [{ defaultSort: { flags: 'asc' } }, /flags is @Authorized/],
  [{ stats: ['title'] }, /does not suit `stats`/],
  [{ sort: ['nothing'] }, /no stored property "nothing"/],
  [{ defaultSort: { score: 'down' } }, /must be 'asc' or 'desc'/],
])('%j is refused', (options, message) => {
  expect(() => guardsSql(server.orm, [record(Post, options as never)])).toThrow(message);
});
