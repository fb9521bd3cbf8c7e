import { randomBytes } from 'node:crypto';
import { ApolloServer } from '@apollo/server';
import { buildSchema } from 'type-graphql';
import { createServer, createStemma, guardsSql } from '../../src';
import { clientOf, openTestOrm } from './support/serve';
import { declarations, entities, Page, PageResolver, withoutTimeTravel } from './support/wiki';

const ROLE = `reader_${randomBytes(4).toString('hex')}`;
const authChecker = ({ context }, roles) => roles.some((role) => context.roles?.includes(role));
const SEED = `
  insert into page (slug, tenant, title, tags, above_slug) values
    ('home', 'north', 'Home', '{a,"b c"}', null), ('help', 'north', 'Help', '{}', 'home'), ('faq', 'north', 'FAQ', '{}', 'help'),
    ('far', 'south', 'Far', '{}', null);
  insert into citation values ('faq', 'help'), ('faq', 'far')`;
const PAGES = '{ pages { nodes { slug title tags shouted belowCount trail { slug } cites { nodes { slug } } } } }';
const slugs = ({ pages }) => pages.nodes.map(({ slug }) => slug);

type Caller = { tenant?: string; roles?: string; schema?: string };
type Send = (query: string, caller?: Caller) => Promise<any>;
let wiki: Awaited<ReturnType<typeof openTestOrm>>;
const cleanUps: (() => Promise<unknown>)[] = [];

beforeAll(async () => {
  wiki = await openTestOrm(entities);
  await wiki.database.query(`${guardsSql(wiki.orm, withoutTimeTravel)}; create role ${ROLE}`);
});
afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
  await wiki.database.query(`drop owned by ${ROLE}; drop role ${ROLE}`);
  await wiki.close();
});

/** Runs plain SQL, and gives the id of its commit. */
async function write(statements: string, schema = 'public'): Promise<string> {
  await wiki.database.query(`set local search_path = ${schema}; ${statements}`);
  const latest = `select concat_ws('-', id, nonce) as id from ${schema}.stemma_commit order by position desc limit 1`;
  return (await wiki.database.query(latest))[0].id;
}
const seed = (schema?: string) => write(`delete from page; ${SEED}`, schema);
const undo = (commit: string) => `mutation { undo(input: { commit: "${commit}" }) { commit { id } } }`;
const codeOf = (response) => response.errors?.[0].extensions.code ?? 'OK';

/** Filters, in `createServer`. */
async function withFilters(): Promise<Send> {
  const server = await createServer({
    ...{ orm: wiki.orm, declarations, resolvers: [PageResolver], authChecker, port: 0, logLevel: 'error' },
    context: ({ headers, em }) => {
      em.setFilterParams('tenant', { tenant: headers.tenant });
      return { roles: headers.roles } as never;
    },
  });
  cleanUps.push(() => server.stop());
  return (query, caller) => clientOf(server.url).request(query, caller);
}

/** Row-level security, or a schema, in an Apollo Server of one's own. */
async function withPolicies(plugin = true): Promise<Send> {
  const stemma = await createStemma({ orm: wiki.orm, declarations });
  const schema = await buildSchema({ ...stemma.schemaOptions([PageResolver]), authChecker });
  const apollo = new ApolloServer({
    schema,
    plugins: plugin ? [stemma.plugin] : [],
    includeStacktraceInErrorResponses: false,
  });
  cleanUps.push(() => apollo.stop().then(stemma.close));
  return async (query, { tenant, roles, schema } = {}) => {
    const em = wiki.orm.em.fork({ schema });
    em.setFilterParams('tenant', {});
    const databaseSettings = tenant ? { role: ROLE, 'app.tenant': tenant } : undefined;
    const own = await em.findOne(Page, 'home');
    const title = own?.title;
    const { body } = await apollo.executeOperation(
      { query },
      { contextValue: { roles, ...stemma.context({ em, databaseSettings }) } },
    );
    if (query.includes('@asOf')) expect(own?.title).toBe(title);
    return JSON.parse(JSON.stringify((body as any).singleResult));
  };
}

test('a schema gains nothing until it declares timeTravel, which asks for its indexes', async () => {
  const stemma = await createStemma({ orm: wiki.orm, declarations: withoutTimeTravel });
  const schema = await buildSchema({ ...stemma.schemaOptions(), authChecker }).finally(stemma.close);
  expect([schema.getDirective('asOf'), schema.getType('Commit')]).toEqual([undefined, undefined]);
  await expect(createStemma({ orm: wiki.orm, declarations })).rejects.toThrow('guardsSql');
  await wiki.database.query(`${guardsSql(wiki.orm, declarations)};
    grant select, insert, update, delete on all tables in schema public to ${ROLE};
    grant usage on all sequences in schema public to ${ROLE};
    alter table page enable row level security;
    create policy own on page using (tenant = current_setting('app.tenant'));
    alter table citation enable row level security;
    create policy own on citation using (exists (select from page where slug = source_slug))`);
});

describe.each([
  ['filters', withFilters],
  ['row-level security', () => withPolicies()],
])('behind %s', (_, open) => {
  const [north, south] = ['north', 'south'].map((tenant) => ({ tenant, roles: 'editor' }));
  let send: Send;
  beforeAll(async () => void (send = await open()));

  test('the past reads as it did, and a link to a record that is gone cannot come back', async () => {
    const seeded = await seed();
    const before = await send(PAGES, north);
    expect(slugs(before.data)).toEqual(['faq', 'help', 'home']);
    await write(`update page set title = 'Start', tags = '{}' where slug = 'home'`);
    const { extensions } = await send(
      'mutation { deletePage(record: { id: "help" }, strategy: CASCADE) { deletedIds } }',
      north,
    );
    await write(`delete from page where slug = 'far'`);

    const then = `query @asOf(commit: "${seeded}") ${PAGES}`;
    expect(await send(then, north)).toEqual(before);
    expect(slugs((await send(then, south)).data)).toEqual(['far']);
    expect(codeOf(await send(undo(extensions.commits[0]), north))).toBe('VERSION_CONFLICT');
  });

  test('a revert needs the rights that the write would have needed', async () => {
    await seed();
    await write(`delete from citation where target_slug = 'far'`);
    const before = await send(PAGES, north);
    const deletion = await write(`delete from page where slug = 'help'`);
    const renaming = await write(`update page set title = 'Near' where slug = 'far'`);
    const fee = await write(`update page set fee = 5 where slug = 'home'`);
    const refusals = [
      await send(undo(deletion), south),
      await send(undo(deletion), { tenant: 'north' }),
      await send(undo(renaming), north),
      await send(undo(fee), north),
    ];
    expect(refusals.map(codeOf)).toEqual(Array(4).fill('FORBIDDEN'));
    expect(codeOf(await send(undo(fee), { ...north, roles: 'accountant' }))).toBe('OK');
    const { data, extensions } = await send(undo(deletion), north);
    expect(extensions.commits).toEqual([data.undo.commit.id]);
    expect(await send(PAGES, north)).toEqual(before);
    expect((await send('{ edits(last: 1) { nodes { id } } }', south)).data.edits.nodes).toEqual([{ id: renaming }]);
  });

  test('what is hidden today stays hidden in the past, and is never lost to a revert', async () => {
    const seeded = await seed();
    await write(`update page set tenant = 'south' where slug = 'faq'`);
    const then = `query @asOf(commit: "${seeded}") { pages { nodes { slug } } }`;
    expect([slugs((await send(then, north)).data), slugs((await send(then, south)).data)]).toEqual([
      ['help', 'home'],
      ['far'],
    ]);

    const creation = await write(`insert into page (slug, tenant, title) values ('new', 'north', 'New')`);
    await write(`insert into page (slug, tenant, title, above_slug) values ('guest', 'south', 'Guest', 'new')`);
    expect(codeOf(await send(undo(creation), north))).toBe('VERSION_CONFLICT');
    expect(await wiki.database.query(`select from page where slug = 'guest'`)).toHaveLength(1);
  });
});

describe('on tables of any kind', () => {
  const editor = { roles: 'editor' };
  let send: Send;
  beforeAll(async () => void (send = await withPolicies()));

  test('a table without history has no past, and its rows are not lost to a revert', async () => {
    const creation = await write(`insert into page (slug, tenant, title) values ('seen', 'north', 'Seen')`);
    await write(`insert into visit (page_slug) values ('seen')`);
    for (const field of ['visits { totalCount }', 'page(id: "seen") { visitCount }'])
      expect(codeOf(await send(`query @asOf(commit: "${creation}") { ${field} }`))).toBe('HISTORY_GONE');
    expect(codeOf(await send(undo(creation), editor))).toBe('IN_USE');
  });

  test('a trigger that changes its own row, another time zone and a newer column do not mislead', async () => {
    const seeded = await seed();
    await wiki.database.query(`
      create function retitle() returns trigger language plpgsql as $$
      begin update page set title = title || '!' where slug = new.slug; return null; end $$;
      create trigger retitle after insert on page for each row when (new.slug = 'odd') execute function retitle()`);
    const creation = await write(
      `set local timezone = 'Asia/Tokyo'; insert into page (slug, tenant, title) values ('odd', 'north', 'Odd')`,
    );
    const deletion = await write(`delete from page where slug = 'far'`);
    await wiki.database.query(`alter table page add column kind text not null default 'plain'`);
    expect((await send(`query @asOf(commit: "${seeded}") { page(id: "odd") { title } }`)).data).toEqual({ page: null });
    for (const commit of [creation, deletion]) expect((await send(undo(commit), editor)).errors).toBeUndefined();
    expect(await wiki.database.query(`select slug, kind from page where slug in ('odd', 'far')`)).toEqual([
      { slug: 'far', kind: 'plain' },
    ]);
  });

  test("a caller's schema has its own past", async () => {
    const { orm, database } = wiki;
    const tables = await orm.schema.getCreateSchemaSQL({ wrap: false });
    await database.query(`create schema east; set local search_path = east, public; ${tables}`);
    await database.query(guardsSql(orm, declarations, { schema: 'east' }));
    const east = { ...editor, schema: 'east' };
    const seeded = await seed('east');
    const before = await send(PAGES, east);
    const deletion = await write(`delete from page`, 'east');
    expect(await send(`query @asOf(commit: "${seeded}") ${PAGES}`, east)).toEqual(before);
    expect(codeOf(await send(undo(deletion), editor))).toBe('HISTORY_GONE');
    expect((await send(undo(deletion), east)).errors).toBeUndefined();
    expect(await send(PAGES, east)).toEqual(before);
  });

  test('guards that noted no start of history get the first commit that their triggers were there for', async () => {
    const { orm, database } = wiki;
    await database.query(
      `create schema west; set local search_path = west, public; ${await orm.schema.getCreateSchemaSQL({ wrap: false })}`,
    );
    const install = (some) => database.query(guardsSql(orm, some, { schema: 'west' }));
    const add = (slug) => write(`insert into page (slug, tenant, title) values ('${slug}', 'north', '')`, 'west');
    await install(declarations.slice(0, 3));
    const beforeCitations = await add('one');
    await install(declarations.slice(3, 4));
    const withCitations = await add('two');
    await database.query('drop table west.stemma_history_start');
    await install(declarations);
    const read = async (commit, field) =>
      codeOf(await send(`query @asOf(commit: "${commit}") { page(id: "one") { ${field} } }`, { schema: 'west' }));
    expect([
      await read(beforeCitations, 'cites { totalCount }'),
      await read(withCitations, 'cites { totalCount }'),
      await read(beforeCitations, 'title'),
    ]).toEqual(['HISTORY_GONE', 'OK', 'OK']);
  });

  test('without the plugin, @asOf is refused rather than ignored', async () => {
    const bare = await withPolicies(false);
    expect(codeOf(await bare(`query @asOf(commit: "1") { pages { totalCount } }`))).toBe('BAD_USER_INPUT');
  });
});
