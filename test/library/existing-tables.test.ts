import { guardsSql } from '../../src';
import {
  BIG,
  declarations,
  Episode,
  Folder,
  FolderResolver,
  SEED,
  seen,
  Term,
  TermLink,
} from './support/existing-tables';
import { field, serve } from './support/serve';

let server;
beforeEach(async () => {
  server = await serve([Folder, Term, TermLink, Episode], declarations, SEED, {
    resolvers: [FolderResolver],
    trace: true,
  });
});
afterEach(() => server.stop());

const labels = field('label');
const subfolders = async (id) =>
  labels((await server.data(`{ folder(id: ${id}) { subfolders { nodes { label } } } }`)).folder.subfolders);

test('a tree with its own schema, table and column names reads in one statement a level', async () => {
  const { data, extensions } = await server.request(`{
    drives { nodes { number label subfolders { nodes { label container { label } subfolders { nodes { breadcrumbs { label } } } } } } } }`);
  const home = { label: 'home' };
  expect(data.drives.nodes).toEqual([
    {
      number: 1,
      ...home,
      subfolders: {
        nodes: [
          { label: 'music', container: home, subfolders: { nodes: [] } },
          {
            label: 'work',
            container: home,
            subfolders: { nodes: [{ breadcrumbs: [home, { label: 'work' }, { label: 'taxes' }] }] },
          },
        ],
      },
    },
    { number: 5, label: 'usb', subfolders: { nodes: [] } },
  ]);
  expect(extensions.sql).toHaveLength(5);
  const found = await server.data(
    '{ folder(id: 1) { allBelow(filter: { name: "AX" }) { nodes { label } } beside { nodes { label } } } }',
  );
  expect([labels(found.folder.allBelow), labels(found.folder.beside)]).toEqual([['taxes'], ['usb']]);
});

test('generated mutations move, refuse loops and delete', async () => {
  await server.data(
    'mutation { moveFolder(record: { id: 5 }, to: { id: 1 }, position: { before: { id: 3 } }) { record { number } } }',
  );
  expect(await subfolders(1)).toEqual(['music', 'usb', 'work']);
  const { errors } = await server.request(
    'mutation { moveFolder(record: { id: 1 }, to: { id: 4 }) { record { number } } }',
  );
  expect(errors[0].extensions.code).toBe('CYCLE');
  expect(errors[0].extensions.cycle.toSorted()).toEqual(['1', '3', '4']);
  expect(await server.code('mutation { moveFolder(record: { key: "x" }) { record { number } } }')).toBe(
    'BAD_USER_INPUT',
  );
  expect(await server.code('mutation { moveFolder(record: { id: "99999999999" }) { record { number } } }')).toBe(
    'NOT_FOUND',
  );

  await server.data('mutation { deleteFolder(record: { id: 3 }, strategy: PROMOTE) { deletedIds } }');
  expect(await subfolders(1)).toEqual(['music', 'usb', 'taxes']);
  await server.data('mutation { deleteFolder(record: { id: 1 }, strategy: DETACH) { deletedIds } }');
  expect(labels((await server.data('{ drives { nodes { label } } }')).drives)).toEqual(['music', 'usb', 'taxes']);
});

test('a move through MikroORM alone goes last, and a loop is refused', async () => {
  const em = server.orm.em.fork();
  await em.nativeUpdate(Folder, 4, { container: 1 });
  expect(await subfolders(1)).toEqual(['music', 'work', 'taxes']);
  await expect(em.nativeUpdate(Folder, 1, { container: 4 })).rejects.toThrow(
    /loop: (home > taxes > home|taxes > home > taxes)/,
  );
});

test('a resolver gets one instance for each row, and a managed one when it needs it', async () => {
  seen.length = 0;
  const { data, extensions } = await server.request(
    '{ folder(id: 1) { shout subfolders { nodes { container { shout } } } } }',
  );
  expect(data.folder.shout).toBe('HOME');
  expect(extensions.sql).toHaveLength(3);
  expect(seen).toHaveLength(3);
  expect(new Set(seen).size).toBe(1);
  expect(seen[0]).toBeInstanceOf(Folder);

  const managed = await server.data(
    '{ folder(id: 1) { subfolders { nodes { label contentCount } } } usb: folder(id: 5) { becomesManaged } }',
  );
  expect(managed.folder.subfolders.nodes).toEqual([
    { label: 'music', contentCount: 0 },
    { label: 'work', contentCount: 1 },
  ]);
  expect(managed.usb.becomesManaged).toBe(true);
});

test("a user's mutation shares one transaction with the engine", async () => {
  const { file } = await server.data(
    'mutation { file(title: "new", into: 1) { container { subfolders { nodes { label } } } } }',
  );
  expect(labels(file.container.subfolders)).toEqual(['new', 'music', 'work']);
  expect(await server.code('mutation { file(title: "lost", into: 404) { label } }')).toBe('NOT_FOUND');
  expect(await server.sql(`select from "My Files"."Folder List" where "Title" = 'lost'`)).toEqual([]);
});

test("a payload's managed records can still load after the commit", async () => {
  const { moveFolder, file } = await server.data(`mutation {
    moveFolder(record: { id: 5 }, to: { id: 1 }) { newParent { contentCount } }
    file(title: "new", into: 1) { contentCount } }`);
  expect([moveFolder.newParent.contentCount, file.contentCount]).toEqual([3, 0]);
});

test('a graph with text keys and a link table that has no id', async () => {
  const codes = field('code');
  const read = async () => {
    const { term, topTerms } = await server.data(
      '{ term(id: "d") { broader { nodes { code } } allBroader { nodes { code } } } topTerms { nodes { code } } }',
    );
    return [codes(term.broader), codes(term.allBroader), codes(topTerms)];
  };
  expect(await read()).toEqual([['b"\\,', 'c'], ['b"\\,', 'c', 'a'], ['a']]);
  expect(await server.code('mutation { linkTerm(record: { id: "a" }, parent: { id: "d" }) { record { code } } }')).toBe(
    'CYCLE',
  );
  await server.data(`mutation {
    moveTerm(record: { id: "c" }, to: null) { record { code } }
    unlinkTerm(record: { id: "d" }, parent: { id: "c" }) { record { code } }
    again: moveTerm(record: { id: "a" }, to: { id: "c" }) { record { code } } }`);
  expect(await read()).toEqual([['b"\\,'], ['b"\\,', 'a', 'c'], ['c']]);
  await server.data(
    `mutation ($b: Ref!) { linkTerm(record: $b, parent: { id: "c" }) { record { code } }
    deleteTerm(record: $b, strategy: PROMOTE) { deletedIds } }`,
    {},
    { b: { id: 'b"\\,' } },
  );
  expect(await read()).toEqual([['a', 'c'], ['a', 'c'], ['c']]);
});

test('a chain with bigint keys beyond a JavaScript number', async () => {
  const season = async () =>
    field('number')((await server.data('{ episode(id: 3) { season { nodes { number } } } }')).episode.season);
  expect(await server.data('{ episode(id: 2) { before { aired } } }')).toEqual({
    episode: { before: { aired: '2020-01-02T03:04:05.000Z' } },
  });
  await server.data(`mutation { moveEpisode(record: { id: "${BIG}" }, previous: { id: 2 }) { neighbors { number } } }`);
  expect(await season()).toEqual(['2', String(BIG), '3']);
  await server.data(`mutation { deleteEpisode(record: { id: "${BIG}" }) { deletedIds } }`);
  expect(await season()).toEqual(['2', '3']);
});

test('installing the guards over a loop names the loop', async () => {
  await server.sql(
    `alter table "My Files"."Folder List" disable trigger user; update "My Files"."Folder List" set parent_id = 4 where "Folder No" = 3`,
  );
  await expect(server.sql(guardsSql(server.orm, declarations))).rejects.toThrow(
    /Folder records cannot form a loop: (work > taxes > work|taxes > work > taxes)/,
  );
});
