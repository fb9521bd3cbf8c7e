import { readFileSync } from 'node:fs';
import { encode } from 'iconv-lite';
import { fixture, useDatabase } from './support';

const db = useDatabase();
const managers = () =>
  db.column(
    `select p.name || ' < ' || m.name from stemma_person p join stemma_person m on m.id = p.manager_id order by p.name`,
  );
const family = () =>
  db.column(`select concat_ws(' ', p.key, c.key, kind) from stemma_parent_link l
    join stemma_person p on p.id = parent_id join stemma_person c on c.id = child_id order by c.key, p.key`);
const couples = () =>
  db.column(
    `select a.key || ' ' || b.key from stemma_relationship join stemma_person a on a.id = from_id join stemma_person b on b.id = to_id`,
  );
const gedcom = (lines: string) => `0 HEAD;${lines};0 TRLR`.replace(/;\s*/g, '\n');
const people = (...ids: string[]) => ids.map((id) => `0 @${id}@ INDI`).join(';');

describe('staff tables', () => {
  test('give names, managers and attributes', async () => {
    expect((await db.importPath('people', fixture('staff.csv'))).warnings).toEqual([]);
    expect(await managers()).toEqual([
      'Björn van Dijk, Jr. < Ines Okafor',
      'Tam Reyes < Björn van Dijk, Jr.',
      'Zoë Marsh < Björn van Dijk, Jr.',
    ]);
    expect(await db.attributesOf('person', '1')).toEqual({ Salary: 90000, Postcode: '02134' });
    expect((await db.importPath('people', fixture('staff.csv'))).changes).toEqual([]);
  });

  test.each([
    'employeeNumber,lastName,firstName,reportsTo\n1,Lee,Ann,NULL\n2,Roy,Bo,1',
    'EMPNO,ENAME,MGR\n1,Ann Lee,\n2,Bo Roy,1',
    'Name,Title,Reports To\nAnn Lee,Chief,\nBo Roy,Clerk,Ann Lee',
    'Employee #,Full Name,Work Email,Manager Email\n1,Ann Lee,ann@example.com,\n2,Bo Roy,bo@example.com,ann@example.com',
    'ID,First name,Surname,Supervisor\n1,Ann,Lee,\n2,Bo,Roy,Ann Lee',
    'First name,Surname,Supervisor\nAnn,Lee,\nBo,Roy,Ann Lee',
    'ID,Name,Manager,Manager ID\n1,Ann Lee,,\n2,Bo Roy,Someone,1',
    '{"name":"Ann Lee","reports":[{"name":"Bo Roy"}]}',
  ])('%j', async (content) => {
    expect((await db.import('people', content)).warnings).toEqual([]);
    expect(await managers()).toEqual(['Bo Roy < Ann Lee']);
    expect((await db.import('people', content)).changes).toEqual([]);
  });

  test('a changed table moves people, and one without managers does not', async () => {
    await db.import('people', 'id,name,manager\n1,Ann,\n2,Bo,1');
    await db.import('people', 'id,name,manager\n1,Ann,2\n2,Bo,');
    await db.import('people', 'id,name\n1,Anne');
    expect(await managers()).toEqual(['Anne < Bo']);
    await expect(db.import('people', 'id,name,manager\n2,Bo,1')).rejects.toThrow('loop');
  });

  test('a name that two people have names neither', async () => {
    const { warnings } = await db.import('people', 'id,name,manager\n1,Ann,\n2,Ann,Cy\n3,Bo,Ann\n4,Cy,');
    expect(warnings).toEqual(['4: the manager "Ann" fits several records; the link is left out.']);
  });
});

describe('GEDCOM', () => {
  const text = readFileSync(fixture('family.ged'), 'utf8');
  const ansel = text.replace('UTF-8', 'ANSEL').replaceAll('é', '\xe2e').replaceAll('ü', '\xe8u');

  test.each([
    ['UTF-8', text],
    ['UTF-16', encode(text.replace('UTF-8', 'UNICODE'), 'utf-16be', { addBOM: true })],
    ['ANSEL', Buffer.from(ansel, 'latin1')],
    ['Windows-1252', encode(text.replace('UTF-8', 'ANSI'), 'windows-1252')],
    ['UTF-8 that claims to be ANSEL', text.replace('UTF-8', 'ANSEL')],
    ['lone CRs', text.replaceAll('\n', '\r')],
  ])('in %s', async (_, content) => {
    expect((await db.import('people', content)).warnings).toEqual([]);
    expect(
      await db.query(
        `select name, first_name, last_name, attributes from stemma_person where key in ('I1', 'I6') order by key`,
      ),
    ).toEqual([
      {
        name: 'René Müller',
        first_name: 'René',
        last_name: 'Müller',
        attributes: {
          sex: 'M',
          birthDate: '3 FEB 1901',
          birthPlace: 'Little Harbour, Northshire',
          otherNames: ['Rémy Miller'],
        },
      },
      { name: 'Unknown', first_name: null, last_name: null, attributes: { sex: 'U' } },
    ]);
    expect(await family()).toEqual([
      'I1 I3 BIRTH',
      'I2 I3 BIRTH',
      'I1 I4 ADOPTIVE',
      'I2 I4 ADOPTIVE',
      'I1 I5 STEP',
      'I2 I5 BIRTH',
      'I3 I6 BIRTH',
    ]);
    expect(await db.column('select attributes from stemma_relationship')).toEqual([{ marriageDate: '1925' }]);
    expect((await db.import('people', content)).changes).toEqual([]);
  });

  test('a character cut in two by CONC is put together', async () => {
    await db.import(
      'people',
      Buffer.from(
        gedcom('1 CHAR UTF-8; 0 @A@ INDI; 1 NAME Zo\xc3; 2 CONC \xab; 1 TITL \xc3\xa9\xc3\xa9\xc3\xa9'),
        'latin1',
      ),
    );
    await db.import(
      'people',
      Buffer.from(gedcom('1 CHAR ANSEL; 0 @B@ INDI; 1 NAME \xa1Nguy\xe3\xe4; 2 CONC en'), 'latin1'),
    );
    expect(await db.column('select name from stemma_person order by key')).toEqual(['Zoë', 'ŁNguyễn']);
  });

  test('an adoption may be by one parent, and a disproven link is none', async () => {
    const child = '0 @C@ INDI; 1 ADOP; 2 FAMC @F@; 3 ADOP HUSB; 0 @D@ INDI; 1 FAMC @F@; 2 STAT disproven';
    await db.import(
      'people',
      gedcom(`${people('A', 'B')}; ${child}; 0 @F@ FAM; 1 HUSB @A@; 1 WIFE @B@; 1 CHIL @C@; 1 CHIL @VOID@`),
    );
    expect(await family()).toEqual(['A C ADOPTIVE', 'B C BIRTH']);
  });

  test('untidy families are kept as far as they can be', async () => {
    const { warnings } = await db.import(
      'people',
      gedcom(`${people('A', 'B', 'C', 'X')}; stray text; 1 CONC more; 0 @F1@ FAM; 1 HUSB @A@; 1 WIFE @B@; 1 CHIL @X@; 1 CHIL @GONE@;
        0 @F2@ FAM; 1 HUSB @C@; 1 CHIL @X@; 0 @F3@ FAM; 1 HUSB @A@; 1 WIFE @B@`),
    );
    expect(await family()).toEqual(['A X BIRTH', 'B X BIRTH', 'C X OTHER']);
    expect(await couples()).toEqual(['A B']);
    expect(warnings).toEqual([
      expect.stringMatching(/^6: "stray text" is not a GEDCOM line/),
      expect.stringMatching(/^12: the child "GONE" is neither/),
      expect.stringMatching(/^15: "X" has more than two birth parents/),
    ]);
  });

  test('a corrected file replaces parents and couples', async () => {
    const file = (mother: string, ...others: string[]) =>
      gedcom(`${people('A', 'X', mother, ...others)}; 0 @F@ FAM; 1 HUSB @A@; 1 WIFE @${mother}@; 1 CHIL @X@`);
    await db.import('people', file('B'));
    await db.import('people', file('C', 'B'));
    expect([await family(), await couples()]).toEqual([['A X BIRTH', 'C X BIRTH'], ['A C']]);
    await db.import('people', file('D'));
    expect(await family()).toEqual(['A X BIRTH', 'D X BIRTH']);
  });

  test('someone who is their own ancestor refuses the file', async () => {
    const families = '0 @F1@ FAM; 1 HUSB @A@; 1 CHIL @B@; 0 @F2@ FAM; 1 HUSB @B@; 1 CHIL @A@';
    await expect(db.import('people', gedcom(`${people('A', 'B')}; ${families}`))).rejects.toThrow(
      /loop: .*key "A", line 2/,
    );
    expect(await db.column('select id from stemma_person')).toEqual([]);
  });
});
