import { useTables } from '../attach/support';
import { clientOf } from '../library/support/serve';
import { runCli, spawnCli, stopSpawned } from '../support/cli';
import { waitFor } from '../support/wait-for';

const { state, sql } = useTables(`
  create table employee (id int primary key, name text, boss int references employee, hired timestamp);
  insert into employee values (1, 'Ames', null, '2001-02-03 04:05:06'), (2, 'Birk', 3, null), (3, 'Cole', 2, null)`);
const run = (...args: string[]) => runCli(['attach', ...args, '--database-url', state.url]);
afterEach(stopSpawned);

test('it lists, checks, prints the guards, and serves until it is stopped', async () => {
  expect(await run()).toMatchObject({ code: 0, stdout: expect.stringContaining('  employee  boss refers to id\n') });
  expect(await run('employee', '--check')).toMatchObject({
    code: 1,
    stdout: 'loop: employee.boss: 3 (Cole) > 2 (Birk) > 3 (Cole)\n',
  });
  await sql(`update employee set boss = 1 where id = 2; grant insert, update, delete on employee to ${state.role}`);
  await sql((await run('employee', '--print-guards')).stdout);

  const env = { DATABASE_URL: state.url, TZ: 'Asia/Tokyo' };
  const cli = spawnCli(['attach', 'employee', '--write', '--port', '0'], { env });
  const api = clientOf(await waitFor(() => cli.output.stdout.match(/http:\/\/\S+\/graphql/)?.[0], 110_000));
  await api.data('mutation { moveEmployee(record: { id: 3 }, to: { id: 1 }) { __typename } }');
  const hired =
    '{ employees(where: { hired: { eq: "2001-02-03T04:05:06Z" } }) { nodes { hired children { totalCount } } } }';
  expect((await api.data(hired)).employees.nodes).toEqual([
    { hired: '2001-02-03T04:05:06.000Z', children: { totalCount: 2 } },
  ]);
  cli.process.kill();
  expect(await cli.exited).toMatchObject({ code: 0 });
});
