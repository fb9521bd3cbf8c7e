import { useDatabase } from './support';

const db = useDatabase();

const orders = () =>
  db.column(`select parent.key || ': ' || string_agg(child.key, ' ' order by position) from stemma_parent_link
    join stemma_person parent on parent.id = parent_id join stemma_person child on child.id = child_id
    group by parent.key order by 1`);
const gedcom = (children: string) =>
  [
    '0 HEAD',
    ...['P', 'M', 'A', 'B', 'C'].flatMap((id) => [`0 @${id}@ INDI`, `1 NAME ${id}`]),
    ...['0 @F@ FAM', '1 HUSB @P@', '1 WIFE @M@', ...[...children].map((id) => `1 CHIL @${id}@`), '0 TRLR'],
  ].join('\n');
const table = (children: string) =>
  ['id,name,father,mother', 'P,P,,', 'M,M,,', ...[...children].map((id) => `${id},${id},P,M`)].join('\n');

test.each([
  ['family.ged', gedcom],
  ['family.csv', table],
])('importing %s again puts the children in its order, by moving as few as it can', async (name, file) => {
  await db.import('people', file('ABC'), { name });
  expect((await db.import('people', file('CAB'), { name })).changes).toEqual(['2 parent links updated']);
  expect(await orders()).toEqual(['M: C A B', 'P: C A B']);
  expect((await db.import('people', file('CAB'), { name })).changes).toEqual([]);
});

test.each(['gedcom', 'csv', 'json'] as const)('an export as %s keeps the order of each parent', async (format) => {
  await db.import('people', gedcom('CAB'), { name: 'family.ged' });
  await db.query(`update stemma_parent_link set position = -position
    where parent_id = (select id from stemma_person where key = 'M')`);
  const text = await db.export('people', { format });
  if (format === 'gedcom') expect(text).toContain('1 CHIL @C@\n1 CHIL @A@\n1 CHIL @B@\n');
  const name = `again.${format.slice(0, format === 'gedcom' ? 3 : 4)}`;
  expect((await db.import('people', text, { name })).changes).toEqual([]);
  await db.empty();
  await db.import('people', text, { name });
  expect(await orders()).toEqual(['M: B A C', 'P: C A B']);
});
