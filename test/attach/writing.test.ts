import { guardsScript } from '../../src/attach/attach-tables';
import { withFirstContact } from '../../src/cli/open-database';
import { ids, useTables } from './support';

const { attach, prepare, sql, state } = useTables(`
  create schema hr;
  create type hr.grade as enum ('a', 'b');
  create table hr."Teams" (
    id int generated always as identity primary key, "parentId" int references hr."Teams", name text not null,
    rank int not null default 0, grade hr.grade not null default 'a', budget numeric(20, 2), tags text[], logo bytea,
    settings jsonb, opened timestamp, day date, slug text generated always as (lower(name)) stored, secret text default 'kept'
  );
  insert into hr."Teams" ("parentId", name) values (null, 'All'), (1, 'Sales'), (1, 'Ops');
  create table parts (code text primary key, label text);
  create table assemblies (parent text references parts, child text references parts, quantity int not null default 1, notes text[],
    primary key (parent, child));
  insert into parts values ('bike'), ('wheel')`);

const TABLES = { tables: ['hr.Teams', 'assemblies'], position: ['rank'] };

test('--write needs the guards that --print-guards prints, and then adds the mutations', async () => {
  await sql(`grant insert, update, delete on hr."Teams", parts, assemblies to ${state.role}`);
  await expect(attach(TABLES, 'write')).rejects.toThrow('--print-guards');
  const tables = await prepare(TABLES, 'print-guards');
  await sql(await withFirstContact(state.url, (client) => guardsScript(client, state.url, tables)));
  await expect(sql('update hr."Teams" set "parentId" = 2 where id = 1')).rejects.toThrow('All');

  const api = await attach(TABLES, 'write');
  expect(api.printed).not.toContain('create index');
  const values = `name: "New", budget: "123456789012345678.90", tags: ["a\\"b", "c,d"], logo: "AP8=", settings: { a: [1] },
    opened: "2001-02-03T04:05:06+02:00", day: "2001-02-03"`;
  const read = 'id slug grade budget tags logo settings opened day parent { name }';
  expect(
    (await api.data(`mutation { createTeam(parent: { id: 2 }, values: { ${values} }) { record { ${read} } } }`))
      .createTeam.record,
  ).toEqual({
    ...{ id: '4', slug: 'new', grade: 'a', budget: '123456789012345678.90', tags: ['a"b', 'c,d'], logo: 'AP8=' },
    ...{ settings: { a: [1] }, opened: '2001-02-03T02:05:06.000Z', day: '2001-02-03', parent: { name: 'Sales' } },
  });
  const data = await api.data(
    `mutation {
      updateTeam(record: { id: 4 }, values: { name: "Renamed", grade: "b", tags: [] }) { record { slug grade tags } }
      moveTeam(record: { id: 4 }, to: { id: 1 }, position: { before: { id: 3 } }) { newParent { children { nodes { id } } } }
      deleteTeam(record: { id: 2 }) { deletedIds }
      createPart(parent: { id: "wheel" }, quantity: 32, notes: ["thin"], values: { code: "spoke" }) {
        record { parents { edges { notes } } }
      }
      linkPart(record: { id: "wheel" }, parent: { id: "bike" }) { record { depth } }
      updatePartLink(record: { id: "wheel" }, parent: { id: "bike" }, quantity: 2) { __typename }
    }`,
    { 'idempotency-key': 'once' },
  );
  expect([data.updateTeam.record, ids(data.moveTeam.newParent.children)]).toEqual([
    { slug: 'renamed', grade: 'b', tags: [] },
    '2,4,3',
  ]);
  expect(await sql('select parent, child, quantity from assemblies order by 1')).toEqual([
    { parent: 'bike', child: 'wheel', quantity: 2 },
    { parent: 'wheel', child: 'spoke', quantity: 32 },
  ]);
  expect(data.createPart.record.parents.edges).toEqual([{ notes: ['thin'] }]);
  expect(await sql('select distinct secret from hr."Teams"')).toEqual([{ secret: 'kept' }]);
  expect(await api.code('mutation { moveTeam(record: { id: 1 }, to: { id: 3 }) { __typename } }')).toBe('CYCLE');
  for (const wrong of ['grade: "z"', 'day: "soon"', 'name: null']) {
    expect(await api.code(`mutation { updateTeam(record: { id: 1 }, values: { ${wrong} }) { __typename } }`)).toBe(
      'BAD_USER_INPUT',
    );
  }
});
