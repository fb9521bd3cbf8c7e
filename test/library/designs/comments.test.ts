import { BigIntType, Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, ID, ObjectType } from 'type-graphql';
import { record, tree } from '../../../src';
import { waitFor } from '../../support/wait-for';
import { listed, openDesign, paged, type Design } from '../support/design';

// Threaded comments. Each belongs to a story, and both its address and its replies use its short id.
const DDL = `
  create table stories (id bigserial primary key, title varchar(150) not null);
  create table comments (
    id bigserial primary key,
    short_id varchar(10) not null unique default left(md5(random()::text), 6),
    story_id bigint not null references stories,
    parent_short_id varchar(10) references comments (short_id),
    body text not null default '',
    is_deleted boolean not null default false
  );
  insert into stories (title) values ('First'), ('Second');`;
const SEED = `
  truncate comments restart identity;
  insert into comments (short_id, story_id, parent_short_id) values
    ('aa', 1, null), ('ab', 1, 'aa'), ('ac', 1, 'ab'), ('ad', 1, null), ('ba', 2, null), ('bb', 2, 'ba');`;

@Entity({ tableName: 'stories' })
class Story {
  @PrimaryKey({ type: 'bigint' })
  id!: bigint;
}

@Entity({ tableName: 'comments' })
@ObjectType()
class Comment {
  @PrimaryKey({ type: new BigIntType('string') })
  @Field(() => ID)
  id!: string;

  @Property({ type: 'string', unique: true, defaultRaw: 'left(md5(random()::text), 6)' })
  @Field(() => ID)
  shortId!: string;

  @ManyToOne(() => Story)
  story!: Story;

  @Property({ type: 'string', nullable: true })
  parentShortId?: string;

  @Property({ type: 'text' })
  @Field(() => String)
  body!: string;

  @Property({ type: 'boolean', default: false })
  isDeleted!: boolean;
}

const comments = record(Comment, {
  key: 'shortId',
  softDelete: 'isDeleted',
  writable: ['body', 'story'],
  queries: { one: 'comment' },
});
const thread = tree(Comment, {
  parent: 'parentShortId',
  references: 'shortId',
  scope: 'story',
  fields: { children: 'replies', descendants: 'thread', depth: 'depth' },
  queries: { roots: 'threads', outline: 'discussion' },
  mutations: { create: 'post', move: 'moveComment', delete: 'deleteComment' },
});

let site: Design;
beforeAll(async () => void (site = await openDesign(DDL + SEED, [Story, Comment], [comments, thread])));
beforeEach(() => site.sql(SEED));
afterAll(() => site.stop());

const threads = async (args) => listed(await site.one(`{ threads${args} { nodes { shortId } } }`), 'shortId');
const post = (args) => `mutation { post(${args}) { record { depth } } }`;
const reply = (story, parent) => `insert into comments (story_id, parent_short_id) values (${story}, '${parent}')`;
const waiting = () =>
  site.sql(`select from pg_stat_activity where datname = current_database() and wait_event_type = 'Lock'`);

test('roots are for each story', async () => {
  expect([await threads('(story: 1)'), await threads('(story: 2)'), await threads('')]).toEqual([
    'aa ad',
    'ba',
    'aa ad ba',
  ]);
  expect(await site.failure('{ threads(story: "x") { totalCount } }')).toBe('BAD_USER_INPUT: "x" cannot be a story.');
});

test("a story's outline", async () => {
  await site.sql(reply(1, 'aa'));
  expect(await paged((args, selection) => site.one(`{ discussion(story: 1, ${args}) ${selection} }`))).toBe(
    '1 2 3 7 4',
  );
});

test('a reply takes the story of its parent, and a new thread needs one', async () => {
  expect((await site.one(post('parent: { key: "bb" }, values: { body: "Yes" }'))).record.depth).toBe(2);
  await site.one(post('values: { body: "New", story: 1 }'));
  expect(await site.column('select story_id from comments where id > 6 order by id')).toEqual(['2', '1']);
  expect(await site.failure(post('values: { body: "Lost" }'))).toBe('BAD_USER_INPUT: A value for story is required.');
  expect(await site.failure(post('parent: { key: "bb" }, values: { body: "No", story: 1 }'))).toMatch(
    /^BAD_USER_INPUT.*same story/,
  );
});

test('no link joins two stories', async () => {
  expect(
    await site.failure('mutation { moveComment(record: { key: "ab" }, to: { key: "ba" }) { record { depth } } }'),
  ).toBe('BAD_USER_INPUT: Linked Comment records must have the same story.');
  for (const statement of [
    reply(1, 'ba'),
    `update comments set parent_short_id = 'ba' where short_id = 'ac'`,
    `update comments set story_id = 2 where short_id = 'ac'`,
    `update comments set story_id = 2 where short_id = 'aa'`,
  ])
    await expect(site.sql(statement)).rejects.toThrow('must have the same story');
  await site.sql(`update comments set story_id = 2 where short_id in ('aa', 'ab', 'ac')`);
  expect(await threads('(story: 2)')).toBe('aa ba');

  await site.sql(`set session_replication_role = replica; ${reply(1, 'ba')}; reset session_replication_role`);
  expect((await site.stemma.check()).map(({ rule }) => rule)).toContain('same-scope');
});

test('an uncommitted reply holds up its own story, and no other', async () => {
  const writer = await site.begin();
  await writer.query(reply(1, 'aa'));
  const sameStory = site.one(post('parent: { key: "ad" }, values: { body: "Wait" }'));
  await waitFor(async () => (await waiting()).length === 1);

  // These would never end while the transaction is open, if they waited for it.
  await site.sql(reply(2, 'ba'));
  await site.one(post('parent: { key: "ba" }, values: { body: "Go" }'));
  await site.one('mutation { moveComment(record: { key: "bb" }, to: null) { record { depth } } }');
  await site.one('mutation { deleteComment(record: { key: "bb" }) { deletedIds } }');
  expect(await waiting()).toHaveLength(1);
  await writer.query('commit');
  expect((await sameStory).record.depth).toBe(1);
});

const setParent = (id, parent) => `update comments set parent_short_id = '${parent}' where short_id = '${id}'`;
test.each([
  ['read committed', setParent('aa', 'ad'), setParent('ad', 'ac'), 'loop'],
  ['repeatable read', setParent('aa', 'ad'), setParent('ad', 'ac'), 'could not serialize'],
  ['read committed', reply(1, 'ad'), `update comments set story_id = 2 where short_id = 'ad'`, 'same story'],
])('two writers cannot break a rule between them (%#)', async (isolation, one, other, refusal) => {
  const [first, second] = [await site.begin(isolation), await site.begin(isolation)];
  await first.query(one);
  const outcome = second.query(other).then(() => 'accepted', String);
  await waitFor(async () => (await waiting()).length === 1);
  await first.query('commit');
  expect(await outcome).toContain(refusal);
  await second.query('rollback');
});

test('a deleted comment hands its replies up', async () => {
  await site.one('mutation { deleteComment(record: { key: "ab" }, strategy: PROMOTE) { deletedIds } }');
  expect(listed((await site.one('{ comment(key: "aa") { thread { nodes { shortId } } } }')).thread, 'shortId')).toBe(
    'ac',
  );
  expect(await site.column('select short_id from comments where is_deleted')).toEqual(['ab']);
});
