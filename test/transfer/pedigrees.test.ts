import { useDatabase } from './support';

const db = useDatabase();
const links = (table: string, from: string, to: string) =>
  db.column(`select a.key || '>' || b.key from ${table} l
    join stemma_person a on a.id = l.${from} join stemma_person b on b.id = l.${to} order by 1`);
const parents = () => links('stemma_parent_link', 'parent_id', 'child_id');
const couples = () => links('stemma_relationship', 'from_id', 'to_id');
const managers = () => links('stemma_person', 'manager_id', 'id');

describe('pedigree tables', () => {
  test.each([
    ['named columns', 'ID,Name,Father ID,Mother ID\n1,Al,,\n2,Bea,,\n3,Cy,1,2'],
    ['parents by name', 'id,name,father,mother\n1,Al,,\n2,Bea,,\n3,Cy,Al,Bea'],
    ['names alone', 'name,father,mother\n1,,\n2,,\n3,1,2'],
    ['sire and dam', 'Animal;Sire;Dam\n3;1;2\n1;.;.\n2;.;.'],
    ['a list of parents', '[{"id":1},{"id":2},{"id":3,"parents":[1,2]}]'],
    ['R with row names', '"ped" "id" "dadid" "momid"\n"1" 7 1 NA NA\n"2" 7 2 NA NA\n"3" 7 3 1 2'],
    ['PLINK', 'K 1 0 0 1 -9\nK 2 0 0 2 -9\nK 3 1 2 2 2'],
    ['PLINK with tabs and genotypes', 'K\t1\t0\t0\t1\t1\tA A\nK\t2\t0\t0\t2\t1\tA C\nK\t3\t1\t2\t0\t1\tC A'],
    ['PLINK with a header', '#FID IID PAT MAT SEX\nK 1 0 0 1\nK 2 0 0 2\nK 3 1 2 1'],
    ['PID as the father', 'FID,IID,PID,MID\nK,1,0,0\nK,2,0,0\nK,3,1,2'],
    ['FID as the father', 'pid,id,fid,mid\n1,1,0,0\n1,2,0,0\n1,3,1,2'],
    ['three columns and no header', '1 0 0\n2 0 0\n3 1 2'],
  ])('%s', async (_, content) => {
    expect((await db.import('people', content, { name: 'a.txt' })).warnings).toEqual([]);
    expect([await parents(), await managers(), await couples()]).toEqual([['1>3', '2>3'], [], []]);
    expect((await db.import('people', content, { name: 'a.txt' })).changes).toEqual([]);
  });

  test('ids that repeat between families get the family before them', async () => {
    await db.import('people', 'A 1 0 0 1 1\nA 2 1 0 2 -9\nB 1 0 0 2 1\nB 2 0 1 1 1', { name: 'a.fam' });
    expect(await parents()).toEqual(['A:1>A:2', 'B:1>B:2']);
    expect(await db.attributesOf('person', 'A:2')).toEqual({ family: 'A', sex: 'F' });
  });

  test('spouses become couples, once each, and keep their dates', async () => {
    const table = 'id,name,spouse\na,Al,b;c\nb,Bea,a\nc,Cat,';
    await db.import('people', table);
    await db.query(`update stemma_relationship set attributes = '{"marriageDate": "1900"}'`);
    expect((await db.import('people', table)).changes).toEqual([]);
    expect(await couples()).toEqual(['a>b', 'a>c']);
  });

  test('a table of fathers leaves mothers alone, and a table of both replaces them', async () => {
    await db.import('people', 'id,father,mother\na,,\nb,,\nc,a,b\nd,,');
    await db.import('people', 'id,father\na,\nb,\nc,a');
    expect(await parents()).toEqual(['a>c', 'b>c']);
    await db.import('people', 'id,father,mother\na,,\nb,,\nc,a,d\nd,,');
    expect(await parents()).toEqual(['a>c', 'd>c']);
  });

  test('relatives who are not on the staff stay attributes', async () => {
    const { warnings } = await db.import('people', "id,name,Father's name,manager\n1,Al,Old Al,\n2,Bo,Old Bo,1");
    expect([warnings, await managers()]).toEqual([[], ['1>2']]);
    expect(await db.attributesOf('person', '1')).toEqual({ "Father's name": 'Old Al' });
  });

  test('flags name the columns', async () => {
    await db.import('people', 'id,isä,äiti\n1,,\n2,,\n3,1,2', { fatherColumn: 'isä', motherColumn: '3' });
    expect(await parents()).toEqual(['1>3', '2>3']);
  });
});

describe('a couple who married twice', () => {
  const family = (id: string, events: string) => `0 @${id}@ FAM;1 HUSB @A@;1 WIFE @B@;${events}`;
  const gedcom = (families: string) => `0 HEAD;0 @A@ INDI;0 @B@ INDI;${families};0 TRLR`.replaceAll(';', '\n');
  const [first, divorce, second] = ['1 MARR;2 DATE 1901', '1 DIV;2 DATE 1904', '1 MARR;2 DATE 1910;2 PLAC Hill'];
  const earlierMarriages = [{ marriageDate: '1901', divorceDate: '1904' }];
  const both = { marriageDate: '1910', marriagePlace: 'Hill', earlierMarriages };

  test.each([
    ['two families', `${family('F', `${first};${divorce}`)};${family('G', second)}`, both],
    ['the later family first', `${family('G', second)};${family('F', `${first};${divorce}`)}`, both],
    ['two events', family('F', `${first};${second};${divorce}`), both],
    ['no second date', family('F', `${first};${divorce};1 MARR Y`), { earlierMarriages }],
    ['one marriage given twice', `${family('F', first)};${family('G', first)}`, { marriageDate: '1901' }],
  ])('%s', async (_, families, expected) => {
    await db.import('people', gedcom(families));
    const exported = await db.export('people', { format: 'gedcom' });
    expect(await db.column('select attributes from stemma_relationship')).toEqual([expected]);
    expect(exported).not.toContain('earlierMarriages');
    expect((await db.import('people', exported)).changes).toEqual([]);
  });
});
