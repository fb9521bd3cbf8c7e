import { randomUUID } from 'node:crypto';
import { BeforeCreate, Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, ID, ObjectType } from 'type-graphql';
import { record, sql, StemmaError, tree } from '../../../src';
import { listed, openDesign, paged, type Design } from '../support/design';

// A shop's categories: text ids from the application, a stored path, a rank that starts at 0, and soft delete.
const DDL = `
  create table product_category (
    id text primary key,
    name text not null,
    handle text not null,
    mpath text not null,
    rank integer not null default 0 check (rank >= 0),
    parent_category_id text references product_category on update cascade on delete cascade,
    updated_at timestamptz not null default now(),
    deleted_at timestamptz
  );
  create unique index category_handle on product_category (handle) where deleted_at is null;`;
const SEED = `
  truncate product_category;
  insert into product_category (id, name, handle, mpath, rank, parent_category_id, deleted_at)
  select id, id, id, mpath, rank, parent, deleted from (values
    ('wear', 'wear', 0, null, null), ('gear', 'gear', 0, null, null), ('tents', 'gear.tents', 0, 'gear', null),
    ('a', 'wear.a', 0, 'wear', null), ('b', 'wear.b', 0, 'wear', null), ('c', 'wear.c', 0, 'wear', null),
    ('d', 'wear.d', 1, 'wear', null), ('e', 'wear.e', 10, 'wear', null), ('a1', 'wear.a.a1', 0, 'a', null),
    ('a2', 'wear.a.a2', 0, 'a', null), ('old', 'gear.tents.old', 0, 'tents', now())
  ) given(id, mpath, rank, parent, deleted);`;

@Entity()
@ObjectType()
class ProductCategory {
  @PrimaryKey({ type: 'text' })
  @Field(() => ID)
  id: string = `pcat_${randomUUID()}`;

  @Property({ type: 'text' })
  @Field(() => String)
  name!: string;

  @Property({ type: 'text', nullable: true })
  @Field(() => String)
  handle?: string;

  @Property({ type: 'text' })
  @Field(() => String)
  mpath: string = '';

  @Property({ type: 'integer', default: 0 })
  rank!: number;

  @ManyToOne(() => ProductCategory, { nullable: true })
  parentCategory?: ProductCategory;

  @Property({ type: 'datetime', defaultRaw: 'now()', onUpdate: () => new Date('2040-01-01') })
  @Field(() => Date)
  updatedAt!: Date;

  @Property({ type: 'datetime', nullable: true })
  deletedAt?: Date;

  @BeforeCreate()
  makeHandle() {
    this.handle ??= this.name.toLowerCase().replaceAll(' ', '-');
  }
}

const categories = record(ProductCategory, {
  softDelete: 'deletedAt',
  writable: ['name', 'handle', 'rank'],
  history: true,
  queries: { one: 'category', all: 'categories' },
  mutations: { update: 'updateCategory' },
});
const catalogue = tree(ProductCategory, {
  parent: 'parentCategory',
  position: 'rank',
  history: true,
  fields: { children: 'children', siblings: 'siblings', descendants: 'descendants', cascadeCount: 'cascadeCount' },
  queries: { roots: 'topCategories' },
  mutations: { create: 'createCategory', move: 'moveCategory', delete: 'deleteCategory' },
  async afterChange(stemma, { moved }) {
    const paths = await stemma.query<{ mpath: string }>(sql`
      with recursive below as (
        select own.id, concat_ws('.', above.mpath, own.id) as mpath from product_category own
        left join product_category above on above.id = own.parent_category_id where own.id = any(${moved})
        union all
        select child.id, below.mpath || '.' || child.id from below join product_category child on child.parent_category_id = below.id)
      update product_category set mpath = below.mpath from below where below.id = product_category.id returning below.mpath`);
    if (paths.some(({ mpath }) => mpath.split('.').length > 4)) throw new StemmaError('LIMIT_EXCEEDED', 'Too deep.');
  },
});

let shop: Design;
let installed: unknown[];
const ranks = (parent) =>
  shop
    .column(`select id || rank from product_category where parent_category_id = '${parent}' order by rank, id`)
    .then((all) => all.join(' '));
beforeAll(async () => {
  shop = await openDesign(DDL + SEED, [ProductCategory], [categories, catalogue]);
  installed = [await ranks('wear'), await shop.stemma.check()];
});
beforeEach(() => shop.sql(SEED));
afterAll(() => shop.stop());

const children = async (id, args = 'first: 50', selection = '{ nodes { id } }') =>
  (await shop.one(`{ category(id: "${id}") { children(${args}) ${selection} } }`)).children;
const move = (id, args) => `mutation { moveCategory(record: { id: "${id}" }, ${args}) { record { mpath } } }`;
const remove = (id, strategy) =>
  `mutation { deleteCategory(record: { id: "${id}" }, strategy: ${strategy}) { deletedIds } }`;

test('the guards renumber nothing, and ties are no fault', () => expect(installed).toEqual(['a0 b0 c0 d1 e10', []]));

test('pages are exact across ties', async () => {
  for (const backward of [false, true]) {
    expect(await paged((args, selection) => children('wear', args, selection), backward)).toBe('a b c d e');
    const siblings = async (args, selection) =>
      (await shop.one(`{ category(id: "e") { siblings(${args}) ${selection} } }`)).siblings;
    expect(await paged(siblings, backward)).toBe('a b c d');
  }
  const { pageInfo } = await children('wear', 'first: 2', '{ pageInfo { endCursor } }');
  await shop.one(move('tents', 'to: { id: "wear" }, position: { index: 0 }'));
  expect(listed(await children('wear', `after: "${pageInfo.endCursor}"`))).toBe('c d e');
});

test('a move lands where it was asked, and renumbers only up to the next gap', async () => {
  await shop.one(move('tents', 'to: { id: "wear" }, position: { after: { id: "a" } }'));
  expect(await ranks('wear')).toBe('a0 tents1 b2 c2 d3 e10');

  const order = ['a', 'tents', 'b', 'c', 'd', 'e'];
  for (let step = 0; step < 36; step++) {
    // The application goes on writing ranks, and makes new ties.
    if (step % 4 === 3) {
      await shop.sql(`update product_category set rank = rank / 3 where parent_category_id = 'wear'`);
      order.splice(0, 6, ...listed(await children('wear')).split(' '));
    }
    const [id] = order.splice((step * 5) % 6, 1);
    const index = (step * 7 + (step >> 2)) % 6;
    const beside =
      index === 0 || (index < 5 && step % 2)
        ? `before: { id: "${order[index]}" }`
        : `after: { id: "${order[index - 1]}" }`;
    order.splice(index, 0, id);
    await shop.one(move(id, `position: { ${step % 3 === 0 ? `index: ${index}` : beside} }`));
    expect(listed(await children('wear'))).toBe(order.join(' '));
  }
});

test('the hook keeps the stored path inside the transaction', async () => {
  expect((await shop.one(move('a', 'to: { id: "gear" }'))).record.mpath).toBe('gear.a');
  expect(await shop.column(`select mpath from product_category where id = 'a2'`)).toEqual(['gear.a.a2']);
  await shop.one(move('c', 'to: { id: "a1" }'));
  expect(await shop.failure(move('a', 'to: { id: "tents" }'))).toBe('LIMIT_EXCEEDED: Too deep.');
  expect(listed(await children('gear'))).toBe('tents a');
  await shop.one(remove('a', 'DETACH'));
  expect(await shop.column(`select mpath from product_category where id = 'c'`)).toEqual(['a1.c']);
  expect(listed(await shop.one('{ topCategories { nodes { id } } }'))).toBe('gear wear a1 a2');
});

test('create and update run the hooks and defaults of the entity', async () => {
  const { record: made } = await shop.one(`mutation {
    createCategory(values: { name: "Rain Coats" }, parent: { id: "wear" }, position: { index: 4 }) { record { id handle mpath } } }`);
  expect(made).toEqual({ id: expect.stringMatching(/^pcat_/), handle: 'rain-coats', mpath: `wear.${made.id}` });
  expect(await ranks('wear')).toBe(`a0 b0 c0 d1 ${made.id}2 e10`);
  const { record: changed } = await shop.one(
    'mutation { updateCategory(record: { id: "a" }, values: { name: "A", rank: 5 }) { record { name updatedAt } } }',
  );
  expect(changed).toEqual({ name: 'A', updatedAt: '2040-01-01T00:00:00.000Z' });
  await shop.one(
    'mutation { createCategory(values: { name: "f", rank: 7 }, parent: { id: "wear" }) { record { id } } }',
  );
  expect(listed(await children('wear', 'last: 3', '{ nodes { name } }'), 'name')).toBe('A f e');
});

test('a delete sets the column, and a deleted child blocks nothing', async () => {
  const deleted = () => shop.column('select id from product_category where deleted_at is not null order by id');
  expect(await shop.one('{ category(id: "old") { id } }')).toBeNull();
  expect(await shop.failure(move('a', 'to: { id: "old" }'))).toMatch(/^NOT_FOUND/);
  expect(await shop.failure(remove('gear', 'RESTRICT'))).toMatch(/^HAS_CHILDREN/);
  await shop.one(remove('tents', 'RESTRICT'));
  await shop.one(remove('a', 'PROMOTE'));
  expect(listed(await children('wear'))).toBe('a1 a2 b c d e');
  expect(await shop.column(`select mpath from product_category where id = 'a2'`)).toEqual(['wear.a2']);
  expect(await deleted()).toEqual(['a', 'old', 'tents']);

  expect((await shop.one(remove('wear', 'CASCADE'))).deletedIds).toHaveLength(7);
  expect(listed(await shop.one('{ categories { nodes { id } } }'))).toBe('gear');
  await shop.sql(`update product_category set deleted_at = null where id in ('wear', 'b')`);
  expect(listed(await children('wear'))).toBe('b');
});
