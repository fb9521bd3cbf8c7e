import { Entity, Filter, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { createClient } from 'graphql-ws';
import { Authorized, Field, ID, ObjectType } from 'type-graphql';
import WebSocket from 'ws';
import { changeFeed, links, record, tree } from '../../src';
import { field, serve } from './support/serve';

@Entity()
@Filter({ name: 'tenant', cond: ({ tenant }) => ({ tenant }), default: true })
@Filter({ name: 'alive', cond: { deletedAt: null }, default: true })
@ObjectType()
class Comment {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'text' })
  tenant!: string;

  @Property({ type: 'text' })
  @Field(() => String)
  text!: string;

  @Property({ type: 'text', nullable: true })
  @Authorized('moderator')
  @Field(() => String, { nullable: true })
  address?: string;

  @Property({ type: 'datetime', nullable: true })
  deletedAt?: Date;

  @ManyToOne(() => Comment, { nullable: true })
  replyTo?: Comment;

  @Authorized('moderator')
  @ManyToOne(() => Comment, { nullable: true })
  duplicateOf?: Comment;
}

@Entity()
@ObjectType()
class Mention {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @ManyToOne(() => Comment)
  @Field(() => Comment)
  source!: Comment;

  @ManyToOne(() => Comment)
  @Field(() => Comment)
  target!: Comment;
}

const thread = tree(Comment, {
  parent: 'replyTo',
  history: true,
  fields: { parent: 'replyTo', children: 'replies', descendants: 'thread', ancestors: 'context' },
  mutations: { move: 'moveComment' },
  authorized: { write: ['moderator'] },
});
const declarations = [
  record(Comment, {
    name: 'text',
    history: true,
    fields: { history: 'history' },
    queries: { one: 'comment', all: 'comments' },
  }),
  thread,
  tree(Comment, { parent: 'duplicateOf', history: true, fields: { children: 'duplicates' } }),
  links(Mention, {
    from: 'source',
    to: 'target',
    history: true,
    fields: { outgoing: 'mentions', sources: 'mentionedBy' },
    mutations: { link: 'mention', unlink: 'unmention' },
  }),
  changeFeed({ of: Comment, query: 'commentChanges', subscription: 'commentChanged', under: thread }),
];

// 1 > 2 > 3 and 1 > 4 (deleted) > 5 belong to north, and 1 > 6 to south.
const SEED = `
  insert into comment (tenant, text, reply_to_id, deleted_at) values
    ('north', 'one', null, null), ('north', 'two', 1, null), ('north', 'three', 2, null),
    ('north', 'four', 1, now()), ('north', 'five', 4, null), ('south', 'six', 1, null);
  insert into mention (source_id, target_id) values (1, 3), (1, 4), (1, 6), (6, 3);`;

const north = { tenant: 'north' };
const south = { tenant: 'south' };
const moderator = { ...north, role: 'moderator' };
const texts = field('text');

let server;
beforeEach(async () => {
  server = await serve([Comment, Mention], declarations, SEED, {
    context: ({ headers, em }) => {
      em.setFilterParams('tenant', { tenant: headers.tenant });
      return { tenant: headers.tenant, role: headers.role } as never;
    },
    cacheScope: ({ tenant, role }) => `${tenant} ${role}`,
    authChecker: ({ context }, roles) => roles.includes((context as { role: never }).role),
  });
});
afterEach(() => server.stop());

test('filters apply to every list, count and walk, and a walk does not pass through a hidden record', async () => {
  const { comment, five, three } = await server.data(
    `{
    comment(id: 1) {
      replies { totalCount nodes { text } } thread { totalCount nodes { text } }
      found: thread(filter: { name: "i" }) { nodes { text } } mentions { totalCount nodes { target { text } } } }
    five: comment(id: 5) { replyTo { text } context { totalCount } }
    three: comment(id: 3) { mentionedBy { totalCount nodes { text } } } }`,
    north,
  );
  expect(comment).toEqual({
    replies: { totalCount: 1, nodes: [{ text: 'two' }] },
    thread: { totalCount: 2, nodes: [{ text: 'two' }, { text: 'three' }] },
    found: { nodes: [] },
    mentions: { totalCount: 1, nodes: [{ target: { text: 'three' } }] },
  });
  expect(five).toEqual({ replyTo: null, context: { totalCount: 0 } });
  expect(three.mentionedBy).toEqual({ totalCount: 1, nodes: [{ text: 'one' }] });
});

test("a repeated query never gets another user's view", async () => {
  for (let round = 0; round < 5; round++) {
    expect(texts((await server.data('{ comments { nodes { text } } }', north)).comments)).toEqual([
      'one',
      'two',
      'three',
      'five',
    ]);
    expect(texts((await server.data('{ comments { nodes { text } } }', south)).comments)).toEqual(['six']);
    expect(await server.code('{ comments { nodes { address } } }', moderator)).toBeUndefined();
    expect(await server.code('{ comments { nodes { address } } }', north)).toBe('UNAUTHORIZED');
  }
  expect(await server.data('{ comments { totalCount } }', { tenant: "' or true -- $1 ?" })).toEqual({
    comments: { totalCount: 0 },
  });
});

test('writes cannot reach hidden records', async () => {
  expect(
    await server.code('mutation { moveComment(record: { id: 3 }, to: { id: 6 }) { record { id } } }', moderator),
  ).toBe('NOT_FOUND');
  expect(await server.code('mutation { mention(source: { id: 2 }, target: { id: 4 }) { link { id } } }', north)).toBe(
    'NOT_FOUND',
  );
  expect(await server.code('mutation { unmention(id: 3) { deletedIds } }', north)).toBe('NOT_FOUND');
  expect(await server.data('mutation { unmention(id: 1) { deletedIds target { text } } }', north)).toEqual({
    unmention: { deletedIds: ['1'], target: { text: 'three' } },
  });
});

test('@Authorized guards generated fields, also from the other end of a guarded relation', async () => {
  const move = 'mutation { moveComment(record: { id: 3 }, to: { id: 1 }) { newParent { text } } }';
  for (const query of [
    move,
    '{ comment(id: 1) { duplicates { totalCount } } }',
    '{ comment(id: 1) { replies { nodes { address } } } }',
  ]) {
    expect(await server.code(query, north)).toBe('UNAUTHORIZED');
    expect(await server.code(query, moderator)).toBeUndefined();
  }
});

const EDITS = `
  update comment set text = 'SIX' where id = 6;
  insert into mention (source_id, target_id) values (2, 6);
  update comment set duplicate_of_id = 1 where id = 2;
  update comment set text = 'TWO', address = 'secret' where id = 2;
  update comment set tenant = 'south', text = 'gone south' where id = 3;`;
const NORTH_SEES = [
  { action: 'UPDATED', nodeId: '2', before: { id: '2', text: 'two' }, after: { id: '2', text: 'TWO' } },
  // The row is the other tenant's now, so north learns only that it has gone.
  { action: 'UPDATED', nodeId: '3', before: null, after: null },
];

test('history shows only the versions and fields that the reader may see', async () => {
  await server.sql(EDITS);
  const selection = '{ nodes { action nodeId before after } }';
  const { commentChanges, comment } = await server.data(
    `{ commentChanges ${selection} comment(id: 2) { history ${selection} } }`,
    north,
  );
  expect(commentChanges.nodes).toEqual(NORTH_SEES);
  expect(comment.history.nodes).toEqual([NORTH_SEES[0]]);
  expect((await server.data(`{ commentChanges(node: 2) ${selection} }`, south)).commentChanges.nodes).toEqual([]);
});

test('a subscription keeps to the same view', async () => {
  await server.sql(`update comment set text = 'ONE' where id = 1`);
  const { cursor } = (await server.data('{ commentChanges { nodes { cursor } } }', north)).commentChanges.nodes[0];
  class TenantSocket extends WebSocket {
    constructor(url, protocol) {
      super(url, protocol, { headers: north });
    }
  }
  const client = createClient({ url: server.url.replace('http', 'ws'), webSocketImpl: TenantSocket });
  const events = client.iterate({
    query: `subscription { commentChanged(under: { id: 1 }, after: "${cursor}") { action nodeId before after } }`,
  });
  await server.sql(EDITS);
  expect([(await events.next()).value, (await events.next()).value]).toEqual(
    NORTH_SEES.map((commentChanged) => ({ data: { commentChanged } })),
  );
  await client.dispose();
});
