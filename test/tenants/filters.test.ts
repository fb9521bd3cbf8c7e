import { openWiki } from './support/open-wiki';
import { CHANGES } from './support/random-operations';
import { SOUTH } from './support/wiki';

/** Frozen rows may be read, but the action that the test has chosen may not touch them. */
let protectedFrom: string;
const thawed = {
  name: 'thawed',
  default: true,
  args: false,
  cond: (_args, action) => (action === protectedFrom ? { frozen: false } : {}),
};
const alive = { name: 'alive', default: true, cond: { deleted: false } };

let wiki;
beforeAll(async () => {
  const filters = { Page: { thawed, alive }, Topic: { thawed }, Mention: { thawed } };
  wiki = await openWiki({ by: 'own filter', through: 'createServer', filters });
});
beforeEach(() => ((protectedFrom = ''), wiki.reset()));
afterAll(() => wiki?.stop());

const stored = () =>
  wiki.sql(`select p::text from page p union all select t::text from topic t
    union all select m::text from mention m order by 1`);

test.each([
  ['update', 'page where id = 3', 'renamePage(id: 3, title: "x")'],
  ['update', 'page where id = 3', 'movePage(record: { id: 3 }, to: { id: 4 })'],
  ['update', 'page where id = 4', 'movePage(record: { id: 4 }, position: { index: 0 })'],
  ['update', 'page where id = 3', 'deletePage(record: { id: 2 }, strategy: PROMOTE)'],
  ['update', 'page where id = 3', 'deletePage(record: { id: 2 }, strategy: DETACH)'],
  ['update', 'page where id = 3', 'dropPage(id: 2)'],
  ['update', 'page where id = 9', 'movePart(record: { id: 8 }, previous: null)'],
  ['update', 'page where id = 8', 'movePart(record: { id: 2 }, previous: { id: 7 })'],
  ['update', 'page where id = 9', 'deletePart(record: { id: 8 })'],
  ['update', 'topic where narrower_id = 2', 'moveTopic(record: { id: 2 }, to: { id: 4 })'],
  ['update', 'topic where narrower_id = 3', 'deleteTopic(record: { id: 2 }, strategy: PROMOTE)'],
  ['update', 'mention where id = 1', 'relabel(id: 1, values: { label: "x" })'],
  ['delete', 'page where id = 3', 'dropPage(id: 3)'],
  ['delete', 'page where id = 3', 'deletePage(record: { id: 3 })'],
  ['delete', 'page where id = 2', 'deletePage(record: { id: 2 }, strategy: PROMOTE)'],
  ['delete', 'page where id = 3', 'deletePage(record: { id: 2 }, strategy: CASCADE)'],
  ['delete', 'page where id = 8', 'deletePart(record: { id: 8 })'],
  ['delete', 'topic where narrower_id = 3', 'unlinkTopic(record: { id: 3 }, parent: { id: 4 })'],
  ['delete', 'topic where narrower_id = 3', 'moveTopic(record: { id: 3 }, to: null)'],
  ['delete', 'topic where narrower_id = 3', 'deleteTopic(record: { id: 2 }, strategy: DETACH)'],
  ['delete', 'mention where id = 1', 'unmention(id: 1)'],
  ['delete', 'mention where id = 1', 'unmention(source: { id: 1 }, target: { id: 4 })'],
])('a filter for %s alone protects the %s from %s', async (action, rows, write) => {
  await wiki.sql(`update ${rows.replace('where', 'set frozen = true where')}`);
  const before = await stored();
  protectedFrom = action;
  expect(await wiki.write(write)).toBe('FORBIDDEN');
  expect(await stored()).toEqual(before);
  expect((await wiki.data('{ pages { totalCount } }')).pages.totalCount).toBe(9);
  protectedFrom = '';
  expect(await wiki.write(write)).toBe('OK');
});

test('a filter for one action leaves the other alone', async () => {
  await wiki.sql('update page set frozen = true where id = 3');
  protectedFrom = 'delete';
  expect(await wiki.write('renamePage(id: 3, title: "x")')).toBe('OK');
  protectedFrom = 'update';
  expect(await wiki.write('dropPage(id: 3)')).toBe('OK');
});

test('a soft-deleted row has no history to show, and keeps its parent from being deleted', async () => {
  await wiki.sql('update page set deleted = true where id = 3');
  const { one, all, page } = await wiki.data(
    `{ one: changes(node: 3) ${CHANGES} all: changes(last: 100) ${CHANGES} page(id: 2) { history ${CHANGES} } }`,
  );
  expect(one).toEqual({ totalCount: 0, nodes: [] });
  expect(JSON.stringify(all)).not.toContain('north 3');
  expect(all.nodes.at(-1)).toMatchObject({ nodeId: '3', before: null, after: null });
  expect(page.history.nodes.flatMap((change) => change.relatedIds)).not.toContain('3');
  expect(await wiki.write('deletePage(record: { id: 2 }, strategy: PROMOTE)')).toBe('HAS_CHILDREN');
});

test('CYCLE names the visible records by their titles', async () => {
  const { errors } = await wiki.request('mutation { movePage(record: { id: 1 }, to: { id: 2 }) { __typename } }');
  expect(errors[0].extensions.cycleNames.sort()).toEqual(['north 1', 'north 2']);
});

test('DUPLICATE_KEY repeats neither a guarded key nor a column that is no field', async () => {
  const messageOf = async (field) => {
    const [{ message, extensions }] = (await wiki.request(`mutation { ${field} { id } }`)).errors;
    return `${extensions.code}: ${message}`;
  };
  expect(await messageOf('addPage(slug: "south-key-1", parent: 1)')).toBe(
    'DUPLICATE_KEY: That value is already taken.',
  );
  await wiki.sql('create unique index titles on page (tenant, title)');
  expect(await messageOf('renamePage(id: 1, title: "north 2")')).toBe('DUPLICATE_KEY: That title is already taken.');
  await wiki.sql('drop index titles');
});

test.each([
  (key) => `{ page(key: "${key}") { id } }`,
  (key) => `{ page(id: 1) { isAncestorOf(page: { key: "${key}" }) } }`,
  (key) => `{ commonPages(of: [{ id: 3 }, { key: "${key}" }]) { id } }`,
  (key) => `mutation { movePage(record: { id: 2 }, position: { after: { key: "${key}" } }) { __typename } }`,
  (key) => `mutation { linkTopic(record: { id: 9 }, parent: { key: "${key}" }) { __typename } }`,
  (key) => `mutation { movePart(record: { key: "${key}" }, previous: null) { __typename } }`,
  (key) => `mutation { mention(source: { id: 2 }, target: { key: "${key}" }, values: { label: "" }) { __typename } }`,
])('a look-up by an @Authorized key tells nothing to who may not read it (%#)', async (query) => {
  const [known, unknown] = [await wiki.request(query('north-key-4')), await wiki.request(query('north-key-0'))];
  expect(known.errors[0].extensions.code).toBe('UNAUTHORIZED');
  expect(known).toEqual(unknown);
  expect((await wiki.request(query('north-key-4'), { role: 'editor' })).errors).toBeUndefined();
});

test("a role that may read keys still finds no other tenant's", async () => {
  const query = `{ byKey: page(key: "south-key-1") { id } byId: page(id: ${SOUTH + 1}) { id } }`;
  expect(await wiki.data(query, { role: 'editor' })).toEqual({ byKey: null, byId: null });
});
