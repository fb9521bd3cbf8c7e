import writeWorkbook from 'write-excel-file/node';
import type { ExportFormat } from '../../src/transfer/export-options';
import type { ImportKind } from '../../src/transfer/import-options';
import { useDatabase } from './support';

const db = useDatabase();
const LONG = ['750727362669608961', '0.12345678901234567890123', '-9007199254740993.5'];
const ATTRIBUTES = `{"id": ${LONG[0]}, "ratio": ${LONG[1]}, "deep": [{"n": ${LONG[2]}}], "price": 2.50, "text": "1e5 ${LONG[0]}"}`;
const stored = (table: string) => db.column(`select attributes::text from stemma_${table} order by id`);

test.each<[ImportKind, string, ExportFormat]>([
  ['categories', 'category', 'csv'],
  ['categories', 'category', 'json'],
  ['categories', 'category', 'paths'],
  ['categories', 'category', 'skos'],
  ['people', 'person', 'gedcom'],
  ['connections', 'relationship', 'csv'],
  ['items', 'item', 'json'],
])('%s keep the digits that SQL wrote into %s, out and in as %s', async (kind, table, format) => {
  await db.import(kind, kind === 'connections' ? 'from,to,type\na,b,FRIEND' : 'id,name\n1,A');
  await db.query(`update stemma_${table} set attributes = $1`, [ATTRIBUTES]);
  const text = await db.export(kind, { format });
  for (const digits of [...LONG, '2.50']) expect(text).toContain(digits);
  await db.empty();
  await db.import(kind, text, { strict: true });
  expect(await db.query(`select attributes = $1 as same from stemma_${table}`, [ATTRIBUTES])).toEqual([{ same: true }]);
});

test('JSON keeps long decimals as numbers, and long ids as text', async () => {
  await db.import('items', `[{"name":"A","a":${LONG[0]},"b":[${LONG[1]}],"c":1e-20,"d":1e99999}]`);
  expect(await stored('item')).toEqual([
    `{"a": "${LONG[0]}", "b": [${LONG[1]}], "c": 0.00000000000000000001, "d": "1e99999"}`,
  ]);
});

test('a cell that a schema makes a number keeps its digits', async () => {
  await db.query(`insert into stemma_relationship_type (name, is_symmetric, is_repeatable, attributes_schema)
    values ('PAID', false, false, '{"properties": {"n": {"type": "number"}}}')`);
  await db.import('connections', `from,to,n\na,b,${LONG[0]}\nb,c,+00${LONG[1]}`, { type: 'PAID' });
  expect(await stored('relationship')).toEqual([`{"n": ${LONG[0]}}`, `{"n": ${LONG[1]}}`]);
});

test('a workbook loses its rounding noise and nothing else', async () => {
  const when = { value: new Date('2021-03-04T10:17:00Z'), format: 'dd/mm/yyyy hh:mm' };
  const rows = [
    ['name', 'n'],
    ['A', 0.1 + 0.2],
    ['B', Math.PI],
    ['C', when],
  ];
  await db.import('items', await writeWorkbook(rows).toBuffer(), { name: 'a.xlsx' });
  expect(await stored('item')).toEqual([
    '{"n": 0.3}',
    '{"n": 3.141592653589793}',
    expect.stringContaining('2021-03-04T10:1'),
  ]);
});
