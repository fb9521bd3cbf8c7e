import { Entity, Filter, ManyToOne, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Field, ID, ObjectType } from 'type-graphql';
import { record, tree } from '../../../src';
import { listed, openDesign, paged, type Design } from '../support/design';

// An ERP's menus: a sequence in tens that may be missing, a path of ids, an archive flag, and entries for admins only.
const DDL = `
  create table ui_menu (
    id serial primary key,
    name varchar not null,
    parent_id integer references ui_menu on delete restrict,
    parent_path varchar,
    sequence integer default 10,
    admin_only boolean not null default false,
    active boolean default true
  );
  create index ui_menu_parent_path on ui_menu (parent_path);`;
const SEED = `
  truncate ui_menu restart identity;
  insert into ui_menu (name, parent_id, parent_path, sequence, admin_only, active) values
    ('Sales', null, '1/', 10, false, true), ('Settings', null, '2/', 500, false, true),
    ('Orders', 1, '1/3/', 10, false, true), ('Quotes', 1, '1/4/', 10, false, true),
    ('Reports', 1, '1/5/', null, false, true), ('Audit', 1, '1/6/', 11, true, true),
    ('Teams', 1, '1/7/', null, false, null), ('Prices', 1, '1/8/', 20, false, true),
    ('Fax', 1, '1/9/', 10, false, false), ('Monthly', 5, '1/5/10/', 10, false, true);`;

@Entity({ tableName: 'ui_menu' })
@Filter({ name: 'staff', cond: { adminOnly: false }, default: true })
@ObjectType()
class Menu {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'string' })
  @Field(() => String)
  name!: string;

  @ManyToOne(() => Menu, { nullable: true })
  parent?: Menu;

  @Property({ type: 'string', nullable: true })
  @Field(() => String)
  parentPath?: string;

  @Property({ type: 'integer', nullable: true, default: 10 })
  sequence?: number;

  @Property({ type: 'boolean', default: false })
  adminOnly!: boolean;

  @Property({ type: 'boolean', nullable: true, default: true })
  active?: boolean;
}

const menus = record(Menu, {
  softDelete: { active: false },
  writable: ['name', 'adminOnly'],
  queries: { one: 'menu' },
});
const navigation = tree(Menu, {
  parent: 'parent',
  position: 'sequence',
  fields: { children: 'entries' },
  queries: { outline: 'sitemap' },
  mutations: { create: 'createMenu', move: 'moveMenu', delete: 'archiveMenu' },
  // This application keeps its paths through the EntityManager, and leaves the flush to Stemma.
  async afterChange({ em }, { moved }) {
    const setPath = async (menu: Menu, above = '') => {
      menu.parentPath = `${above}${menu.id}/`;
      for (const entry of await em.find(Menu, { parent: menu })) await setPath(entry, menu.parentPath);
    };
    for (const menu of await em.find(Menu, moved.map(Number), { populate: ['parent'] }))
      await setPath(menu, menu.parent?.parentPath);
  },
});

let erp: Design;
beforeAll(async () => void (erp = await openDesign(DDL + SEED, [Menu], [menus, navigation])));
beforeEach(() => erp.sql(SEED));
afterAll(() => erp.stop());

const entries = async (args = 'first: 50', selection = '{ nodes { id } }') =>
  (await erp.one(`{ menu(id: 1) { entries(${args}) ${selection} } }`)).entries;
const move = (id, args) => erp.one(`mutation { moveMenu(record: { id: ${id} }, ${args}) { record { parentPath } } }`);
const sequences = () => erp.column('select sequence from ui_menu where id between 3 and 9 order by id');

test('entries without a sequence come last, on every page', async () => {
  expect(await paged(entries)).toBe('3 4 8 5 7');
  expect(await paged(entries, true)).toBe('3 4 8 5 7');
  expect(await paged((args, selection) => erp.one(`{ sitemap(${args}) ${selection} }`))).toBe('1 3 4 8 5 10 7 2');
  expect(await erp.stemma.check()).toEqual([]);
});

test('a move uses a gap if there is one, and never renumbers a hidden entry', async () => {
  await move(2, 'to: { id: 1 }, position: { before: { id: 8 } }');
  expect(await sequences()).toEqual([10, 10, null, 11, null, 20, 10]);
  await move(10, 'to: { id: 1 }, position: { after: { id: 3 } }');
  expect(listed(await entries())).toBe('3 10 4 2 8 5 7');
  expect(await sequences()).toEqual([10, 12, null, 11, null, 20, 10]);
});

test.each([
  ['position: { after: { id: 5 } }', '4 8 5 3 7'],
  ['position: { index: 2 }', '4 8 3 5 7'],
  ['to: { id: 1 }', '4 8 5 7 3'],
])('a place among entries without a sequence: %s', async (args, expected) => {
  await move(3, args);
  expect(listed(await entries())).toBe(expected);
});

test('the path follows a create, a move and an archive', async () => {
  const create = (values) =>
    `mutation { createMenu(values: { ${values} }, parent: { id: 10 }) { record { parentPath } } }`;
  expect((await erp.one(create('name: "By team"'))).record.parentPath).toBe('1/5/10/11/');
  expect(await erp.failure(create('name: "Secret", adminOnly: true'))).toMatch(/^FORBIDDEN/);
  expect((await move(5, 'to: { id: 2 }')).record.parentPath).toBe('2/5/');
  await erp.one('mutation { archiveMenu(record: { id: 5 }, strategy: PROMOTE) { deletedIds } }');
  expect(await erp.column('select parent_path from ui_menu where id > 9 order by id')).toEqual(['2/10/', '2/10/11/']);
  expect(await erp.column('select id from ui_menu where not active order by id')).toEqual([5, 9]);
});

test('an entry that is hidden but not archived still holds its menu', async () => {
  const archive = 'mutation { archiveMenu(record: { id: 1 }, strategy: CASCADE) { deletedIds } }';
  expect(await erp.failure(archive)).toMatch(/^HAS_CHILDREN/);
  await erp.sql('update ui_menu set active = false where admin_only');
  expect((await erp.one(archive)).deletedIds).toEqual(['1', '3', '4', '5', '7', '8', '10']);
});
