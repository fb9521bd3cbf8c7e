import { createTestDatabase } from '../support/database';
import { queryOnce } from '../support/query-once';
import { Api } from './support/api';
import { copyFamilyToManagers, fullTree, loadCategories, loadPeople } from './support/load';
import { PAGE_INFO, pageForwards } from './support/paging';
import { countRowsRead } from './support/rows-read';

const WIDTH = 3000;

let database: Awaited<ReturnType<typeof createTestDatabase>>;
const sql = (text: string, params?: unknown[]) => queryOnce(database.url, text, params);

beforeAll(async () => {
  database = await createTestDatabase();
  await loadCategories(sql, fullTree('all', 10, 4));
  // With one manager for all, the statistics suggest that any row at all is a report of whoever is asked about.
  await loadPeople(sql, fullTree('boss', WIDTH, 1));
  await copyFamilyToManagers(sql, 'boss');
  await sql('vacuum analyze');
}, 120_000);
afterAll(() => database?.drop());

/** The rows read for each entry, when a list is read to its end in pages. */
async function rowsPerEntry(root: string, key: string, field: string, entries: number, size = 100, more = '') {
  const { rowsPerRun } = await countRowsRead(database.url, 1, async (api: Api) => {
    const read = async (paging: string) =>
      (await api.read(root, key, `page: ${field}(${paging} ${more}) { nodes { name } ${PAGE_INFO} }`)).page;
    expect((await pageForwards(read, size)).flatMap((page) => page.nodes)).toHaveLength(entries);
  });
  return rowsPerRun / entries;
}

test('ten times the records cost ten times as much to read to the end', async () => {
  const small = await rowsPerEntry('category', 'all.0', 'outline', 1111);
  const large = await rowsPerEntry('category', 'all', 'outline', 11_111);
  expect(large).toBeLessThan(6);
  expect(large / small).toBeLessThan(1.1);
  // The control: each page of descendants walks from the start again.
  expect(await rowsPerEntry('category', 'all.0', 'descendants', 1110)).toBeGreaterThan(2 * small);
}, 120_000);

test.each(['reportOutline', 'descendantOutline'])('a page of %s costs no more among many siblings', async (field) => {
  expect(await rowsPerEntry('person', 'boss', field, WIDTH + 1)).toBeLessThan(6);
});

test('a sorted page reads wide siblings a few times, and not once for each entry', async () => {
  const sort = 'sort: [{ field: NAME }]';
  expect(await rowsPerEntry('person', 'boss', 'reportOutline', WIDTH + 1, 10_000, sort)).toBeLessThan(15);
});
