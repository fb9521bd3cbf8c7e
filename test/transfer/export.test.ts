import { parse } from 'csv-parse/sync';
import type { ExportFormat } from '../../src/transfer/export-options';
import type { ImportKind } from '../../src/transfer/import-options';
import { fixture, useDatabase } from './support';

const db = useDatabase();

const NAMES = [
  '=1+1',
  "'=x",
  'a > b',
  ' padded ',
  'two\r\nlines',
  '"quoted"',
  '# hash',
  'k : v',
  '@@at',
  'twin',
  'twin',
  'é/😀'.repeat(120),
  '-5',
  'a;=b',
];
const KEYS = ['007', '7', ' spaced ', '#1', 'a,b', '0', null, '+k', 'F1', null, null, 'VOID', null, 'X1'];
const ATTRIBUTES = [
  { n: 1, text: '=cmd', digits: '12', name: 'clash', parent: 'x', sex: 'M', birthDate: '@#DJULIAN@ 1700' },
  { n: -2.5, text: '12', digits: '13', list: [1, { a: null }], empty: '', none: null, flag: true, sex: 'other' },
  { n: '3', title: 'T', ' odd ': 1, stemma: 2, attributes: 3, otherNames: ['A B'], birthPlace: 'a\nb', tiny: 1e-7 },
];

/** Awkward records of every kind. Each has its number as the attribute `i`, by which the comparison knows it. */
async function fill() {
  for (const table of ['category', 'person', 'item']) {
    for (const [i, name] of NAMES.entries()) {
      await db.query(`insert into stemma_${table} (key, name, attributes) values ($1, $2, $3)`, [
        KEYS[i],
        name,
        { i, ...ATTRIBUTES[i] },
      ]);
    }
  }
  const id = (table: string, i: number) => `(select id from stemma_${table} where attributes -> 'i' = '${i}')`;
  const pairs = (list: string) => list.split(' ').map((pair) => pair.split('>').map(Number));
  // 2 and 6 come in opposite orders under 0 and 1, and each has the other's second parent as its first.
  const statements = pairs('0>2 1>6 0>6 1>2 2>9 2>10 10>11 9>12 5>4 4>3 6>7 4>12').map(
    ([parent, child]) =>
      `insert into stemma_category_link (parent_id, child_id) values (${id('category', parent)}, ${id('category', child)})`,
  );
  statements.push(
    `update stemma_category_link set position = -1 where parent_id = ${id('category', 0)} and child_id = ${id('category', 6)}`,
  );
  statements.push(
    `update stemma_category_link set position = -1 where parent_id = ${id('category', 1)} and child_id = ${id('category', 2)}`,
  );
  pairs('0>2 1>2 9>2 10>2 6>11 0>3 6>3').forEach(([parent, child], at) => {
    const kind = ['BIRTH', 'STEP', 'ADOPTIVE', 'FOSTER', 'OTHER'][at] ?? 'BIRTH';
    statements.push(
      `insert into stemma_parent_link (parent_id, child_id, kind) values (${id('person', parent)}, ${id('person', child)}, '${kind}')`,
    );
  });
  for (const [above, below] of pairs('10>0 5>2 2>4')) {
    statements.push(`update stemma_person set manager_id = ${id('person', above)} where id = ${id('person', below)}`);
    statements.push(`update stemma_item set previous_id = ${id('item', above)} where id = ${id('item', below)}`);
  }
  for (const [item, category] of pairs('0>4 0>0 1>6 2>2 3>12 9>7 10>5')) {
    statements.push(
      `insert into stemma_item_category (item_id, category_id) values (${id('item', item)}, ${id('category', category)})`,
    );
  }
  statements.push(
    `update stemma_person set first_name = ' First', last_name = 'b' where name = 'a > b'`,
    `insert into stemma_relationship_type (name, inverse_name, is_symmetric, is_repeatable) values ('SOLD_TO', 'BOUGHT_FROM', false, true)`,
  );
  pairs('0>1 10>2 10>2 9>6').forEach(([from, to], at) => {
    statements.push(`insert into stemma_relationship (type_id, from_id, to_id, attributes)
      select id, ${id('person', from)}, ${id('person', to)}, '{"from": ${at}, "marriageDate": "1900"}'
      from stemma_relationship_type where name = '${at === 0 ? 'SPOUSE' : 'SOLD_TO'}'`);
  });
  await db.query(statements.join(';'));
}

/** Everything but ids and times. */
async function contents() {
  const i = (table: string, column: string) => `(select attributes -> 'i' from stemma_${table} where id = t.${column})`;
  const queries = [
    `select key, name, attributes from stemma_category order by attributes -> 'i'`,
    `select ${i('category', 'parent_id')} a, ${i('category', 'child_id')} b, rank() over (partition by child_id order by rank)
       from stemma_category_link t order by 1, position`,
    `select key, name, first_name, last_name, attributes, ${i('person', 'manager_id')} m from stemma_person t order by id`,
    `select ${i('person', 'parent_id')} a, ${i('person', 'child_id')} b, kind from stemma_parent_link t order by 1, 2`,
    `select key, name, attributes, ${i('item', 'previous_id')} p from stemma_item t order by id`,
    `select ${i('item', 'item_id')} a, ${i('category', 'category_id')} b from stemma_item_category t order by 1, id`,
    `select name, inverse_name, t.is_repeatable, ${i('person', 'from_id')} a, ${i('person', 'to_id')} b, attributes
       from stemma_relationship t join stemma_relationship_type y on y.id = type_id order by t.id`,
  ];
  return Promise.all(queries.map((sql) => db.query(sql)));
}

test.each<[ExportFormat, ExportFormat, ExportFormat]>([
  ['csv', 'csv', 'csv'],
  ['json', 'json', 'json'],
  ['paths', 'gedcom', 'csv'],
  ['skos', 'json', 'json'],
])(
  'export then import gives the same data: categories as %s, people as %s, the rest as %s',
  async (categories, people, rest) => {
    await fill();
    const original = await contents();
    const files: [ImportKind, string][] = [];
    for (const [kind, format] of Object.entries({ categories, people, connections: rest, items: rest }) as [
      ImportKind,
      ExportFormat,
    ][]) {
      files.push([kind, await db.export(kind, { format })]);
    }
    for (const [kind, text] of files)
      expect(await db.import(kind, text, { strict: true })).toMatchObject({ changes: [] });
    await db.empty();
    for (const [kind, text] of files) await db.import(kind, text, { strict: true });
    expect(await contents()).toEqual(original);
  },
);

test('no cell starts a formula', async () => {
  await fill();
  for (const kind of ['categories', 'people', 'connections', 'items'] as const) {
    const cells = parse(await db.export(kind, { format: 'csv' })).flat();
    expect(cells).toContain(kind === 'connections' ? 'SOLD_TO' : "'=1+1");
    expect(cells.filter((cell) => /^\s*[=+\-@]/.test(cell) && Number.isNaN(Number(cell)))).toEqual([]);
  }
});

test('ordinary data gives ordinary files', async () => {
  await db.import('categories', 'id,name,parent,size\n1,"A ""x"" <b>",,2\n2,B,1,');
  const [a, b] = await db.column('select id from stemma_category order by key');
  expect(await db.export('categories', { format: 'csv' })).toBe('id,name,parent_id,size\n1,"A ""x"" <b>",,2\n2,B,1,\n');
  expect(await db.export('categories', { format: 'dot' })).toContain(
    `c${a} [label="A \\"x\\" <b>"];\n  c${b} [label="B"];\n  c${a} -> c${b};`,
  );
  expect(await db.export('categories', { format: 'mermaid' })).toBe(
    `flowchart LR\n  c${a}["A #34;x#34; #60;b#62;"]\n  c${b}["B"]\n  c${a} --> c${b}\n`,
  );
});

test.each(['csv', 'json', 'paths', 'skos'] as const)(
  'a subtree as %s stands alone, and goes back where it was',
  async (format) => {
    await db.importPath('categories', fixture('shop.txt'));
    const text = await db.export('categories', { format, root: '11' });
    expect((await db.import('categories', text)).changes).toEqual([]);
    await db.empty();
    await db.import('categories', text, { strict: true });
    expect(await db.tree()).toBe('Tea=11(Green, loose=007)');
  },
);

test('--root keeps to the people and items below it', async () => {
  await db.importPath('categories', fixture('shop.txt'));
  await db.importPath('items', fixture('stock.csv'));
  await db.importPath('people', fixture('staff.csv'));
  await db.importPath('people', fixture('family.ged'));
  const ids = (text: string) => JSON.parse(text).map(({ id }: { id: string }) => id);
  const [staff, items] = [
    await db.export('people', { format: 'json', root: '2' }),
    await db.export('items', { format: 'json', root: '20' }),
  ];
  expect([ids(staff), ids(items)]).toEqual([['3', '2', '4'], ['B-1']]);
  expect([(await db.import('people', staff)).changes, (await db.import('items', items)).changes]).toEqual([[], []]);
  expect((await db.export('people', { format: 'gedcom', root: 'I3' })).match(/@\w+@(?= INDI)/g)).toEqual([
    '@I3@',
    '@I6@',
  ]);
  await expect(db.export('people', { format: 'csv', root: 'nobody' })).rejects.toThrow(
    'no person has the key "nobody"',
  );
});
