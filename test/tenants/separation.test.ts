import fc from 'fast-check';
import { Dice } from '../api/model/dice';
import { field } from '../library/support/serve';
import { openWiki, type Setup } from './support/open-wiki';
import { CHANGES, randomOperation, WHOLE_PAGE } from './support/random-operations';
import { SOUTH } from './support/wiki';

const SETUPS: Setup[] = [
  { by: 'own filter', through: 'createStemma' },
  { by: "relation's filter", through: 'createServer' },
  { by: 'schema', through: 'createStemma' },
  { by: 'schema', through: 'createServer' },
  { by: 'transaction', through: 'createStemma', linkPolicies: true },
  { by: 'databaseSettings', through: 'createStemma' },
  { by: 'databaseSettings', through: 'createServer', linkPolicies: true },
];
const OF_SOUTH = /south|777000\d/;
const ids = (connection) => field('id')(connection).map(Number);

describe.each(SETUPS)('tenants separated by $by, through $through', (setup) => {
  let wiki;
  beforeAll(async () => void (wiki = await openWiki({ ...setup, withPast: true })));
  beforeEach(() => wiki.reset());
  afterAll(() => wiki?.stop());

  const southRows = () =>
    wiki.sqlIn(
      'south',
      `select p::text from page p where tenant = 'south'
      union all select t::text from topic t where narrower_id > ${SOUTH}
      union all select m::text from mention m where source_id > ${SOUTH} order by 1`,
    );

  test("reads give the rows that em.find gives, and nothing of the other's, however often they are repeated", async () => {
    const query = `{ ownPages { id } pages { totalCount nodes ${WHOLE_PAGE} } changes(last: 100) ${CHANGES} }`;
    for (let round = 0; round < 2; round++) {
      const north = await wiki.data(query);
      expect(ids(north.pages)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9]);
      expect(ids({ nodes: north.ownPages })).toEqual(ids(north.pages));
      const { children, below, targets } = north.pages.nodes[0];
      expect([children, below, targets].map(ids)).toEqual([[2, 4], [2, 3], [4]]);
      expect(north.changes.nodes.map((change) => change.after?.title)).toContain('north 9');
      expect(JSON.stringify(north)).not.toMatch(OF_SOUTH);
      const south = await wiki.data(query, { tenant: 'south' });
      expect(south.pages.totalCount).toBe(9);
      expect(JSON.stringify(south)).not.toMatch(/north/);
    }
  });

  test("every kind of write works on the caller's rows, and finds none of the other's", async () => {
    const before = await southRows();
    const writes = (base: number) => {
      const ref = (number: number) => `{ id: ${base + number} }`;
      return [
        `addPage(slug: "new", parent: ${base + 1})`,
        `renamePage(id: ${base + 1}, title: "renamed")`,
        `movePage(record: ${ref(3)}, to: ${ref(4)})`,
        `linkTopic(record: ${ref(7)}, parent: ${ref(2)})`,
        `moveTopic(record: ${ref(7)}, to: ${ref(4)})`,
        `unlinkTopic(record: ${ref(7)}, parent: ${ref(4)})`,
        `movePart(record: ${ref(9)}, previous: ${ref(7)})`,
        `mention(source: ${ref(1)}, target: ${ref(7)}, values: { label: "a" })`,
        `relabel(id: ${base + 1}, values: { label: "b" })`,
        `unmention(id: ${base + 1})`,
        `deletePart(record: ${ref(9)})`,
        `deleteTopic(record: ${ref(2)}, strategy: PROMOTE)`,
        `deletePage(record: ${ref(4)}, strategy: CASCADE)`,
        `dropPage(id: ${base + 8})`,
      ];
    };
    for (const write of writes(SOUTH)) expect([write, await wiki.write(write)]).toEqual([write, 'NOT_FOUND']);
    for (const write of writes(0)) expect([write, await wiki.write(write)]).toEqual([write, 'OK']);
    expect(ids((await wiki.data('{ pages { nodes { id } } }')).pages)).toEqual([1, 5, 6, 7, 101]);
    expect(await southRows()).toEqual(before);
  });

  test("a subscription sends the caller's changes alone", async () => {
    const { cursor } = (await wiki.data('{ changes(last: 1) { nodes { cursor } } }')).changes.nodes[0];
    const events = await wiki.subscribe(`subscription { changed(after: "${cursor}") { nodeId after } }`, 'north');
    for (const title of ['first', 'second']) {
      const next = events.next();
      await wiki.data(`mutation { renamePage(id: ${SOUTH + 1}, title: "${title}") { id } }`, { tenant: 'south' });
      await wiki.data(`mutation { renamePage(id: 2, title: "${title}") { id } }`);
      expect((await next).value).toEqual({ data: { changed: { nodeId: '2', after: { id: '2', title } } } });
    }
    await events.return();
  });

  test("the past and its undoing keep to the caller's rows", async () => {
    const query = `{ pages { totalCount nodes ${WHOLE_PAGE} } }`;
    const commitOf = async (write: string, tenant: string) =>
      (await wiki.request(`mutation { ${write} { __typename } }`, { tenant })).extensions.commits[0];
    const own = await commitOf('renamePage(id: 2, title: "renamed")', 'north');
    const then = await wiki.data(query);
    const others = [
      await commitOf(`renamePage(id: ${SOUTH + 1}, title: "south renamed")`, 'south'),
      await commitOf(`deletePage(record: { id: ${SOUTH + 2} }, strategy: CASCADE)`, 'south'),
    ];
    const deletion = await commitOf('deletePage(record: { id: 2 }, strategy: CASCADE)', 'north');
    expect(await wiki.data(`query @asOf(commit: "${own}") ${query}`)).toEqual(then);
    const { commits } = await wiki.data(`{ commits(last: 2) { nodes { id changes ${CHANGES} } } }`);
    expect(field('id')(commits)).toEqual([own, deletion]);
    expect(JSON.stringify(commits)).not.toMatch(OF_SOUTH);

    const before = await southRows();
    // A schema's history does not know the commits of another's.
    const refusal = setup.by === 'schema' ? 'HISTORY_GONE' : 'FORBIDDEN';
    for (const commit of others) expect(await wiki.write(`revert(input: { commit: "${commit}" })`)).toBe(refusal);
    expect(await wiki.write(`revert(input: { commit: "${deletion}" })`)).toBe('OK');
    expect(await wiki.data(query)).toEqual(then);
    expect(await southRows()).toEqual(before);
  });

  test("after random operations, no response has held a value of the other's and none of its rows has changed", async () => {
    const codes = new Set();
    const rolls = fc.array(fc.nat(9999), { minLength: 12, maxLength: 12 });
    const run = async (steps: number[][]) => {
      await wiki.reset();
      const before = await southRows();
      // The first of these wrote rows of both tenants, where they share tables.
      const commits = field('id')((await wiki.data('{ commits(last: 1) { nodes { id } } }')).commits);
      for (const numbers of steps) {
        const operation = randomOperation(new Dice(numbers), commits);
        const response = await wiki.request(operation);
        commits.push(...(response.extensions?.commits ?? []));
        const code = response.errors?.[0].extensions.code ?? 'OK';
        codes.add(code);
        // NOT_FOUND repeats the id that the request gave.
        const errors = response.errors?.map((error) =>
          code === 'NOT_FOUND' ? error.message.replace(/\d+/g, (id) => (operation.includes(id) ? '' : id)) : error,
        );
        const context = `${operation} gave ${code === 'INTERNAL_SERVER_ERROR' ? errors[0].message : code}`;
        const leak = OF_SOUTH.exec(JSON.stringify([response.data, errors]))?.input;
        const failed = /INTERNAL|GRAPHQL/.test(code);
        expect({ context, leak, failed, rows: await southRows() }).toEqual({ context, failed: false, rows: before });
      }
    };
    await fc.assert(fc.asyncProperty(fc.noBias(fc.array(rolls, { minLength: 20, maxLength: 20 })), run), {
      seed: Number(process.env.PROPERTY_SEED ?? 1) + SETUPS.indexOf(setup),
      numRuns: Number(process.env.PROPERTY_RUNS ?? 2),
      endOnFailure: true,
    });
    expect([...codes]).toEqual(expect.arrayContaining(['OK', 'NOT_FOUND']));
  });

  if (setup.by === 'schema') return;

  test('a loop through a hidden row is refused, and the error names no hidden row and no guarded key', async () => {
    for (const write of [
      'movePage(record: { id: 5 }, to: { id: 6 })',
      'linkTopic(record: { id: 5 }, parent: { id: 6 })',
    ]) {
      const { errors } = await wiki.request(`mutation { ${write} { __typename } }`);
      expect(errors[0].extensions.code).toBe('CYCLE');
      expect(JSON.stringify(errors)).not.toMatch(/south|777000|-key-/);
    }
    expect(await wiki.write('movePart(record: { id: 5 }, previous: { id: 6 })')).toBe('FORBIDDEN');
  });

  test('a hidden parent counts towards maxParents, unnamed', async () => {
    expect(await wiki.write('linkTopic(record: { id: 6 }, parent: { id: 7 })')).toBe('OK');
    const { errors } = await wiki.request(
      'mutation { linkTopic(record: { id: 6 }, parent: { id: 8 }) { __typename } }',
    );
    expect(errors[0].extensions.code).toBe('TOO_MANY_PARENTS');
    expect(JSON.stringify(errors)).not.toMatch(/south|777000|-key-/);
  });

  test('no strategy deletes a record that has a hidden child', async () => {
    const before = await southRows();
    for (const name of ['deletePage', 'deleteTopic'])
      for (const strategy of ['RESTRICT', 'PROMOTE', 'DETACH', 'CASCADE'])
        expect(await wiki.write(`${name}(record: { id: 5 }, strategy: ${strategy})`)).toBe('HAS_CHILDREN');
    expect(await wiki.write('deletePart(record: { id: 5 })')).toBe('HAS_CHILDREN');
    expect(await wiki.write('dropPage(id: 5)')).toBe('HAS_CHILDREN');
    expect(await southRows()).toEqual(before);
  });

  test('a record finds its place among hidden siblings, and takes none of theirs', async () => {
    for (const move of ['movePage', 'moveTopic']) {
      expect(await wiki.write(`${move}(record: { id: 7 }, to: { id: 1 })`)).toBe('OK');
      expect(await wiki.write(`${move}(record: { id: 8 }, to: { id: 1 }, position: { before: { id: 7 } })`)).toBe('OK');
      expect(await wiki.write(`${move}(record: { id: 9 }, to: { id: 1 }, position: { index: 1 })`)).toBe('OK');
      expect(await wiki.write(`${move}(record: { id: 3 }, to: null)`)).toBe('OK');
    }
    const { page } = await wiki.data('{ page(id: 1) { children { nodes { id } } narrower { nodes { id } } } }');
    expect([ids(page.children), ids(page.narrower)]).toEqual([
      [2, 9, 4, 8, 7],
      [2, 9, 8, 7],
    ]);
    expect(
      await wiki.sql(`select from page group by parent_id, place having count(*) > 1
        union all select from topic group by broader_id, place having count(*) > 1`),
    ).toEqual([]);
  });

  test('the history of a row that the other tenant has taken is gone with it', async () => {
    await wiki.data('mutation { movePage(record: { id: 7 }, to: { id: 3 }) { __typename } }');
    await wiki.data('mutation { movePage(record: { id: 7 }, to: { id: 4 }) { __typename } }');
    await wiki.sql(`update page set tenant = 'south', space_tenant = 'south', title = 'south' where id = 3`);
    expect((await wiki.data(`{ changes(node: 3) ${CHANGES} }`)).changes.nodes).toEqual([]);
    expect(JSON.stringify(await wiki.data(`{ changes(last: 100) ${CHANGES} }`))).not.toMatch(/south|north 3/);
  });
});
