import { truncateSync } from 'node:fs';
import fc from 'fast-check';
import { useDatabase } from './support';

const db = useDatabase();
const table = (rows: string) => `id,name,parent\n${rows.replaceAll(' ', '\n')}`;
const load = (rows: string, options = {}) => db.import('categories', table(rows), options);
const link = (parent: string, child: string) =>
  db.query(
    'insert into stemma_category_link (parent_id, child_id) select p.id, c.id from stemma_category p, stemma_category c where p.key = $1 and c.key = $2',
    [parent, child],
  );

test('empty, NULL, 0 and -1 mean no parent, unless a record has that key', async () => {
  expect((await load('a,A, b,B,NULL c,C,0 d,D,-1')).warnings).toEqual([]);
  expect(await db.tree()).toBe('A=a B=b C=c D=d');
  await load('0,Zero, c,C,0');
  expect(await db.tree()).toBe('A=a B=b D=d Zero=0(C=c)');
});

test('a bad link is left out with its line, or refused under --strict', async () => {
  const rows = 'a,"two\nlines",a b,B,gone';
  await expect(load(rows, { strict: true })).rejects.toThrow('Line 2: "two\\nlines" is its own parent');
  expect(await db.tree()).toBe('');
  expect((await load(rows)).warnings).toEqual([
    '2: "two\\nlines" is its own parent; the link is left out.',
    '4: the parent "gone" is neither in the file nor in the database; the link is left out.',
  ]);
});

test('a loop is spelled out, also one through the database', async () => {
  await expect(load('a,A,c b,B,a c,C,b')).rejects.toThrow(/loop: (".+ \(key ".", line \d\) > ){3}"."\.$/);
  expect(await db.tree()).toBe('');
  await load('a,A, b,B,a');
  await expect(load('a,A,b')).rejects.toThrow('"B" (in the database)');
  expect(await db.tree()).toBe('A=a(B=b)');
});

test('the same file again leaves history and versions alone', async () => {
  const json = '{"name":"A","children":[{"name":"B","n":1,"children":[{"name":"C"}]},{"name":"B","n":2}]}';
  await db.import('categories', json);
  const before = await db.historyLength();
  await db.import('categories', json);
  expect(await db.tree()).toBe('A(B(C) B)');
  expect(await db.historyLength()).toBe(before);
  expect(await db.column('select distinct version from stemma_category')).toEqual([1]);
  expect(await db.column('select actor from stemma_commit order by position desc limit 1')).toEqual(['import']);
});

test('a changed file touches only the rows that differ', async () => {
  await load('r,R, a,A,r b,B,r c,C,r d,D,r e,E,r');
  const before = await db.historyLength();
  const { changes } = await load('r,R, d,D,r a,Aa,r n,N,r b,B,r c,C,r e,E,a');
  expect(await db.tree()).toBe('R=r(D=d Aa=a(E=e) N=n B=b C=c)');
  expect(changes).toEqual([
    '1 categories created',
    '1 categories updated',
    '1 parent links created',
    '2 parent links updated',
  ]);
  expect(await db.historyLength()).toBe(before + 5);
});

test('parent and child can change places', async () => {
  await load('a,A, b,B,a');
  await load('a,A,b b,B,');
  expect(await db.tree()).toBe('B=b(A=a)');
});

test('what the file does not speak of stays', async () => {
  await db.import('categories', 'id,name,parent,size,note\na,A,,,\nb,B,a,1,old\nx,X,,,');
  await db.query(`update stemma_category set attributes = attributes || '{"own": true}' where key = 'b'`);
  await link('x', 'b');
  await db.import('categories', 'id,name,parent,size\na,A,,\nb,B,a,');
  expect(await db.attributesOf('category', 'b')).toEqual({ note: 'old', own: true });
  await db.import('categories', 'id,size\nb,3');
  await db.import('categories', 'a - A\nb - A > B\nx - X', { name: 'a.txt' });
  expect(await db.attributesOf('category', 'b')).toEqual({ note: 'old', own: true, size: 3 });
  expect(await db.parentsOf('b')).toEqual(['a', 'x']);
});

test('paths without ids attach to what is there', async () => {
  await load('a,A, b,B,a c,C,a');
  await db.import('categories', 'A > C > New\nA > B > Other', { name: 'a.txt' });
  expect(await db.tree()).toBe('A=a(B=b(Other) C=c(New))');
});

test('--key-prefix keeps sources apart, with ids or without', async () => {
  for (const keyPrefix of ['x:', 'y:', 'x:']) {
    await load('1,A, 2,B,1', { keyPrefix });
    await db.import('categories', 'P > Q', { keyPrefix, name: 'a.txt' });
  }
  expect(await db.tree()).toBe('A=x:1(B=x:2) P=x:P(Q) A=y:1(B=y:2) P=y:P(Q)');
});

test('--dry-run reports and writes nothing', async () => {
  await load('a,A, b,B,a');
  const before = await db.historyLength();
  expect((await load('b,Bee,', { dryRun: true })).changes).toEqual(['1 categories updated', '1 roots updated']);
  expect(await db.tree()).toBe('A=a(B=b)');
  expect(await db.historyLength()).toBe(before);
});

test('two imports at once make each record once', async () => {
  const path = db.file(table('a,A, b,B,a'));
  await Promise.all([db.importPath('categories', path), db.importPath('categories', path)]);
  expect(await db.tree()).toBe('A=a(B=b)');
});

test('a file over the limits is refused before anything is loaded', async () => {
  const path = db.file('[{"name": "A"}', 'big.json');
  truncateSync(path, 3 * 2 ** 30);
  await expect(db.importPath('categories', path)).rejects.toThrow('limit for a file is 2048 MB');
  await expect(db.import('categories', `id\n${'1\n'.repeat(2_000_100)}`)).rejects.toThrow(
    'more than 2,000,000 records',
  );
});

test('after any series of files, parents and sibling order are those of the last', async () => {
  const keys = [...'abcdef'];
  const shuffled = fc.shuffledSubarray(keys, { minLength: keys.length });
  const picks = fc.array(fc.shuffledSubarray(keys, { maxLength: 3 }), { minLength: 6, maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(shuffled, shuffled, picks, async (depths, order, picked) => {
      const parents = (key: string) =>
        picked[keys.indexOf(key)].filter((parent) => depths.indexOf(parent) < depths.indexOf(key));
      await load(order.map((key) => `${key},${key},${parents(key).join('|')}`).join(' '));
      const under = (keep: (key: string) => boolean): string =>
        order
          .filter(keep)
          .map((key) => `${key}(${under((child) => parents(child).includes(key))})`.replace(/\(\)$/, ''))
          .join(' ');
      expect(await db.tree({ keys: false })).toBe(under((key) => parents(key).length === 0));
      for (const key of keys) expect(await db.parentsOf(key)).toEqual(parents(key));
    }),
    { seed: 4, numRuns: 25, endOnFailure: true },
  );
});
