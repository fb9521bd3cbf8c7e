import { readFileSync } from 'node:fs';
import { encode } from 'iconv-lite';
import writeWorkbook from 'write-excel-file/node';
import type { ImportOptions } from '../../src/transfer/import-options';
import { fixture, useDatabase } from './support';

const db = useDatabase();
const SHOP = 'Drinks=10(Tea=11(Green, loose=007) Café=12) Food=20(Crème brûlée=22 Bread=21)';
const KEYED = 'A=1(B=2(C=3) D=4)';
const KEYLESS = 'A(B(C) D)';

test.each(['shop.txt', 'shop.csv', 'shop.json'])('%s', async (name) => {
  expect((await db.importPath('categories', fixture(name))).warnings).toEqual([]);
  expect(await db.tree()).toBe(SHOP);
});

const csv = readFileSync(fixture('shop.csv'), 'utf8');
test.each([
  ['a byte-order mark', `\ufeff${csv}`],
  ['CRLF', csv.replaceAll('\n', '\r\n')],
  ['a lone CR', csv.replaceAll('\n', '\r')],
  ['UTF-16 with a mark', encode(csv, 'utf-16le', { addBOM: true })],
  ['UTF-16 without one', encode(csv, 'utf-16be')],
  ['Windows-1252', encode(csv, 'windows-1252')],
  ['semicolons', csv.replace(/,(?! )/g, ';')],
  ['tabs', csv.replace(/,(?! )/g, '\t')],
  ["Excel's hint", `sep=|\n${csv.replace(/,(?! )/g, '|')}`],
  ['spaces after commas', csv.replace(/,(?! )/g, ', ')],
  ['titles and empty rows', `Categories\nAs of May,,,\n\n${csv.replace('\n20', '\n,,,,\n\n20')}`],
  ['a header on every page', csv.replace('\n20', `\n${csv.split('\n')[0]}\n20`)],
  ['a total', `${csv}Total,,,16,\n`],
])('a table with %s', async (_, content) => {
  await db.import('categories', content);
  expect(await db.tree()).toBe(SHOP);
});

const ROWS = '\n1,A,\n2,B,1\n3,C,2\n4,D,1';
const shapes: [string, string, string, (ImportOptions & { name?: string })?][] = [
  ['spaced headers', `Category ID,Category Name,Parent ID${ROWS}`, KEYED],
  ['camel-case headers', `code,label,subTypeOf${ROWS}`, KEYED],
  ['headers that only their values explain', `org_no,org_name,parent_org_no${ROWS}`, KEYED],
  ['chosen columns', `x,y,z${ROWS}`, KEYED, { keyColumn: 'x', nameColumn: '2', parentColumn: 'z' }],
  ['no header', ROWS, KEYED],
  ['children first', 'id,name,parent\n3,C,2\n2,B,1\n4,D,1\n1,A,NULL', KEYED],
  ['parents as decimals', 'id,name,parent\n1,A,\n2,B,1.0\n3,C,2.0\n4,D,1.0', KEYED],
  ['parents by name', 'id,name,parent\n1,A,\n2,B,A\n3,C,B\n4,D,A', KEYED],
  ['both a parent id and a parent name', 'id,name,parent name,parent id\n1,A,,\n2,B,A,1\n3,C,B,2\n4,D,A,1', KEYED],
  ['names only', 'name,parent\nA,\nB,A\nC,B\nD,A', 'A=A(B=B(C=C) D=D)'],
  ['pairs whose root has no row', 'parent,child\nA,B\nB,C\nA,D', 'A=A(B=B(C=C) D=D)'],
  ['no parents', 'id,name,level\n1,A,1\n2,B,1', 'A=1 B=2'],
  ['a path column', 'id,path\n1,A\n2,A/B\n3,A/B/C\n4,A/D', KEYED],
  ['paths under any header', 'id,google\n1,A\n2,A > B\n3,A > B > C\n4,A > D', KEYED],
  ['paths of ids', 'id,name,path\n1,A,1\n2,B,1/2\n3,C,1/2/3\n4,D,1/4', KEYED],
  ['paths to the parent', 'name,path\nA,\nB,A\nC,A > B\nD,A', KEYLESS],
  ['levels', 'Level 1,Level 2,Level 3\nA,B,C\nA,D,', KEYLESS],
  ['levels as a staircase', 'L1,L2,L3\nA,,\n,B,\n,,C\n,D,', KEYLESS],
  ['named levels', 'Category,Sub-Category,Sub-sub-category\nA,B,C\nA,D,', KEYLESS],
  ['levels with ids', 'Segment,Segment Title,Family,Family Title,Class,Class Title\n1,A,2,B,3,C\n1,A,4,D,,', KEYED],
  ['levels without a header', '1,A,,\n2,A,B,\n3,A,B,C\n4,A,D,', KEYED],
  ['ragged levels', 'A\nA,B\nA,B,C\nA,D', KEYLESS],
  ['chosen levels', 'x,y,z\nA,B,C\nA,D,', KEYLESS, { levelColumns: 'x,y,z' }],
  ['a list without ids', 'A\nA > B\nA > B > C\nA > D', KEYLESS, { name: 'a.txt' }],
  ['a list of leaves', 'A>B>C\nA>D', KEYLESS, { name: 'a.txt' }],
  ['a list with slashes', '/A\n/A/B\n/A/B/C\n/A/D', KEYLESS, { name: 'a.txt' }],
  ['a list with no-break spaces', 'A\u00a0>\u00a0B\u00a0>\u00a0C\nA\u00a0>\u00a0D', KEYLESS, { name: 'a.txt' }],
  ['a list in any order', '3 - A > B > C\n2 - A > B\n4 - A > D\n1 - A', KEYED, { name: 'a.txt' }],
  ['a list with padded ids', 'a    : A\na-b  : A > B', 'A=a(B=a-b)', { name: 'a.txt' }],
  ['a list with tabs', '1\tA\n2\tA > B\n3\tA > B > C\n4\tA > D', KEYED, { name: 'a.txt' }],
  ['dashes in names', 'Men - Shoes\nMen - Shoes > Boots', 'Men - Shoes(Boots)', { name: 'a.txt' }],
  ['numbers in names', '2024 Models\n2025 Models', '2024 Models 2025 Models', { name: 'a.txt' }],
  ['> in a name', 'TV\nTV > Over >30 inch\nTV > Small', 'TV(Over >30 inch Small)', { name: 'a.txt' }],
  ['equal paths', '1 - A\n2 - A > B\n3 - A > B > C\n4 - A > B', 'A=1(B=2(C=3) B=4)', { name: 'a.txt' }],
  ['a list named .csv', 'A\nA > B, b\nA > D', 'A(B, b D)'],
  ['an outline', 'A\n\tB\n\t\tC\n\tD', KEYLESS, { name: 'a.txt' }],
  [
    'flat JSON in a wrapper',
    '{"v":1,"data":{"categories":[{"id":1,"name":"A","parentId":null},{"id":2,"name":"B","parentId":1}]}}',
    'A=1(B=2)',
  ],
  ['JSON Lines', '{"id":1,"name":"A"}\n{"id":2,"name":"B","parent":{"id":1}}', 'A=1(B=2)'],
  ['JSON with lists of children', '[{"id":1,"name":"A","children":[2]},{"id":2,"name":"B","children":[]}]', 'A=1(B=2)'],
  ['JSON by id', '{"1":{"name":"A"},"2":{"name":"B","parent":"1"}}', 'A=1(B=2)'],
  ['JSON of names', '{"A":{"B":["C"],"D":{}}}', KEYLESS],
  [
    'JSON nested under its own word',
    '{"title":"A","parts":[{"title":"B","parts":[{"title":"C"}]},{"title":"D"}]}',
    KEYLESS,
  ],
  [
    'JSON with the fields inside',
    '[{"pk":1,"fields":{"name":"A","parent":null}},{"pk":2,"fields":{"name":"B","parent":1}}]',
    'A=1(B=2)',
  ],
  [
    'JSON with the parent inside',
    '[{"id":1,"attributes":{"name":"A","parent":{"data":null}}},{"id":2,"attributes":{"name":"B","parent":{"data":{"id":1}}}}]',
    'A=1(B=2)',
  ],
  [
    'a GraphQL response',
    '{"data":{"roots":{"nodes":[{"name":"A","children":{"edges":[{"node":{"name":"B","children":{"nodes":[{"name":"C"}]}}},{"node":{"name":"D","children":{"nodes":[]}}}]}}]}}}',
    KEYLESS,
  ],
  ['JSON of paths', '["A > B > C", "A > D"]', KEYLESS],
  [
    'a wrapper with a name',
    '{"name":"Our tree","categories":[{"id":1,"name":"A"},{"id":2,"name":"B","parent":1}]}',
    'A=1(B=2)',
  ],
  [
    'nesting beside parent names',
    '{"name":"A","parent":"null","children":[{"name":"B","parent":"A"},{"name":"B","parent":"A"}]}',
    'A(B B)',
  ],
  ['ids that spell an outline', 'code,name\n1,A\n1.1,B\n1.1.1,C\n1.2,D', 'A=1(B=1.1(C=1.1.1) D=1.2)'],
  ['names that spell paths', 'Account,Balance\nA,1\nA:B,2\nA:B:C,3\nA:D,4', KEYLESS],
  ['an id under an unknown word', 'Criteria ID,Name\n1,A\n2,B', 'A=1 B=2'],
  ['a list with a title', 'Our tree\n\n1 - A\n2 - A > B', 'A=1(B=2)', { name: 'a.txt' }],
  ['a list with words that are headers', 'Child\n"Child > 12" Toys', 'Child "Child(12" Toys)', { name: 'a.txt' }],
  ['a 64-bit id', '[{"id":9007199254740993,"name":"A"}]', 'A=9007199254740993'],
];
test.each(shapes.map(([name, content, tree, options]) => ({ name, content, tree, options })))(
  '$name',
  async ({ content, tree, options }) => {
    expect((await db.import('categories', content, options)).warnings).toEqual([]);
    expect(await db.tree()).toBe(tree);
    expect((await db.import('categories', content, options)).changes).toEqual([]);
  },
);

test.each([
  'id,name,parents\nc,C,"b, a"\na,A,\nb,B,',
  'id,name,parents\nc,C,b|a\na,A,\nb,B,',
  `id,name,parents\nc,C,"['b', 'a']"\na,A,[]\nb,B,[]`,
  'id,name,parent\nc,C,b\nc,C,a\na,A,\nb,B,',
  'id,name,parent 1,parent 2\nc,C,b,a\na,A,,\nb,B,,',
  '[{"id":"c","name":"C","parents":["b","a"]},{"id":"a","name":"A"},{"id":"b","name":"B"}]',
])('several parents keep their order: %j', async (content) => {
  expect((await db.import('categories', content)).warnings).toEqual([]);
  expect(await db.parentsOf('c')).toEqual(['b', 'a']);
});

test('a workbook is read from the sheet that has the table', async () => {
  const since = { value: new Date('2021-03-04T00:00:00Z'), format: 'dd/mm/yyyy' };
  const table = [
    ['Our shop'],
    [],
    ['ID', 'Name', 'Parent', 'Since'],
    [1, 'A', null, since],
    ['007', 'B', 1],
    [3, 'C', 9],
  ];
  const workbook = await writeWorkbook([
    { sheet: 'Notes', data: [['Read me']] },
    { sheet: 'Tree', data: table },
  ]).toBuffer();
  const { warnings } = await db.import('categories', workbook, { name: 'a.xlsx' });
  expect(await db.tree()).toBe('A=1(B=007) C=3');
  expect(await db.attributesOf('category', '1')).toEqual({ Since: '2021-03-04' });
  expect(warnings).toEqual([expect.stringMatching(/^6: the parent "9"/)]);
  await expect(db.import('categories', workbook, { sheet: 'Other' })).rejects.toThrow('"Notes", "Tree"');
});

test('a column holds numbers only if that loses nothing', async () => {
  await db.import(
    'categories',
    'id,name,price,postcode,version,card,tiny,__proto__\n1,A,2.50,90210,1.9,12345678901234567890,1e-05,x\n2,B,3,02134,1.10,1,0.5,',
  );
  expect(Object.entries((await db.attributesOf('category', '1')) as object).sort()).toEqual([
    ['__proto__', 'x'],
    ['card', '12345678901234567890'],
    ['postcode', '90210'],
    ['price', 2.5],
    ['tiny', 0.00001],
    ['version', '1.9'],
  ]);
});

test('another script is detected from enough text, and asked for with too little', async () => {
  const names = ['Электроника и бытовая техника', 'Товары для дома и сада', 'Одежда, обувь и аксессуары'];
  const list = encode(names.flatMap((a) => names.map((b) => `${a} > ${b}`)).join('\n'), 'windows-1251');
  await db.import('categories', list, { name: 'a.txt' });
  expect(await db.column('select distinct name from stemma_category')).toEqual(expect.arrayContaining(names));
  const short = encode('id,name\n1,茶叶和咖啡', 'gbk');
  await expect(db.import('categories', short)).rejects.toThrow('--encoding');
  await db.import('categories', short, { encoding: 'gbk' });
  expect(await db.tree()).toMatch(/茶叶和咖啡=1$/);
});

test.each([
  ['', 'The file is empty'],
  ['id,label,title\n1,A,B', 'The columns "label" and "title" could each be the name. Choose with --name-column.'],
  ['id,name,parent_id,parent_key\n1,A,,\n2,B,1,1\n3,C,1,2', /"parent_id" and "parent_key".*--parent-column/],
  ['x,y\nfoo,bar\nbaz,qux', /--level-columns.*"x", "y"/],
  ['id,name\n1,A\n2,"B\n3,C', 'Line 3: a quote that opens here is never closed'],
  ['id,name\n1,A\0', 'Line 2: there is a NUL'],
  [
    Buffer.concat([Buffer.from('id,name\n1,éé\n2,'), Buffer.of(0xe9, 10)]),
    'Line 3: there are bytes that are not UTF-8',
  ],
  [`id,name\n${'k'.repeat(513)},A`, /Line 2: the key .* 512 characters/],
  ['[\n{"name": "A"},\n]', 'Line 3: this is not valid JSON'],
  ['[\n{"name": "A"}', 'ends before'],
  ['[\n{"name": "A", "x": "\\u0000"}]', 'Line 2: an attribute holds a NUL'],
  ['0 HEAD\n0 TRLR', 'stemma import people'],
  ['PK\x03\x04 broken', 'not a readable xlsx'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'old Excel workbook'],
])('refuses %j', async (content, message) => {
  await expect(db.import('categories', content)).rejects.toThrow(message);
  expect(await db.tree()).toBe('');
});
