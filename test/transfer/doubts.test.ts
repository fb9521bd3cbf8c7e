import { encode } from 'iconv-lite';
import type { ImportKind } from '../../src/transfer/import-options';
import { fixture, useDatabase } from './support';

const db = useDatabase();
const typeFor = (kind: ImportKind) => (kind === 'connections' ? { type: 'FOLLOWS' } : {});
const repeat = (count: number, row: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => row(n + 1)).join('\n');

test.each<[ImportKind, string, RegExp]>([
  ['categories', 'id,topic area\n1,Old maps\n2,New maps', /names are codes.*"topic area".*--name-column/],
  ['categories', 'name,level\nClay,1\nWool,1\nJugs,2\nYarn,2', /read as flat.*"level".*--depth-column/],
  ['categories', 'code,name\n1000,Cash\n1100,Bank\n1110,Savings\n1120,Till', /read as flat.*--code-column/],
  ['categories', 'code,name\nP,Crafts\nQ,Trades\n71,Clay\n711,Jugs\n74,Inns', /No parent was found for "71", "74"/],
  ['categories', 'id,name,replaced by\nk1,Clay,\nk2,Mud,k1', /"replaced by" holds other rows' ids.*--parent-column/],
  ['categories', 'id,name,ylempi\nk1,Clay,\nk2,Jugs,k1', /"ylempi" is taken for the parent.*--parent-column/],
  ['categories', '[{"name":"Clay","wares":[{"sku":1}],"a":1,"b":2}]', /"wares" holds records.*--children-column/],
  ['categories', `id,name,parent\n${repeat(6, (n) => `${n},Topic,x${n}`)}`, /Most links name no record.*--refers-to/],
  ['categories', `id,name\n${repeat(9, (n) => `1,Topic ${n}`)}`, /8 rows have the id of another.*--key-column/],
  ['categories', '{"port": 80, "hosts": {"one": {}}}', /"port", which looks like a setting/],
  ['categories', 'id,name,lft,rgt\nk1,Clay,1,4\nk2,Jugs,2,3', /"lft" and "rgt" may be nested sets/],
  ['categories', 'id,name,ancestry\n1,Clay,\n2,Jugs,1\n3,Lids,1/2', /"ancestry" may list each row's ancestors/],
  ['categories', '[{"id":1,"name":"Clay"},{"id":2,"name":"Jugs","rels":{"parent":1}}]', /"parent" inside "rels"/],
  ['categories', '[{"id":1,"name":"Clay"},{"id":2,"name":"Jugs","parent":{"slug":"clay"}}]', /slug.*left out/],
  [
    'people',
    '[{"id":1,"name":"Al"},{"id":2,"name":"Bo","rels":{"father":1}}]',
    /"father" inside "rels".*--manager-column none/,
  ],
  ['categories', 'Clay -> Jugs\nJugs -> Lids\nClay -> Pots', /"Jugs" is made twice.*parent,child/],
  ['categories', '[[1,"Clay",null],[2,"Jugs",1]]', /inner list is read as a path/],
  ['categories', '{"id":{"0":1,"1":2},"name":{"0":"Clay","1":"Jugs"}}', /even "id".*--children-column/],
  ['people', 'Post,Reports to post,Name,Staff ID\nP1,,Al,11\nP2,P1,Bo,12', /"Reports to post".*--manager-column/],
  ['people', 'Name,Level 1 Manager\nAl,\nBo,Al', /"Level 1 Manager".*--manager-column/],
  ['people', 'id,name,node\n1,Al,/\n2,Bo,/1/', /"node" may list each row's ancestors/],
  ['people', 'Name,Team lead\nAl,\nBo,Al\nCy,Al', /"Team lead".*--manager-column/],
  ['connections', 'from,to\nAl,"Bo, Cy"\nBo,Cy', /"Bo, Cy" is taken for one person/],
  ['people', '{"name":"Al","died":1900,"children":[{"name":"Bo"}]}', /"died" suggests a family.*--children-column/],
  ['people', 'id,name,mentor\nE1,Al,\nE2,Bo,E1\nE3,Cy,E1', /"mentor" holds other rows' ids.*--manager-column/],
  ['people', 'id,name,father id\nE1,Al,X9', /"father id" names nobody.*--father-column/],
  ['people', `id,name,age\n1,Al,3\n${repeat(4, (n) => `,,${n}`)}`, /Most rows are left out: 4 of 5.*--name-column/],
  ['connections', 'Al,Tea\nBo,Jam\nCy,Pie', /nobody is in both.*--from-column/],
  [
    'connections',
    '{"nodes":[{"name":"Al"},{"name":"Bo"}],"links":[{"source":1,"target":2}]}',
    /such as "1", name no node/,
  ],
  ['connections', '{"nodes":[{"age":3},{"age":3}],"links":[{"source":1,"target":2}]}', /such as "2".*counted from 0/],
  ['connections', '{"nodes":[{"id":"a"}],"links":[{"source":"x","target":"y"}]}', /such as "x".*other people/],
  ['categories', '{"nodes":[{"id":"a","name":"Clay"}],"links":[{"source":"a","target":"b"}]}', /"b".*left out/],
  ['items', 'name,category\nMug,Home > Cups', /--create-categories/],
  ['items', 'name,shelf\nMug,Home > Cups', /"shelf" holds paths.*--category-column/],
])('%s: doubts %j', async (kind, content, message) => {
  await expect(db.import(kind, content, { ...typeFor(kind), strict: true })).rejects.toThrow('--strict');
  expect((await db.import(kind, content, typeFor(kind))).warnings.at(-1)).toMatch(message);
});

test.each<[ImportKind, string, string | RegExp]>([
  ['categories', 'id,name,parent', 'holds no categories'],
  ['categories', '[]', 'holds no categories'],
  ['people', '0 HEAD\n0 TRLR', 'holds no people'],
  ['people', 'id,name,age\n,,3', /Every row would be left out. Line 2.*--name-column/],
  ['connections', 'from,to\na,a', 'Every row would be left out'],
  ['connections', 'amount,source\n4,Al\n6,Bo', /no target column.*--to-column/],
  ['connections', ',Al,Bo\nAl,0,1\nBo,1,0', 'adjacency matrix'],
  ['connections', 'Given name,Surname,Phone\nAl,Ash,5\nBo,Birch,6', 'stemma import people'],
  ['connections', '<?xml version="1.0"?>\n<graphml>', 'GraphML'],
  ['connections', '<gexf version="1.2">', 'GEXF'],
  ['connections', 'Creator "me"\ngraph\n[\nnode [ id 1 ]\n]', 'GML'],
  ['connections', 'digraph g { a -> b }', 'DOT'],
  ['connections', '1 Al\n2 Bo\n#\n1 2', 'TGF'],
  ['connections', '[{"from":{"login":"al"},"to":{"login":"bo"}}]', 'Every row would be left out'],
  ['categories', '(Ash,(Elm,Oak));', 'Newick'],
  ['categories', '<rdf:RDF xmlns:rdf="r">', 'RDF/XML'],
  ['categories', '[server]\nport = 80\nhost = here', /code or markup.*--format paths/],
  [
    'categories',
    'We met at the mill and walked along the river until it\nturned, and there we sat down to eat what we had.',
    'prose',
  ],
  ['people', '[Term]\nid: X:1', 'stemma import categories'],
])('%s: refuses %j', async (kind, content, message) => {
  await expect(db.import(kind, content, { ...typeFor(kind), name: 'a.txt' })).rejects.toThrow(message);
  expect(await db.column('select id from stemma_category union all select id from stemma_person')).toEqual([]);
});

test.each(['* Clay\n** Jugs\n* Wool', 'I. Clay\nA. Jugs\n1. Lids\nII. Wool', 'Clay\n-- Jugs\n-- Pots'])(
  'marks before names are doubted in a list and in a table: %j',
  async (content) => {
    for (const name of ['a.txt', 'a.csv'])
      expect((await db.import('categories', content, { name })).warnings).toEqual([
        expect.stringMatching(/flat.*marks/),
      ]);
  },
);

test('a list that only counts its lines raises no doubt', async () => {
  expect((await db.import('categories', '1. Clay\n2. Wool\n10. Wood', { name: 'a.txt' })).warnings).toEqual([]);
});

test('a column that repeats some of the names is no sign of links', async () => {
  const { warnings } = await db.import('people', 'id,name,known as\nE1,Al,Al\nE2,Bo,\nE3,Cy,\nE4,Di,Di');
  expect(warnings).toEqual([]);
});

test('without a header, a root may be its own parent', async () => {
  await db.import('categories', 'k1,k1,Clay\nk2,k1,Jugs');
  expect(await db.tree()).toBe('Clay=k1(Jugs=k2)');
});

test('a header is not overruled by what stands under it', async () => {
  await db.import('categories', 'id,name,note\n1,Young,age > 1\n2,Old,age > 65');
  expect(await db.tree()).toBe('Young=1 Old=2');
  await db.import('people', 'id,name,buddy\nE1,Al,\nE2,Bo,E1\nE3,Cy,E1');
  expect(await db.column('select count(manager_id)::int from stemma_person')).toEqual([0]);
  expect(await db.attributesOf('person', 'E2')).toEqual({ buddy: 'E1' });
});

test('a file that updates one attribute renames nothing and raises no doubt', async () => {
  await db.import('categories', 'id,name\n1,Clay\n2,Wool');
  expect((await db.import('categories', 'id,shade\n1,Deep red\n2,Off white')).warnings).toEqual([]);
  expect(await db.tree()).toBe('Clay=1 Wool=2');
});

test('bracketed headers, an empty id column, twin columns and NULL cells', async () => {
  const { warnings } = await db.import(
    'people',
    'Staff ID,Given Name [*],sn,Surname,Mail [*],Manager Mail,Pay,Land\n,Al,Ash,Ash,al@x.test,NULL,NA,NA\n,Bo,Elm,Elm,bo@x.test,al@x.test,5,NULL',
  );
  expect(warnings).toEqual([]);
  expect(
    await db.query('select key, name, attributes, manager_id > 0 as managed from stemma_person order by id'),
  ).toEqual([
    { key: 'al@x.test', name: 'Al Ash', attributes: { Surname: 'Ash', Land: 'NA' }, managed: null },
    { key: 'bo@x.test', name: 'Bo Elm', attributes: { Surname: 'Elm', Pay: 5 }, managed: true },
  ]);
});

test('the text NULL survives an export', async () => {
  await db.import('items', '[{"id":1,"name":"Mug","note":"NULL"},{"id":2,"name":"Jug","note":"blue"}]');
  expect((await db.import('items', await db.export('items', { format: 'csv' }))).changes).toEqual([]);
});

test('an unknown encoding is shown in each likely reading', async () => {
  await expect(db.import('categories', encode('id,name\n1,Посуда', 'windows-1251'))).rejects.toThrow(
    /--encoding: windows-1251 gives "Посуда", koi8-r gives "оНЯСДЮ"/,
  );
  await expect(db.import('categories', encode('id,name\n1,アオゲラ', 'shift_jis'))).rejects.toThrow(
    'shift_jis gives "アオゲラ"',
  );
  await expect(db.import('categories', encode('id,name\n1,茶叶和咖啡', 'gbk'))).rejects.toThrow(
    'gbk gives "茶叶和咖啡"',
  );
});

test('a dry run previews the first records as a tree', async () => {
  const { preview } = await db.importPath('categories', fixture('shop.csv'), { dryRun: true });
  const draw = ({ children }: typeof preview): string =>
    children.map((record) => `${record.name}=${record.key}(${draw(record)})`).join(' ');
  expect(draw(preview).replaceAll('()', '')).toBe(
    'Drinks=10(Tea=11(Green, loose=007) Café=12) Food=20(Crème brûlée=22 Bread=21)',
  );
  expect(await db.tree()).toBe('');
});
