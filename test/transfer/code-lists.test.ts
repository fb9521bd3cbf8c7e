import fc from 'fast-check';
import writeWorkbook from 'write-excel-file/node';
import type { ImportOptions } from '../../src/transfer/import-options';
import { findCodeTree } from '../../src/transfer/read/categories/find-code-tree';
import { useDatabase } from './support';

const db = useDatabase();
const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, at) => from + at);

describe('the hierarchy in codes', () => {
  /** Each code's parent, from a tree such as `1(11 12) 2`. */
  function parse(tree: string) {
    const [codes, parents, open]: [string[], number[], number[]] = [[], [], [-1]];
    for (const token of tree.match(/[()]|[^()\s]+/g)!) {
      if (token === '(') open.push(codes.length - 1);
      else if (token === ')') open.pop();
      else parents[codes.push(token) - 1] = open.at(-1)!;
    }
    return { codes, parents };
  }

  test.each([
    ['prefixes', '14(141(1411 1412)) 27(271)'],
    ['a range', '14(141) 35-37(351(3511) 372)'],
    ['nested ranges under numerals', 'I(K00-K19(K00-K04(K00(K00.0(K00.01)) K03))) II(L10-L15(L10(L10.1)))'],
    ['lettered sections', 'P(71(711(7110))) Q(74(741) 75)'],
    ['sections that start their codes', 'P(P71(P711)) Q(Q74)'],
    ['digits after a dot', 'P(71(71.1(71.11 71.12) 71.2(71.20)))'],
    [
      'an outline past nine',
      `1(${range(1, 12)
        .map((n) => `1.${n}`)
        .join(' ')}) ${range(2, 11).join(' ')}`,
    ],
    ['dots that move', '07(07.01(0701.10 0701.90) 07.02(0702.00))'],
    ['regions', 'XA(XA1(XA11(XA111 XA11B)) XAB(XAB1)) XB'],
    ['subdivisions', 'XA(XA-C XA-CA XA-MU XA-TO XA-1 XA-12) XB(XB-N)'],
    ['trailing zeros', '61-0000(61-1000(61-1010(61-1011) 61-1020) 61-2000) 70-0000(70-1200(70-1210))'],
    ['a check digit', '07000000-1(07100000-2(07110000-5)) 20000000-9(20100000-0) 21000000-6'],
    ['two digits a level', '60000000(60100000(60101500(60101501 60101510 60101511)) 60110000) 61000000'],
  ])('%s', (_, tree) => {
    const { codes, parents } = parse(tree);
    expect(findCodeTree(codes)).toEqual({ parents, isSure: true });
  });

  test('ids that count stay flat, whatever their gaps, spelling and order', () => {
    const spellings = [String, (n: number) => `C${n}`, (n: number) => String(n).padStart(6, '0')];
    const kept = fc.infiniteStream(fc.noBias(fc.nat(99)));
    fc.assert(
      fc.property(
        fc.integer({ min: 100, max: 1500 }),
        fc.integer({ min: 10, max: 100 }),
        kept,
        fc.nat(2),
        fc.boolean(),
        (last, percent, dice, spelling, asText) => {
          const codes = range(1, last)
            .filter((n) => n < 10 || dice.next().value < percent)
            .map(spellings[spelling]);
          expect(findCodeTree(asText ? codes.sort() : codes)?.isSure).toBeFalsy();
        },
      ),
      { seed: 1, numRuns: 150 },
    );
  });
});

const TREE = 'Crafts=7(Clay=71(Jugs=711) Wool=72) Trades=8';
const rows = (row: (code: string, name: string, depth: number) => string) =>
  [
    ['7', 'Crafts'],
    ['71', 'Clay'],
    ['711', 'Jugs'],
    ['72', 'Wool'],
    ['8', 'Trades'],
  ]
    .map(([code, name]) => row(code, name, code.length))
    .join('\n');
const PLAIN = rows((code, name) => `${code},${name}`);
const stepped = (text: string, depth: number) => ','.repeat(depth - 1) + text + ','.repeat(3 - depth);

test.each<[string, string, string?, (ImportOptions & { name?: string })?]>([
  ['plain headers', `Code,Title\n${PLAIN}`],
  ['no header', PLAIN],
  [
    'trailing zeros',
    `Code,Title\n${rows((code, name) => `${code.padEnd(6, '0')},${name}`)}`,
    TREE.replace(/\d+/g, (code) => code.padEnd(6, '0')),
  ],
  ['the fences of a README', `\`\`\`csv\nCode,Title\n${PLAIN}\n\`\`\``],
  ['unknown headers under a title', `Our list,\n\nKoodi,Nimike\n${PLAIN}`],
  [
    'headers with extra words',
    `Row no.,KILN 2040 code,KILN title (long)\n${PLAIN.split('\n')
      .map((row, at) => `${at + 1},${row}`)
      .join('\n')}`,
  ],
  ['a title in each language', `Code,Title FR,Title EN\n${rows((code, name) => `${code},Le ${name},${name}`)}`],
  [
    'a level column',
    `Level,Ref,Name\n${rows((code, name, depth) => `${depth * 2},${code},${name}`)}`,
    TREE,
    { keyColumn: 'Ref' },
  ],
  [
    'a level column and no codes',
    `Depth,Name\n${rows((_, name, depth) => `${depth},${name}`)}`,
    'Crafts(Clay(Jugs) Wool) Trades',
  ],
  [
    'a column of codes for each level',
    `Major Group,Minor Group,Broad Group,\n${rows((code, name, depth) => `${stepped(code, depth)},${name}`)}`,
  ],
  [
    'a column of names for each level',
    `Code,Top,Middle,Bottom\n${rows((code, name, depth) => `${code},${stepped(name, depth)}`)}`,
  ],
  ['a staircase with no header', rows((code, name, depth) => stepped(`${code},${name}`, depth))],
  ['lines of text', rows((code, name) => `${code} ${name}`), TREE, { name: 'a.txt' }],
  ['columns of fixed width', rows((code, name) => `${code.padEnd(6)}0 ${name}`), TREE, { name: 'a.txt' }],
  [
    'pairs of a code and a name',
    'big,big_text,small,small_text\n7,Crafts,71,Clay\n7,Crafts,72,Wool',
    'Crafts=7(Clay=71 Wool=72)',
  ],
  [
    'codes that start again',
    'Division,Group,Title\n1,,Crafts\n1,1,Clay\n2,,Trades\n2,1,Inns',
    'Crafts=1(Clay=1.1) Trades=2(Inns=2.1)',
  ],
  [
    'a code beside named levels',
    'name,country code,region,subregion\nOz,036,South,Isles\nIce,010,,',
    'South(Isles(Oz=036)) Ice=010',
  ],
  ['regions inside countries', 'Country,Region\nOz,East\nOz,West', 'Oz(East West)'],
  [
    'some names that are paths',
    'Number,Name\n1,Cash\n2,Bills\n3,Bills:Oil\n4,Bills:Wood\n5,Tax',
    'Cash Bills(Oil Wood) Tax',
  ],
  ['paths under an unknown header', 'Our value,Theirs\nYard > Pots,X1\nYard > Bulbs,X2', 'Yard(Pots Bulbs)'],
  ['a flag for flat', `Code,Title\n${PLAIN}`, 'Crafts=7 Clay=71 Jugs=711 Wool=72 Trades=8', { codeColumn: 'none' }],
  ['a flag for nested', 'id,name\n5,Crafts\n9,Trades\n57,Clay', 'Crafts=5(Clay=57) Trades=9', { codeColumn: 'id' }],
  [
    'a flag for groups without rows',
    'code,name\nXA-1,North\nXA-2,South',
    'XA=XA(North=XA-1 South=XA-2)',
    { codeColumn: 'code' },
  ],
])('a code list with %s', async (_, content, tree = TREE, options = {}) => {
  expect((await db.import('categories', content, options)).warnings).toEqual([]);
  expect(await db.tree()).toBe(tree);
  expect((await db.import('categories', content, options)).changes).toEqual([]);
});

test('a list numbered 1 to 200 stays flat, without a word', async () => {
  const { changes, warnings } = await db.import(
    'categories',
    `Code,Title\n${range(1, 200)
      .map((n) => `${n},Topic ${n}`)
      .join('\n')}`,
  );
  expect([changes, warnings]).toEqual([['200 categories created', '200 roots created'], []]);
});

test('a workbook is read from the sheet with the codes', async () => {
  const data = [['KILN structure'], ['KILN code', 'KILN title'], [7, 'Crafts'], [71, 'Clay'], ['* Revised in spring']];
  data.splice(4, 0, ...range(2, 9).map((n) => [70 + n, 'More']));
  const workbook = await writeWorkbook([
    { sheet: 'Notes', data: [['Read me']] },
    { sheet: 'List', data },
  ]).toBuffer();
  const { warnings } = await db.import('categories', workbook, { name: 'a.xlsx' });
  expect(await db.tree()).toMatch(/^Crafts=7\(Clay=71 .*More=79\)$/);
  expect(warnings).toEqual([expect.stringContaining('"* Revised in spring" is no code')]);
});
