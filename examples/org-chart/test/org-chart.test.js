import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { openDatabase } from '../dist/database.js';
import { startServer } from '../dist/server.js';

const ids = Object.fromEntries(
  ['Chief', 'Lead', 'Engineer', 'Designer', 'Rival', 'Mole'].map((name) => [name, crypto.randomUUID()]),
);
const STAFF = [
  ['Chief', 'acme', null],
  ['Lead', 'acme', 'Chief'],
  ['Engineer', 'acme', 'Lead'],
  ['Designer', 'acme', 'Engineer'],
  ['Rival', 'other', null],
  ['Mole', 'other', 'Chief'],
];
const HR = { 'x-role': 'HR' };

let orm, server;
let statements = 0;

async function request(query, headers) {
  const response = await fetch(server.url, {
    method: 'POST',
    headers: { 'content-type': 'application/json', 'x-tenant': 'acme', ...headers },
    body: JSON.stringify({ query }),
  });
  return response.json();
}
const names = (connection) => connection.nodes.map((node) => node.fullName);
const move = (name, to) => `setManager(record: { id: "${ids[name]}" }, to: { id: "${ids[to]}" })`;
const setManager = (name, to) =>
  orm.em.execute('update hr.employees set manager_id = ? where full_name = ?', [ids[to] ?? null, name]);

before(async () => {
  orm = await openDatabase(process.env.DATABASE_URL);
  await orm.migrator.up({ to: '1-create-employees' });
  for (const [name, tenant, manager] of STAFF) {
    await orm.em.execute('insert into hr.employees values (?, ?, ?, 100, ?)', [
      ids[name],
      tenant,
      name,
      ids[manager] ?? null,
    ]);
  }
  await setManager('Chief', 'Lead');
  await assert.rejects(orm.migrator.up(), new RegExp(`cannot form a loop: .*${ids.Chief}`));
  await setManager('Chief', null);
  await orm.migrator.up();
  server = await startServer(orm, 0, () => statements++);
});

after(async () => {
  await server?.stop();
  await orm.close();
});

test('reads both ends, one statement a level, within the tenant', async () => {
  statements = 0;
  const { data } = await request(
    '{ topEmployees { nodes { fullName reports { totalCount nodes { fullName manager { fullName } } } } } }',
  );
  assert.deepEqual(data.topEmployees.nodes, [
    { fullName: 'Chief', reports: { totalCount: 1, nodes: [{ fullName: 'Lead', manager: { fullName: 'Chief' } }] } },
  ]);
  assert.equal(statements, 3);
  const other = await request(
    '{ employee(fullName: "Mole") { manager { fullName } } topEmployees { nodes { fullName } } }',
    { 'x-tenant': 'other' },
  );
  assert.deepEqual(other.data, { employee: { manager: null }, topEmployees: { nodes: [{ fullName: 'Rival' }] } });
});

test("walks from an entity that the application's own resolver returned", async () => {
  const { data } = await request(
    '{ employee(fullName: "Engineer") { chainOfCommand { nodes { fullName } } organisation { nodes { fullName } } } }',
  );
  assert.deepEqual(
    [names(data.employee.chainOfCommand), names(data.employee.organisation)],
    [['Lead', 'Chief'], ['Designer']],
  );
});

test('@Authorized holds for batched reads and for the mutations', async () => {
  const salaries = '{ topEmployees { nodes { reports { nodes { salary } } } } }';
  assert.equal((await request(salaries)).errors[0].extensions.code, 'UNAUTHORIZED');
  assert.deepEqual((await request(salaries, HR)).data.topEmployees.nodes[0].reports.nodes, [{ salary: 100 }]);
  assert.equal(
    (await request(`mutation { ${move('Designer', 'Chief')} { record { id } } }`)).errors[0].extensions.code,
    'UNAUTHORIZED',
  );
});

test('refuses loops, from the API and from SQL, and managers of another tenant', async () => {
  const codeOf = async (field) =>
    (await request(`mutation { ${field} { record { id } } }`, HR)).errors[0].extensions.code;
  assert.equal(await codeOf(move('Lead', 'Designer')), 'CYCLE');
  assert.equal(await codeOf(move('Lead', 'Rival')), 'NOT_FOUND');
  await assert.rejects(setManager('Chief', 'Designer'), /cannot form a loop/);
});

test('@atomic undoes earlier fields', async () => {
  const { data } = await request(
    `mutation @atomic { a: ${move('Designer', 'Chief')} { record { id } } b: ${move('Chief', 'Lead')} { record { id } } }`,
    HR,
  );
  assert.equal(data, null);
  assert.equal(
    (await request('{ employee(fullName: "Designer") { manager { fullName } } }')).data.employee.manager.fullName,
    'Engineer',
  );
});

test("@atomic holds the application's own flush too", async () => {
  const hire = `hire(fullName: "Temp", managerId: "${ids.Lead}") { id }`;
  const temp = async () => (await request('{ employee(fullName: "Temp") { id } }')).data.employee;
  const first = `a: ${move('Designer', 'Engineer')} { record { id } } ${hire}`;
  const undone = await request(`mutation @atomic { ${first} b: ${move('Chief', 'Lead')} { record { id } } }`, HR);
  assert.deepEqual([undone.errors[0].extensions.code, await temp()], ['CYCLE', null]);
  const { data } = await request(`mutation @atomic { ${first} }`, HR);
  assert.deepEqual(await temp(), data.hire);
  await orm.em.execute('delete from hr.employees where employee_uuid = ?', [data.hire.id]);
});

test("each mutation field sees the ones before it, the application's own too", async () => {
  const { data } = await request(
    `mutation {
    ${move('Designer', 'Chief')} { newParent { reports { totalCount } } }
    hire(fullName: "Intern", managerId: "${ids.Chief}") { manager { reports { totalCount } } }
    removeEmployee(record: { id: "${ids.Lead}" }, strategy: PROMOTE) { parents { reports { nodes { fullName } } } } }`,
    HR,
  );
  assert.deepEqual([data.setManager.newParent.reports.totalCount, data.hire.manager.reports.totalCount], [2, 3]);
  assert.deepEqual(names(data.removeEmployee.parents[0].reports).sort(), ['Designer', 'Engineer', 'Intern']);
});
