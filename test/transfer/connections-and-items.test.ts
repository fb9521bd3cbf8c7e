import { fixture, useDatabase } from './support';

const db = useDatabase();

describe('connections', () => {
  const stored = () =>
    db.column(`select concat_ws(' ', a.key, t.name, b.key, nullif(r.attributes, '{}')) from stemma_relationship r
      join stemma_relationship_type t on t.id = type_id
      join stemma_person a on a.id = from_id join stemma_person b on b.id = to_id order by r.id`);

  test.each([
    ['Source,Target\na,b\nb,c'],
    ['a,b\nb,c'],
    ['target;source\nb;a\nc;b'],
    ['person_1,person_2\na,b\nb,c'],
    ['# Nodes: 3\n# FromNodeId\tToNodeId\na\tb\nb\tc'],
    ['% made by a tool\na  b\nb c'],
    ['{"nodes":[{"id":"a"}],"links":[{"source":"a","target":"b"},{"source":"b","target":"c"}]}'],
  ])('%j', async (content) => {
    expect((await db.import('connections', content, { type: 'follows' })).warnings).toEqual([]);
    expect(await stored()).toEqual(['a FOLLOWS b', 'b FOLLOWS c']);
  });

  test.each([
    '{"nodes":[{"name":"a","n":1},{"name":"b"},{"name":"c"}],"links":[{"source":1,"target":0}]}',
    '{"directed":true,"nodes":[{"id":"a","n":1},{"id":"b"},{"id":"c"}],"edges":[{"source":"b","target":"a"}]}',
    '{"nodes":[{"id":"a","n":1},{"id":"b"},{"id":"c"}],"links":[{"source":1,"target":0}]}',
    '{"nodes":[{"name":"a","n":1},{"name":"b"},{"name":"c"}],"links":[{"source":"1","target":"0"}]}',
    '{"nodes":[{"id":"a","n":1},{"id":"b"},{"id":"c"}],"links":[{"source":{"id":"b"},"target":{"id":"a"}}]}',
    '{"nodes":[{"name":"a","n":1},{"name":"b"},{"name":"c"}],"edges":[[1,0]]}',
    '{"nodes":[{"name":"a","n":1},{"name":"b"},{"name":"c"}],"links":[{"sourceId":1,"targetId":0}]}',
    '{"Nodes":[{"Id":"a","n":1},{"Id":"b"},{"Id":"c"}],"Edges":[{"Source":"b","Target":"a"}]}',
    '{"vertices":[{"_id":"a","n":1},{"_id":"b"},{"_id":"c"}],"edges":[{"_outV":"b","_inV":"a"}]}',
    '{"nodes":[{"id":"a","properties":{"name":"Al","n":1}},"b","c"],"relationships":[{"startNode":"b","endNode":"a"}]}',
    '{"nodeDataArray":[{"key":"a","text":"Al","n":1},{"key":"b"},{"key":"c"}],"linkDataArray":[{"from":"b","to":"a"}]}',
    '{"elements":{"nodes":[{"data":{"id":"a","n":1}},{"data":{"id":"b"}},{"data":{"id":"c"}}],"edges":[{"data":{"source":"b","target":"a"}}]}}',
  ])('nodes become people: %s', async (content) => {
    const { changes } = await db.import('connections', content, { type: 'FOLLOWS' });
    expect([changes[0], await stored()]).toEqual(['3 people created', ['b FOLLOWS a']]);
    expect(await db.attributesOf('person', 'a')).toEqual({ n: 1 });
    expect((await db.import('connections', content, { type: 'FOLLOWS' })).changes).toEqual([]);
  });

  test.each([
    ['{"name":"a","index":1},{"name":"b","index":2},{"name":"c","index":3}', '"source":2,"target":1', 'b FOLLOWS a'],
    [
      '{"name":"a","index":7},{"name":"b","index":8},{"name":"c","index":9}',
      '"source":"8","target":"7"',
      'b FOLLOWS a',
    ],
    [
      '{"name":"a","code":"x"},{"name":"b","code":"y"},{"name":"c","code":"z"}',
      '"source":"y","target":"x"',
      'y FOLLOWS x',
    ],
    ['{"v":"a","value":{"label":"Al"}},{"v":"b"},{"v":"c"}', '"v":"b","w":"a"', 'b FOLLOWS a'],
    ['{"id":"1"},{"id":"0"},{"id":"2"}', '"source":"1","target":"0"', '1 FOLLOWS 0'],
  ])('links find their nodes by the field that holds their ends: %s', async (nodes, link, expected) => {
    const content = `{"nodes":[${nodes}],"links":[{${link}}]}`;
    const { changes, warnings } = await db.import('connections', content, { type: 'FOLLOWS' });
    expect([changes[0], warnings, await stored()]).toEqual(['3 people created', [], [expected]]);
  });

  test("a link's weight is never taken for one of its ends", async () => {
    await db.import('connections', '{"nodes":["a","b","c"],"edges":[{"u":1,"v":0,"w":2}]}', { type: 'FOLLOWS' });
    expect(await stored()).toEqual(['b FOLLOWS a {"w": 2}']);
  });

  test('in JSON, an end may list several people', async () => {
    await db.import('connections', '[{"from":"a","to":["b","c"]},{"from":[{"id":"b"},"c"],"to":"d"}]', {
      type: 'FOLLOWS',
    });
    expect(await stored()).toEqual(['a FOLLOWS b', 'a FOLLOWS c', 'b FOLLOWS d', 'c FOLLOWS d']);
  });

  test('unknown people and types are created, and known people keep their names', async () => {
    await db.import('people', 'id,name\nines,Ines Okafor');
    const { changes } = await db.importPath('connections', fixture('sales.csv'), { type: 'TRADES', symmetric: true });
    expect(changes).toEqual(['3 people created', '1 relationship types created', '4 connections created']);
    expect((await stored())[0]).toBe('ines TRADES björn {"Amount": 12.5, "Receipt": "007"}');
    expect(await db.column('select name from stemma_person order by id limit 2')).toEqual(['Ines Okafor', 'björn']);
    expect(await db.column(`select is_symmetric from stemma_relationship_type where name = 'TRADES'`)).toEqual([true]);
  });

  test('a header in unknown words is known by its small letters', async () => {
    await db.import('connections', 'mentor,mentee\nAnn,Bo', { type: 'FOLLOWS' });
    expect(await stored()).toEqual(['Ann FOLLOWS Bo']);
  });

  test('a type column may hold inverse names, which swap the ends', async () => {
    await db.import('connections', 'from,to,type\na,b,followed_by\na,b,FRIEND');
    expect(await stored()).toEqual(['b FOLLOWS a', 'a FRIEND b']);
  });

  test('repeats and self-links are reported, and a changed row updates', async () => {
    const { warnings } = await db.import('connections', 'a,b,1\nb,a,2\nc,c,3', { type: 'FRIEND' });
    expect(warnings.sort()).toEqual([
      expect.stringMatching(/^2: .* already connected on line 1/),
      expect.stringMatching(/^3: "c" is connected to itself/),
    ]);
    await expect(db.import('connections', 'a,b\nb,a', { type: 'FRIEND', strict: true })).rejects.toThrow('Line 2');
    await db.import('connections', 'b,a,5', { type: 'FRIEND' });
    expect(await stored()).toEqual(['a FRIEND b {"column 3": 5}']);
  });

  test('a repeatable type gains only the rows that it lacks', async () => {
    const sales = (...amounts: number[]) =>
      db.import('connections', `from,to,n\n${amounts.map((n) => `a,b,${n}`).join('\n')}`, {
        type: 'SOLD',
        repeatable: true,
      });
    await sales(1, 1, 2);
    await db.query(`update stemma_relationship set attributes = attributes || '{"paid": true}'`);
    expect((await sales(1, 1, 2)).changes).toEqual([]);
    expect((await sales(1, 1, 1, 3)).changes).toEqual(['2 connections created']);
  });

  test("a type's schema types the cells, and refuses bad ones", async () => {
    const schema = { type: 'object', properties: { code: { type: 'string' }, ok: { type: 'boolean' } } };
    await db.query(
      `insert into stemma_relationship_type (name, is_symmetric, is_repeatable, attributes_schema) values ('RATED', false, false, $1)`,
      [schema],
    );
    await expect(db.import('connections', 'from,to,ok\na,b,true\nb,c,maybe', { type: 'RATED' })).rejects.toThrow(
      'Line 3: the attributes',
    );
    await db.import('connections', 'from,to,code,ok\na,b,12,TRUE', { type: 'RATED' });
    expect(await stored()).toEqual(['a RATED b {"ok": true, "code": "12"}']);
  });

  test('the type must be given, and fit its flags', async () => {
    await expect(db.import('connections', 'a,b')).rejects.toThrow('--type');
    await expect(db.import('connections', 'a,b', { type: 'FOLLOWS', symmetric: true })).rejects.toThrow(
      'is not symmetric',
    );
  });
});

describe('items', () => {
  beforeEach(() => db.importPath('categories', fixture('shop.txt')));
  const filed = () =>
    db.column(`select i.name || ': ' || c.key from stemma_item_category l
      join stemma_item i on i.id = item_id join stemma_category c on c.id = category_id order by l.id`);
  const series = () =>
    db.column(`select p.key || i.key from stemma_item i join stemma_item p on p.id = i.previous_id order by 1`);

  test('find their categories by key or path', async () => {
    await db.importPath('items', fixture('stock.csv'));
    expect(await filed()).toEqual([
      'Sencha: 007',
      'Thé glacé: 11',
      'Breakfast box, large: 21',
      'Breakfast box, large: 12',
    ]);
    expect(await db.attributesOf('item', 'T-1')).toEqual({ Price: 4.5 });
    expect((await db.importPath('items', fixture('stock.csv'))).changes).toEqual([]);
  });

  test.each([
    ['name,categories\nX,"Drinks > Tea > Green, loose, Food"', ['X: 007', 'X: 20']],
    ['name,category\nX,Drinks/Tea', ['X: 11']],
    ['name,category\nX,Bread', ['X: 21']],
    ['name,category,subcategory\nX,Food,Bread', ['X: 21']],
    ['name,category\nX,10\nX,20', ['X: 10', 'X: 20']],
  ])('%j', async (content, expected) => {
    await db.import('items', content);
    expect((await db.import('items', content)).changes).toEqual([]);
    expect(await filed()).toEqual(expected);
  });

  test('move with a changed file, and lose an unknown category', async () => {
    await db.import('items', 'id,name,category\n1,X,10');
    const { warnings } = await db.import('items', 'id,name,category\n1,X,20\n2,Y,Food > Gone');
    expect(await filed()).toEqual(['X: 20']);
    expect(warnings).toEqual(['3: the category "Food > Gone" is not in the database; the link is left out.']);
  });

  test.each([
    ['name,categories\nX,"Drinks > Juice, Gifts\\, small, Bread"', ['Juice', 'Gifts, small', 'Bread'], 2],
    ['name,category\nX,"Toys, Games > Kites"', ['Kites'], 2],
    ['name,categories\nX,"Toys/Kites,Toys/Tops"', ['Kites', 'Tops'], 3],
    ['name,category,subcategory\nX,Food,Jam', ['Jam'], 1],
    ['Handle,Title,Product Category,Type,SKU\nx,X,,Kites,1\nx,,,,2', ['Kites'], 1],
  ])('--create-categories makes what is missing: %j', async (content, names, created) => {
    const load = () => db.import('items', content, { createCategories: true });
    expect((await load()).changes.slice(0, 2)).toEqual([`${created} categories created`, '1 items created']);
    expect(
      await db.column(
        'select name from stemma_item_category l join stemma_category c on c.id = category_id order by l.id',
      ),
    ).toEqual(names);
    expect(await db.tree({ keys: false })).toMatch(/^Drinks\(Tea\(Green, loose\) Café.*\) Food\(Crème brûlée Bread/);
    expect((await load()).changes).toEqual([]);
  });

  test('a series can be reordered, but not forked or closed', async () => {
    await db.import('items', 'id,previous\na,\nb,a\nc,b');
    await db.import('items', 'id,previous\na,\nb,c\nc,a');
    expect((await db.import('items', 'id,previous\nd,a')).warnings).toEqual([
      expect.stringContaining('already follows'),
    ]);
    await expect(db.import('items', 'id,previous\na,b')).rejects.toThrow('loop');
    expect(await series()).toEqual(['ac', 'cb']);
  });
});
