import { guardsSql } from '../../src';
import { inNewSchema, openWiki } from './support/open-wiki';
import { declarations, Page, rowsOf, SOUTH } from './support/wiki';

const MOVE = 'mutation { movePage(record: { id: 3 }, to: { id: 4 }) { record { parent { id } } } }';
const LOOP = 'mutation { movePage(record: { id: 1 }, to: { id: 2 }) { __typename } }';

const AFTER_CURSOR = `{ changes(after: "${Buffer.from('["change","1","1"]').toString('base64url')}") { totalCount } }`;

let wiki;
const parentOf = async (id: number) => (await wiki.sql(`select parent_id from page where id = ${id}`))[0]?.parent_id;
function useWiki(setup) {
  beforeAll(async () => void (wiki = await openWiki(setup)));
  beforeEach(() => wiki.reset());
  afterAll(() => wiki?.stop());
}

describe("the caller's transaction", () => {
  useWiki({ by: 'transaction', through: 'createStemma' });
  const north = { tenant: 'north' };

  test('sees its own writes in Stemma, and takes those of Stemma with it when it rolls back', async () => {
    const undone = wiki.inTransaction(north, async (em, run) => {
      await em.nativeUpdate(Page, 1, { title: 'uncommitted' });
      expect((await run('{ page(id: 1) { title } }')).data.page.title).toBe('uncommitted');
      expect((await run('mutation @atomic { dropPage(id: 9) }')).errors).toBeUndefined();
      expect((await run(MOVE)).errors).toBeUndefined();
      expect(await em.count(Page, { parent: 4 })).toBe(1);
      expect(await parentOf(3)).toBe(2);
      throw new Error('Changed my mind.');
    });
    await expect(undone).rejects.toThrow('Changed my mind.');
    expect([await parentOf(3), await parentOf(9)]).toEqual([2, null]);
  });

  test('goes on after a refused write, which claims no commit', async () => {
    await wiki.inTransaction(north, async (_em, run) => {
      const { errors } = await run(`mutation { dropPage(id: 9) ${LOOP.slice(10)}`);
      expect(errors[0].extensions).toEqual({ code: 'CYCLE', cycle: [], cycleNames: [] });
      expect((await run(MOVE)).errors).toBeUndefined();
    });
    expect([await parentOf(3), await parentOf(9)]).toEqual([4, undefined]);
  });

  test('finds its role and settings as it left them', async () => {
    const settings = `select name, setting from pg_settings where name <> 'idle_in_transaction_session_timeout'
      union all select 'role', current_user::text union all select 'tenant', current_setting('app.tenant')`;
    await wiki.inTransaction(north, async (em, run) => {
      await em.execute(`set local DateStyle = 'German'; set local statement_timeout = '77s'; set local jit = on`);
      const before = await em.execute(settings);
      for (const query of ['{ changes(last: 1) { nodes { at } } }', MOVE, LOOP]) {
        expect((await run(query)).errors?.[0].extensions.code).toBe(query === LOOP ? 'CYCLE' : undefined);
        expect(await em.execute(settings)).toEqual(before);
      }
    });
  });

  test('cannot be used after its end', async () => {
    const context = await wiki.inTransaction(north, async (em) => wiki.stemma.context({ em }));
    const { data, errors } = await wiki.execute('{ pages { totalCount } }', context);
    expect([data, errors[0].message]).toEqual([null, expect.stringContaining('has ended before the operation')]);
  });

  test('is refused together with databaseSettings, which would stay behind in it', async () => {
    await wiki.inTransaction(north, async (em) => {
      const databaseSettings = { 'app.tenant': 'south' };
      expect(() => wiki.stemma.context({ em, databaseSettings })).toThrow('SET LOCAL');
    });
  });
});

describe('row-level security by databaseSettings', () => {
  useWiki({ by: 'databaseSettings', through: 'createServer' });

  test('the documented grants are enough for an Idempotency-Key, which each tenant has to itself', async () => {
    const add = (tenant) =>
      `mutation { addPage(slug: "${tenant}", parent: ${tenant === 'south' ? SOUTH + 1 : 1}) { id } }`;
    const send = (tenant) => wiki.data(add(tenant), { tenant, 'idempotency-key': 'one' });
    const first = await send('north');
    expect(await send('north')).toEqual(first);
    expect(await send('south')).not.toEqual(first);
  });

  test('a policy that allows reads alone refuses each write, and none is skipped in silence', async () => {
    await wiki.sql(`create policy no_update on page as restrictive for update using (id <> 3);
      create policy no_delete on page as restrictive for delete using (id <> 3);
      create policy no_insert on page as restrictive for insert with check (false);
      alter table mention enable row level security; create policy read on mention for select using (true)`);
    const codes = [];
    for (const write of [
      'renamePage(id: 3, title: "x")',
      'movePage(record: { id: 3 }, to: null)',
      'deletePage(record: { id: 2 }, strategy: PROMOTE)',
      'deletePage(record: { id: 2 }, strategy: CASCADE)',
      'dropPage(id: 3)',
      'addPage(slug: "x", parent: 1)',
      'mention(source: { id: 2 }, target: { id: 3 }, values: { label: "" })',
    ])
      codes.push(await wiki.write(write));
    // PostgreSQL does not let a row be locked that may not be updated, so such a link is not even found.
    codes.push(await wiki.write('relabel(id: 1, values: { label: "" })'), await wiki.write('unmention(id: 1)'));
    await wiki.sql(`drop policy no_update on page; drop policy no_delete on page; drop policy no_insert on page;
      alter table mention disable row level security`);
    expect(codes).toEqual([...Array(7).fill('FORBIDDEN'), 'NOT_FOUND', 'NOT_FOUND']);
    expect(await parentOf(3)).toBe(2);
  });

  test("the role ends with the request, on MikroORM's connections too", async () => {
    await wiki.data(MOVE);
    const counts = await Promise.all([1, 2, 3].map(() => wiki.orm.em.fork().count(Page)));
    expect(counts).toEqual([18, 18, 18]);
  });

  test('a request without a tenant is refused, and does not run as the login', async () => {
    const response = await fetch(`${wiki.url}?query={pages{totalCount}}`, { headers: { accept: 'application/json' } });
    const { data, errors }: any = await response.json();
    expect([data ?? null, errors.length]).toEqual([null, 1]);
  });

  test('with FORCE ROW LEVEL SECURITY, the guards need an owner who bypasses it', async () => {
    const asOwner = `set local role ${wiki.owner}; ${guardsSql(wiki.orm, declarations)}`;
    await wiki.sql('alter table page force row level security');
    try {
      await expect(wiki.sql(asOwner)).rejects.toThrow('BYPASSRLS');
      for (const write of [
        'movePage(record: { id: 5 }, to: { id: 6 })',
        'movePage(record: { id: 3 }, to: { id: 4 })',
      ]) {
        const [{ message, extensions }] = (await wiki.request(`mutation { ${write} { __typename } }`)).errors;
        expect([extensions.code, message]).toEqual(['FORBIDDEN', expect.stringContaining('BYPASSRLS')]);
      }
      await wiki.sql(`alter role ${wiki.owner} bypassrls; ${asOwner}`);
      expect(await wiki.write('movePage(record: { id: 5 }, to: { id: 6 })')).toBe('CYCLE');
      await wiki.data(MOVE);
    } finally {
      await wiki.sql('alter table page no force row level security');
    }
  });
});

describe('a schema for each tenant', () => {
  useWiki({ by: 'schema', through: 'createStemma' });
  const createTables = async (schema) =>
    wiki.sql(inNewSchema(schema, await wiki.orm.schema.getCreateSchemaSQL({ wrap: false })));

  test('a schema without guards is refused until it has them, and never answered from public', async () => {
    await wiki.sql(rowsOf('east'));
    await createTables('east');
    for (const tenant of ['east', 'nowhere'])
      for (const query of [
        '{ pages { totalCount } }',
        '{ changes { totalCount } }',
        AFTER_CURSOR,
        MOVE,
        'mutation { dropPage(id: 9) }',
      ]) {
        const [{ message, extensions }] = (await wiki.request(query, { tenant })).errors;
        expect([extensions.code, message]).toEqual(['FORBIDDEN', expect.stringContaining('{ schema }')]);
      }
    expect((await wiki.subscribe('subscription { changed { nodeId } }', 'east')).errors[0].message).toContain(
      '{ schema }',
    );
    await wiki.sql(guardsSql(wiki.orm, declarations, { schema: 'east' }));
    expect(await wiki.data('{ pages { totalCount } }', { tenant: 'east' })).toEqual({ pages: { totalCount: 0 } });
    await wiki.data('mutation { dropPage(id: 9) }');
    expect(await wiki.sql('select from public.page where id = 9')).toHaveLength(1);
  });

  test('history is checked and pruned one schema at a time', async () => {
    const count = async (tenant) => (await wiki.data('{ changes { totalCount } }', { tenant })).changes.totalCount;
    const [north, south] = [await count('north'), await count('south')];
    expect(await wiki.stemma.check({ schema: 'north' })).toEqual([]);
    expect(await wiki.stemma.pruneHistory(new Date('2999-01-01'), { schema: 'north' })).toBe(north);
    expect([await count('north'), await count('south')]).toEqual([0, south]);
  });

  test('guards that were installed on the path "$user", public hold for a role with another schema', async () => {
    const { owner, role } = wiki;
    const ddl = await wiki.orm.schema.getCreateSchemaSQL({ wrap: false });
    await wiki.sql(`create schema ${owner} authorization ${owner}; create schema ${role} authorization ${role};
      set local role ${owner}; ${ddl} ${guardsSql(wiki.orm, declarations)} ${rowsOf('north')}
      grant usage on schema ${owner} to ${role}; grant select, update on page to ${role}`);
    const asOther = (parent) =>
      wiki.sql(`set local role ${role}; update ${owner}.page set parent_id = ${parent} where id = 2`);
    await expect(asOther(3)).rejects.toThrow('cannot form a loop');
    await asOther(4);
    expect(await wiki.sql(`select from ${owner}.stemma_change where action = 'MOVED'`)).toHaveLength(1);
  });
});
