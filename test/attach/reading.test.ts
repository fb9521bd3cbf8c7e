import { findLoops } from '../../src/attach/find-loops';
import { listHierarchies } from '../../src/attach/list-hierarchies';
import { readCatalogue } from '../../src/attach/read-catalogue';
import { withFirstContact } from '../../src/cli/open-database';
import { ids, useTables } from './support';

const { attach, check, prepare, sql, state } = useTables(`
  create domain positive as numeric(12, 2) check (value > 0);
  create type "Mood" as enum ('so-so', 'good');
  create table employees (
    employee_id smallint primary key, last_name varchar(20) not null, reports_to smallint references employees,
    mentor_id int references employees, created_by int references employees, salary positive, password_hash text,
    password_changed_at timestamp, api_token text, notes text
  );
  insert into employees (employee_id, last_name, reports_to, mentor_id, salary) values
    (1, 'Ames', null, 3, 300.50), (2, 'Birk', 1, null, 200), (3, 'Cole', 2, null, 100), (4, 'Dunn', 1, 3, null);
  revoke select on employees from $reader;
  grant select (employee_id, last_name, reports_to, mentor_id, created_by, salary, password_hash, password_changed_at,
    api_token) on employees to $reader;

  create schema "Shop Floor";
  create table "Shop Floor"."Categories" (
    "Code" char(4) primary key, "Parent" char(4) references "Shop Floor"."Categories", "Größe (cm)" float8, "2nd" bigint,
    "名前" text, depth int, "is it?" bool, "a""b" text, mood "Mood", moods "Mood"[], tags text[], grid int[][], price money,
    picture bytea, data jsonb, raw json, born date, seen timestamptz, noted timestamp, lasts interval, host inet,
    token_id uuid, spot point, "constructor" text, amounts positive[]
  );
  insert into "Shop Floor"."Categories" values ('A', null, 1.5, 9007199254740993, '本', 7, true, 'q', 'good', '{good,so-so}',
    '{"a,b",null}', '{{1,2},{3,4}}', 12.5, '\\x00ff', '{"n": [1]}', '"text"', '2001-02-03', '2001-02-03 04:05:06.789012+02',
    'infinity', '1 day', '10.0.0.1', null, '(1,2)', 'c', '{1.5}');
  insert into "Shop Floor"."Categories" ("Code", "Parent", mood, noted) values ('AB', 'A', 'so-so', '2001-02-03 04:05:06');

  create table menu (id int primary key, parent_id int not null, title text, sequence int, site text);
  insert into menu values (1, 0, 'Zero', 2, 'a'), (2, 2, 'Self', 1, 'b'), (3, 99, 'Orphan', null, 'a'), (4, 1, 'Late', null, 'a'),
    (5, 1, 'Tie', 1, 'a'), (6, 1, 'Tied', 1, 'a'), (7, 8, 'Ping', 0, 'a'), (8, 7, 'Pong', 0, 'a'), (9, 2, 'Low', 0, 'b');
  create view people as select id, parent_id as parent, title from menu where id < 7;

  create table product (productid int primary key, name text);
  create table billofmaterials (id serial primary key, componentid int not null references product,
    assemblyid int references product, quantity numeric(8, 2));
  insert into product values (1, 'Bike'), (2, 'Wheel'), (3, 'Frame'), (4, 'Bolt');
  insert into billofmaterials (assemblyid, componentid, quantity) values (null, 1, 1), (1, 2, 2), (1, 3, 1), (2, 4, 6), (3, 4, 8), (1, 2, 3);
  create table staff (id uuid primary key, code text unique, parent_code text references staff (code));
  insert into staff values ('00000000-0000-0000-0000-000000000001', 'top', null), ('00000000-0000-0000-0000-000000000002', null, 'top');
  create table position (id int primary key);
  create table position_rel (src_id int references position, dst_id int references position, unique (src_id, dst_id));
  insert into position values (1), (2); insert into position_rel values (1, 2);

  create table comments (story int, id int, parent int, primary key (story, id),
    foreign key (story, parent) references comments) partition by list (story);
  create table comments_1 partition of comments for values in (1);
  create table comments_rest partition of comments default;
  insert into comments values (1, 1, null), (1, 2, 1), (2, 3, null);
  create table duties (employee int references employees, product int references product, primary key (employee, product));
  create table orders (id int primary key, bought int references product, gift int references product, a int, b int)`);

const MENU = { tables: ['menu'], parent: ['parent_id'] };

async function expectExamplesRun(api) {
  const examples: string[] = await (await fetch(new URL('examples', api.url))).json();
  expect(examples.length).toBeGreaterThan(3);
  for (const example of examples) await api.data(example);
}

test('with no table it lists what it can serve', async () => {
  const lines = listHierarchies(await withFirstContact(state.url, readCatalogue));
  expect(lines.map((line) => line.replace(/ +/g, ' '))).toEqual([
    'Trees:',
    ' "Shop Floor"."Categories" Parent refers to Code',
    ' comments parent refers to id, but the key of comments has several columns (story, id). If id alone tells its rows apart, add --id id',
    ' employees reports_to refers to employee_id',
    ' employees mentor_id refers to employee_id',
    ' staff parent_code refers to code',
    'Link tables:',
    ' billofmaterials assemblyid above componentid, in product',
    ' position_rel src_id above dst_id, in "position"',
    'Perhaps trees, with no foreign key:',
    ' menu --parent parent_id',
    ' people --parent parent',
    'Left out, since each links two different tables: duties',
    'Serve one or more with: stemma attach TABLE...',
  ]);
});

test('a table with two parent columns is read through a role that may select only some of its columns', async () => {
  const objects = () => sql('select (select count(*) from pg_class) + (select count(*) from pg_proc) as count');
  const before = await objects();
  const api = await attach({ tables: ['employees'], show: ['api_token'] });
  expect(api.printed).toContain('look like secrets (--show serves one): password_hash\n');
  expect(api.printed).toContain('this role may not read them: notes\n');
  expect(api.printed).toContain('create index on "public"."employees" ("reports_to");');
  await api.data('{ employee(id: 1) { passwordChangedAt apiToken createdBy } }');
  expect(
    JSON.stringify(
      await api.data(
        '{ __schema { mutationType { name } types { fields { name } inputFields { name } enumValues { name } } } }',
      ),
    ),
  ).not.toMatch(/password_?hash|"mutationType":\{/i);

  const data = await api.data(`{
    employee(id: 3) { employeeId reportsTo depth parent { lastName } path { id } ancestors { nodes { id } } mentorChildren { nodes { id } } }
    rootEmployees { nodes { salary descendants { totalCount stats(field: SALARY) { sum } } outline { edges { depth node { id } } } } }
    rootEmployeesByMentor { nodes { id } }
    employeeOutline { edges { node { id } } }
    employees(where: { ancestors: { search: "ames" }, salary: { gte: 100 } }, sort: [{ field: SALARY }]) { nodes { id } }
  }`);
  expect(data.employee).toMatchObject({ employeeId: '3', reportsTo: '2', depth: 2, parent: { lastName: 'Birk' } });
  expect(
    [data.employee.ancestors, data.employee.mentorChildren, data.rootEmployeesByMentor, data.employees].map(ids),
  ).toEqual(['2,1', '1,4', '2,3', '3,2']);
  expect(data.rootEmployees.nodes).toMatchObject([
    { salary: '300.50', descendants: { totalCount: 3, stats: { sum: 300 } } },
  ]);
  expect(data.employeeOutline.edges.map(({ node }) => node.id).join()).toBe('1,2,3,4');
  await expectExamplesRun(api);
  expect(await objects()).toEqual(before);
});

test('quoted names and every usual type are served', async () => {
  const api = await attach({ tables: ['shop floor.categories'] });
  const columns = `code parentId grosseCm _2nd column5 depthColumn isIt aB mood moods tags grid price picture data raw born
    seen noted lasts host spot constructorColumn amounts depth`;
  expect((await api.data(`{ category(id: "A") { ${columns} } }`)).category).toEqual({
    ...{
      code: 'A   ',
      parentId: null,
      grosseCm: 1.5,
      _2nd: '9007199254740993',
      column5: '本',
      depthColumn: 7,
      isIt: true,
    },
    ...{ aB: 'q', mood: 'good', moods: ['good', 'so-so'], tags: ['a,b', null], price: '$12.50', picture: 'AP8=' },
    ...{ data: { n: [1] }, raw: 'text', born: '2001-02-03', seen: '2001-02-03T02:05:06.789012Z', noted: 'infinity' },
    ...{ lasts: '1 day', host: '10.0.0.1', spot: { x: 1, y: 2 }, constructorColumn: 'c', amounts: [1.5], depth: 0 },
    grid: [
      [1, 2],
      [3, 4],
    ],
  });
  const where = '{ mood: { eq: "so-so" }, noted: { lt: "2002-01-01T00:00:00Z" } }';
  expect((await api.data(`{ categories(where: ${where}) { nodes { noted path { id } } } }`)).categories.nodes).toEqual([
    { noted: '2001-02-03T04:05:06.000Z', path: [{ id: 'A   ' }, { id: 'AB  ' }] },
  ]);
  const { enumValues } = (await api.data('{ __type(name: "CategoryField") { enumValues { name } } }')).__type;
  for (const { name } of enumValues) {
    const page = `query ($after: String) { categories(first: 1, after: $after, sort: [{ field: ${name} }]) { nodes { id } pageInfo { endCursor } } }`;
    const { categories: first } = await api.data(page);
    const { categories: second } = await api.data(page, {}, { after: first.pageInfo.endCursor });
    expect([name, ...[ids(first), ids(second)].sort()]).toEqual([name, 'A   ', 'AB  ']);
  }
  await expectExamplesRun(api);
});

test('roots that are their own parent or have none that exists are roots, and loops end', async () => {
  const api = await attach({ ...MENU, position: ['sequence'], scope: ['site'] });
  const data = await api.data(`{
    rootMenus { nodes { id depth parent { id } path { id } ancestors { totalCount } children { nodes { id } } } }
    site: rootMenus(site: "b") { nodes { id } }
    menu(id: 7) { ancestors { nodes { id } } descendants { nodes { id } } path { id } outline { edges { node { id } } } }
    menuOutline { edges { node { id } } }
  }`);
  expect(data.rootMenus.nodes.map(({ id, children }) => `${id}:${ids(children)}`)).toEqual(['2:9', '1:5,6,4', '3:']);
  for (const root of data.rootMenus.nodes) {
    expect(root).toMatchObject({ depth: 0, parent: null, path: [{ id: root.id }], ancestors: { totalCount: 0 } });
  }
  expect([data.site, data.menu.ancestors, data.menu.descendants].map(ids)).toEqual(['2', '8', '8']);
  expect(data.menuOutline.edges.map(({ node }) => node.id).join()).toBe('2,9,1,5,6,4,3');
});

test('--check lists loops and orphans', async () => {
  expect(await check(MENU)).toEqual([
    'loop: menu.parent_id: 8 (Pong) > 7 (Ping) > 8 (Pong)',
    'orphan: menu.parent_id: 3 (Orphan) has the parent 99, which does not exist',
  ]);
  expect(await check({ tables: ['employees', 'product'] })).toEqual([]);
});

test('each tangle of links gives one loop, at any depth', () => {
  const deep = Array.from({ length: 20_000 }, (_, n): [string, string[]] => [`${n}`, [`${n + 1}`]]);
  const links = { 20000: ['a', 'x'], a: ['b'], b: ['c', 'x'], c: ['a', 'b'], x: ['y'], y: ['leaf', 'x'] };
  expect(findLoops(new Map([...deep, ...Object.entries(links)]))).toEqual([
    ['x', 'y'],
    ['a', 'b', 'c'],
  ]);
});

test('link tables, a view, a partitioned table and a parent code are served together, behind a token', async () => {
  const tables = ['billofmaterials', 'position', 'staff', 'people', 'comments', 'duties'];
  const readToken = 'a-read-token-for-these-tables';
  const api = await attach({ tables, parent: ['people.parent'], id: ['comments.id'] }, 'read', { readToken });
  expect(api.printed).toContain('Left out. duties links employees with product');
  expect([await api.code('{ people { totalCount } }'), (await fetch(new URL('examples', api.url))).status]).toEqual([
    'UNAUTHENTICATED',
    401,
  ]);
  const data = await api.data(
    `{
      rootProducts { nodes { id descendants { totalCount } } }
      product(id: 4) { depth parents { edges { quantity node { name } } } }
      rootPositions { nodes { __typename children { nodes { id } } } }
      rootStaff { nodes { children { nodes { parentCode parent { code } } } } }
      allStaff { totalCount }
      productOutline { nodes { id } }
      staffOutline { edges { depth } }
      person(id: 5) { __typename parent { title } }
      rootComments(story: 1) { nodes { children { nodes { id } } } }
    }`,
    { authorization: `Bearer ${readToken}` },
  );
  const edges = [
    { quantity: '6.00', node: { name: 'Wheel' } },
    { quantity: '8.00', node: { name: 'Frame' } },
  ];
  expect(data).toEqual({
    rootProducts: { nodes: [{ id: '1', descendants: { totalCount: 3 } }] },
    product: { depth: 2, parents: { edges } },
    rootPositions: { nodes: [{ __typename: 'PositionRecord', children: { nodes: [{ id: '2' }] } }] },
    rootStaff: { nodes: [{ children: { nodes: [{ parentCode: 'top', parent: { code: 'top' } }] } }] },
    allStaff: { totalCount: 2 },
    productOutline: { nodes: [...'12434'].map((id) => ({ id })) },
    staffOutline: { edges: [{ depth: 0 }, { depth: 1 }] },
    person: { __typename: 'Person', parent: { title: 'Zero' } },
    rootComments: { nodes: [{ children: { nodes: [{ id: '2' }] } }] },
  });
});

test.each([
  [{ tables: ['nothing'] }, 'read', 'There is no table nothing'],
  [{ tables: ['menu'] }, 'read', 'Try --parent parent_id'],
  [{ tables: ['comments'] }, 'read', 'add --id id'],
  [{ ...MENU, parent: ['title'] }, 'read', 'cannot be a parent column'],
  [{ ...MENU, id: ['sequence'] }, 'read', 'cannot be the id'],
  [MENU, 'print-guards', "A root's parent must be null"],
  [{ tables: ['people'], parent: ['parent'] }, 'print-guards', 'is a view'],
  [{ tables: ['employees'], hide: ['salry'] }, 'read', '--hide salry names no column'],
  [{ tables: ['employees'], name: ['password_hash'] }, 'read', 'text column that is shown'],
  [{ tables: ['employees'] }, 'write', 'needs a role with SELECT and UPDATE'],
])('%j is refused for %s', (options, mode: any, message) => expect(prepare(options, mode)).rejects.toThrow(message));
