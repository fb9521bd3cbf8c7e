import { BigIntType, Entity, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, ID, ObjectType } from 'type-graphql';
import { chain, guardsSql, record, timeTravel, tree } from '../../src';
import { listed, openDesign, type Design } from './support/design';

// The options in the combinations that none of the six designs has.
const DDL = `
  create table account (
    id serial primary key, company integer not null, code integer not null, parent_code integer, after_code integer,
    unique (company, code)
  );
  insert into account values
    (1, 1, 100, null, null), (2, 1, 110, 100, 100), (3, 1, 120, 100, 110), (4, 2, 100, 110, null), (5, 2, 110, null, 100);

  create table unit (id serial primary key, no integer not null unique, above_no integer references unit (no));
  insert into unit (no, above_no) values (3, null), (1, 3), (2, 1);

  create table note (
    id bigserial primary key, book text not null, parent_id bigint references note, title text not null,
    place numeric not null, trashed boolean not null default false, shelf_id bigint references note, slot integer not null default 0
  );
  insert into note (book, parent_id, title, place) values ('a', null, 'Plan', 1), ('a', 1, 'Plan', 1), ('a', null, 'Log', 2), ('b', null, 'Diary', 3);`;

@Entity()
@ObjectType()
class Account {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'integer' })
  company!: number;

  @Property({ type: 'integer' })
  code!: number;

  @Property({ type: 'integer', nullable: true })
  parentCode?: number;

  @Property({ type: 'integer', nullable: true })
  afterCode?: number;
}

@Entity()
@ObjectType()
class Unit {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'integer', unique: true })
  no!: number;

  @ManyToOne(() => Unit, { nullable: true, fieldName: 'above_no', referencedColumnNames: ['no'] })
  @Field(() => Unit, { nullable: true })
  above?: Unit;
}

@Entity()
@ObjectType()
class Note {
  @PrimaryKey({ type: new BigIntType('string') })
  @Field(() => ID)
  id!: string;

  @Property({ type: 'text' })
  book!: string;

  @ManyToOne(() => Note, { nullable: true })
  parent?: Note;

  @Property({ type: 'text' })
  title!: string;

  @Property({ type: 'string', columnType: 'numeric' })
  place!: string;

  @Property({ type: 'boolean', default: false })
  trashed!: boolean;

  @ManyToOne(() => Note, { nullable: true })
  shelf?: Note;

  @Property({ type: 'integer', default: 0 })
  slot!: number;
}

const changes: unknown[] = [];
const byCode = { references: 'code', scope: 'company' } as const;
const declarations = [
  record(Account, { queries: { one: 'account' } }),
  tree(Account, {
    parent: 'parentCode',
    ...byCode,
    fields: { descendants: 'below' },
    mutations: { move: 'moveAccount', delete: 'close' },
  }),
  chain(Account, { previous: 'afterCode', ...byCode, fields: { series: 'ledger' }, mutations: { move: 'putAfter' } }),
  record(Unit, { writable: ['no'], queries: { one: 'unit' } }),
  tree(Unit, { parent: 'above', fields: { path: 'path' }, mutations: { create: 'addUnit', move: 'moveUnit' } }),
  record(Note, { softDelete: 'trashed', writable: ['title', 'book'], history: true }),
  tree(Note, {
    parent: 'parent',
    scope: 'book',
    position: 'place',
    uniqueNames: 'title',
    history: true,
    queries: { roots: 'notes' },
    mutations: { create: 'addNote', move: 'moveNote', delete: 'trash' },
    afterChange: (_stemma, change) => changes.push(change),
  }),
  tree(Note, {
    parent: 'shelf',
    position: 'slot',
    history: true,
    queries: { roots: 'shelves' },
    mutations: { move: 'shelve' },
  }),
  timeTravel({ queries: { commits: 'commits' }, mutations: { revert: 'revert' } }),
];

let app: Design;
beforeAll(async () => {
  // The notes were guarded before they had a scope or a soft delete.
  const earlier = [tree(Note, { parent: 'parent', position: 'place', uniqueNames: 'title' })];
  app = await openDesign(DDL, [Account, Unit, Note], declarations, (orm) => guardsSql(orm, earlier));
});
afterAll(() => app.stop());

const write = (name, args) => `mutation { ${name}(${args}) { __typename } }`;
const lastCommit = async () => (await app.one('{ commits(last: 1) { nodes { id } } }')).nodes[0].id;
const revert = (commit) => app.one(write('revert', `input: { commit: "${commit}" }`));
const notes = async (book) => listed(await app.one(`{ notes(book: "${book}") { nodes { id } } }`));

test('codes that are unique only within a company, in a tree and a chain', async () => {
  const related = async (id, field) =>
    listed((await app.one(`{ account(id: ${id}) { ${field} { nodes { id } } } }`))[field]);
  expect([await related(1, 'below'), await related(5, 'below'), await related(2, 'below')]).toEqual(['2 3', '4', '']);
  await app.one(write('moveAccount', 'record: { id: 3 }, to: { id: 2 }'));
  await app.one(write('putAfter', 'record: { id: 1 }, previous: { id: 2 }'));
  expect([await related(1, 'ledger'), await related(4, 'ledger')]).toEqual(['2 1 3', '4 5']);
  expect(await app.failure(write('putAfter', 'record: { id: 1 }, previous: { id: 5 }'))).toMatch(/same company/);
  await expect(app.sql('update account set parent_code = 120 where id = 5')).rejects.toThrow('same company');
  await expect(app.sql('update account set parent_code = 100 where id = 5')).rejects.toThrow('loop');

  await app.one(write('close', 'record: { id: 1 }, strategy: DETACH'));
  expect(await app.column('select parent_code from account order by id')).toEqual([null, 110, 110, null]);
  expect([await related(2, 'ledger'), await app.stemma.check()]).toEqual(['2 3', []]);
});

test('a relation that is mapped to another unique column', async () => {
  expect(await app.one('{ unit(id: 3) { above { id } path { id } } }')).toEqual({
    above: { id: '2' },
    path: [{ id: '1' }, { id: '2' }, { id: '3' }],
  });
  expect(
    (await app.one('mutation { moveUnit(record: { id: 3 }, to: { id: 1 }) { record { above { id } } } }')).record.above
      .id,
  ).toBe('1');
  await app.one(write('addUnit', 'values: { no: 9 }, parent: { id: 3 }'));
  expect(await app.column('select above_no from unit order by id')).toEqual([null, 3, 3, 2]);
});

test('a scope and a soft delete replace the guards from before them', async () => {
  await app.one(write('addNote', 'values: { title: "Log", book: "c" }'));
  expect(await app.column(`select place from note where book = 'c'`)).toEqual(['1']);
  const writer = await app.begin();
  await writer.query('update note set parent_id = 3 where id = 2');
  await app.one(write('addNote', 'values: { title: "Monday" }, parent: { id: 4 }'));
  await writer.query('rollback');
});

test('a revert restores a soft-deleted record, and tells the hook', async () => {
  changes.length = 0;
  await app.one(write('trash', 'record: { id: 1 }, strategy: PROMOTE'));
  expect(await notes('a')).toBe('2 3');
  await revert(await lastCommit());
  expect(await notes('a')).toBe('1 3');
  expect(changes).toEqual([
    { moved: ['2'], deleted: ['1'] },
    { moved: ['1', '2'], deleted: [] },
  ]);
});

test('a revert puts back integer positions with their ties, and the past shows their order', async () => {
  const slots = () => app.column('select slot from note where id <= 4 order by id');
  const before = await lastCommit();
  await app.one(write('shelve', 'record: { id: 4 }, position: { index: 1 }'));
  expect(await slots()).toEqual([0, 2, 2, 1]);
  expect(listed(await app.one(`query @asOf(commit: "${before}") { shelves(first: 4) { nodes { id } } }`))).toBe(
    '1 2 3 4',
  );
  await revert(await lastCommit());
  expect(await slots()).toEqual([0, 0, 0, 0]);
});
