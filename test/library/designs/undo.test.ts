import { Collection, Entity, Filter, ManyToMany, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, ID, ObjectType } from 'type-graphql';
import { links, record, timeTravel, tree } from '../../../src';
import { listed, openDesign, type Design } from '../support/design';

// The past and its undoing, on a table with a scope, integer positions, a soft delete and a plain many-to-many.

const DDL = `
  create table card (
    id serial primary key, board integer not null, parent_id integer references card, slot integer, deleted_at timestamptz);
  create table card_blockers (
    card_1_id integer references card on delete cascade, card_2_id integer references card on delete cascade,
    primary key (card_1_id, card_2_id));
  insert into card (board, parent_id, slot) values (1, null, 0), (1, 1, 0), (1, 1, 1), (1, 2, null), (2, null, 0);
  insert into card_blockers values (3, 2), (3, 4);`;

@Entity()
@Filter({ name: 'alive', cond: { deletedAt: null }, default: true })
@ObjectType()
class Card {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'integer' })
  board!: number;

  @ManyToOne(() => Card, { nullable: true })
  parent?: Card;

  @Property({ type: 'integer', nullable: true })
  slot?: number;

  @Property({ type: 'datetime', nullable: true })
  deletedAt?: Date;

  @ManyToMany({ entity: () => Card })
  blockers = new Collection<Card>(this);
}

const declarations = [
  record(Card, { history: true, softDelete: 'deletedAt', queries: { all: 'cards' } }),
  tree(Card, {
    parent: 'parent',
    position: 'slot',
    scope: 'board',
    history: true,
    fields: { children: 'children', path: 'path' },
    mutations: { move: 'moveCard', delete: 'deleteCard' },
  }),
  links(Card, {
    targets: 'blockers',
    history: true,
    fields: { targets: 'blockers' },
    mutations: { unlink: 'unblock' },
  }),
  timeTravel({ queries: { commits: 'commits' }, mutations: { revert: 'revert' } }),
];
const CARDS = '{ cards { nodes { id path { id } children { nodes { id } } blockers { nodes { id } } } } }';

let design: Design;
beforeAll(async () => void (design = await openDesign(DDL, [Card], declarations)));
afterAll(() => design.stop());

const latest = async () =>
  (await design.column(`select concat_ws('-', id, nonce) from stemma_commit order by position desc limit 1`))[0];
const write = (field: string) => design.one(`mutation { ${field} { __typename } }`).then(latest);
const revert = (commit: unknown) => `revert(input: { commit: "${commit}" })`;
const remove = (id: number) => write(`deleteCard(record: { id: ${id} }, strategy: CASCADE)`);

test('each moment reads as it did, and reverts lead back through them', async () => {
  const moments: { commit: unknown; cards: unknown }[] = [];
  for (const step of [
    () => write('moveCard(record: { id: 3 }, position: { index: 0 })'),
    () => design.sql('delete from card_blockers where card_2_id = 4').then(latest),
    () => write('moveCard(record: { id: 4 }, to: { id: 1 }, position: { index: 0 })'),
    () => remove(2),
    () => remove(1),
  ])
    moments.push({ commit: await step(), cards: await design.one(CARDS) });
  expect(listed(moments[4].cards)).toBe('5');
  for (const { commit, cards } of moments)
    expect(await design.one(`query @asOf(commit: "${commit}") ${CARDS}`)).toEqual(cards);

  for (let index = moments.length - 1; index > 0; index--) {
    await write(revert(moments[index].commit));
    expect(await design.one(CARDS)).toEqual(moments[index - 1].cards);
  }
});

test('a soft delete counts as a delete where later work is at stake', async () => {
  const child = await remove(4);
  const parent = await remove(2);
  expect(await design.failure(`mutation { ${revert(child)} { __typename } }`)).toContain(`commit ${parent} deleted`);
  const restoration = await write(revert(parent));
  const move = await write('moveCard(record: { id: 3 }, to: { id: 2 })');
  expect(await design.failure(`mutation { ${revert(restoration)} { __typename } }`)).toContain(`commit ${move} added`);
  await write(revert(move));
  await write(revert(restoration));
  expect(listed(await design.one(CARDS))).toBe('1 3 5');
});
