import { Collection, Entity, Filter, ManyToMany, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Authorized, Field, ID, ObjectType } from 'type-graphql';
import { graph, links, record } from '../../src';
import { listed, openDesign, type Design } from './support/design';

const pairs = (table, a, b) => `create table ${table} (
  ${a} integer references member on delete cascade, ${b} integer references member on delete cascade, primary key (${a}, ${b}));`;
const DDL = `
  create table member (id serial primary key, banned boolean not null default false);
  ${pairs('member_parents', 'member_1_id', 'member_2_id')}
  ${pairs('member_friends', 'member_1_id', 'member_2_id')}
  ${pairs('member_blocks', 'member_1_id', 'member_2_id')}
  create table follows (id serial primary key, fan_id integer not null references member, idol_id integer not null references member);
  insert into member select n, n = 6 from generate_series(1, 6) n;
  insert into member_parents values (3, 1), (3, 2), (4, 3), (6, 3);
  insert into member_friends values (1, 2), (2, 1), (3, 1), (1, 6);`;

@Entity()
@Filter({ name: 'welcome', cond: { banned: false }, default: true })
@ObjectType()
class Member {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'boolean' })
  banned!: boolean;

  @ManyToMany({ entity: () => Member, inversedBy: 'children' })
  parents = new Collection<Member>(this);

  @ManyToMany({ entity: () => Member, mappedBy: 'parents' })
  children = new Collection<Member>(this);

  @ManyToMany({ entity: () => Member })
  friends = new Collection<Member>(this);

  @ManyToMany({
    entity: () => Member,
    pivotTable: 'follows',
    joinColumn: 'fan_id',
    inverseJoinColumn: 'idol_id',
    fixedOrder: true,
  })
  idols = new Collection<Member>(this);

  @Authorized('moderator')
  @ManyToMany({ entity: () => Member })
  blocks = new Collection<Member>(this);
}

const declarations = [
  record(Member, { history: true, queries: { one: 'member' }, fields: { history: 'history' } }),
  graph(Member, {
    children: 'children',
    history: true,
    fields: { parents: 'parents', children: 'children', ancestors: 'ancestors' },
    queries: { roots: 'founders' },
    mutations: { link: 'addParent', unlink: 'removeParent', move: 'moveMember', delete: 'deleteMember' },
  }),
  links(Member, {
    targets: 'friends',
    symmetric: true,
    fields: { targets: 'friends' },
    mutations: { link: 'befriend', unlink: 'unfriend' },
  }),
  links(Member, {
    targets: 'idols',
    history: true,
    fields: { targets: 'idols', sources: 'fans' },
    mutations: { link: 'follow' },
  }),
  links(Member, { targets: 'blocks', fields: { sources: 'blockedBy' } }),
];

let club: Design;
beforeAll(async () => void (club = await openDesign(DDL, [Member], declarations)));
afterAll(() => club.stop());

const related = async (id, field) =>
  listed((await club.one(`{ member(id: ${id}) { ${field} { nodes { id } } } }`))[field]);
const write = (name, args) => `mutation { ${name}(${args}) { __typename } }`;
const ends = (from, to) => `from: { id: ${from} }, to: { id: ${to} }`;
async function loaded(id, collection) {
  const member = await club.orm.em.fork().findOneOrFail(Member, id, { populate: [collection] });
  return member[collection].getIdentifiers().sort();
}

test('parents and children', async () => {
  expect([await related(3, 'parents'), await related(3, 'children'), await related(4, 'ancestors')]).toEqual([
    '1 2',
    '4',
    '3 1 2',
  ]);
  await club.one(write('addParent', 'record: { id: 5 }, parent: { id: 4 }'));
  expect(await loaded(5, 'parents')).toEqual([4]);
  expect(listed(await club.one('{ founders { nodes { id } } }'))).toBe('1 2');
  expect(await club.failure(write('addParent', 'record: { id: 1 }, parent: { id: 5 }'))).toMatch(/^CYCLE/);

  const em = club.orm.em.fork();
  (await em.findOneOrFail(Member, 1, { populate: ['parents'] })).parents.add(em.getReference(Member, 4));
  await expect(em.flush()).rejects.toThrow('loop');

  await club.one(write('removeParent', 'record: { id: 3 }, parent: { id: 2 }'));
  await club.one(write('deleteMember', 'record: { id: 4 }, strategy: PROMOTE'));
  await club.one(write('moveMember', 'record: { id: 2 }, to: { id: 5 }'));
  expect(await related(2, 'ancestors')).toBe('5 3 1');
});

test('friends, stored in one direction or in both', async () => {
  expect([await related(1, 'friends'), await related(2, 'friends'), await related(3, 'friends')]).toEqual([
    '2 3',
    '1',
    '1',
  ]);
  expect(await club.failure(write('befriend', ends(1, 3)))).toMatch(/^ALREADY_LINKED/);
  expect(await club.failure(write('befriend', ends(1, 1)))).toMatch(/^BAD_USER_INPUT/);
  expect(await club.one(`mutation { befriend(${ends(5, 2)}) { from { id } to { friends { totalCount } } } }`)).toEqual({
    from: { id: '5' },
    to: { friends: { totalCount: 2 } },
  });
  expect([await loaded(5, 'friends'), await loaded(2, 'friends')]).toEqual([[2], [1, 5]]);
  await club.one(write('unfriend', ends(2, 1)));
  await club.one(write('unfriend', ends(1, 3)));
  expect(await club.column('select member_1_id * 10 + member_2_id from member_friends order by 1')).toEqual([
    16, 25, 52,
  ]);
  expect(await club.stemma.check()).toEqual([]);
});

test('one-way links, with their history and the roles of their collection', async () => {
  await club.one(write('follow', ends(1, 2)));
  expect([await related(1, 'idols'), await related(2, 'fans'), await related(2, 'idols')]).toEqual(['2', '1', '']);
  expect(await club.failure(write('follow', ends(1, 2)))).toMatch(/^ALREADY_LINKED/);
  const { history } = await club.one('{ member(id: 2) { history(last: 1) { nodes { action link after } } } }');
  expect(history.nodes).toEqual([{ action: 'LINKED', link: 'Member.idols', after: { fromId: '1', toId: '2' } }]);
  expect(await club.failure('{ member(id: 2) { blockedBy { totalCount } } }')).toMatch(/Access denied/);
});
