import { IsolationLevel, MikroORM } from '@mikro-orm/postgresql';
import { Client } from 'pg';
import * as internals from '../../src/database/internals/knex';

const url = process.env.STEMMA_TEST_CLUSTER_URL!;
const PID = 'select pg_backend_pid() as id';
let orm: MikroORM;
const open = async (options: object = {}) =>
  (orm = await MikroORM.init({
    clientUrl: url,
    entities: [],
    discovery: { warnWhenNoEntities: false },
    ensureDatabase: false,
    pool: { min: 0 },
    ...options,
  }));
const connect = (extra = {}) => new Client({ connectionString: url, ...extra }).connect();
const pid = async (em = orm.em.fork()) => (await em.execute(PID))[0].id;
afterEach(() => orm.close());

test("a pool opens its connections our way, with MikroORM's parsers, and replaces one that has ended", async () => {
  const opened: Client[] = [];
  const lone: Client[] = [];
  await open({
    driverOptions: internals.driverOptionsFor(async (extra) => opened[opened.push(await connect(extra)) - 1]),
  });
  internals.hookOrmPool(orm, {
    accepts: async () => true,
    onBegin() {},
    onLoneStatement: (client) => lone.push(client),
  });
  expect(await orm.em.fork().execute(`select date '2001-02-03' as day`)).toEqual([{ day: '2001-02-03' }]);
  await opened[0].end();
  await orm.em.fork().transactional(pid);
  expect(opened).toHaveLength(2);
  expect(lone.map((client) => opened.indexOf(client))).toEqual([0]);
});

test('hooks see each BEGIN, can turn a connection down, and come off again', async () => {
  await open();
  const first = await pid();
  const begun: unknown[] = [];
  const onLoneStatement = jest.fn();
  const unhook = internals.hookOrmPool(orm, {
    accepts: async (client) => (await client.query(PID)).rows[0].id !== first,
    onBegin: (client) => begun.push(client),
    onLoneStatement,
  });
  expect(await pid()).not.toBe(first);
  await orm.em.fork().transactional(async (em) => {
    expect(begun[0]).toBe(await internals.clientOf(em.getTransactionContext()));
    expect(internals.ormPoolStats(orm)).toEqual({ total: 1, idle: 0, waiting: 0 });
  });
  await orm.em.fork().transactional(pid, { isolationLevel: IsolationLevel.READ_COMMITTED });
  unhook();
  await orm.em.fork().transactional(pid);
  expect([begun.length, onLoneStatement.mock.calls.length]).toEqual([2, 0]);
});

test("a transaction's statements can be intercepted, and a context can be made for any client", async () => {
  await open();
  const seen: unknown[] = [];
  for (const end of ['commit', 'rollback']) {
    const em = orm.em.fork();
    await em.begin();
    internals.interceptStatements(em.getTransactionContext(), async ({ sql, control, send }) => {
      seen.push([sql, control, await send()]);
    });
    await pid(em);
    await em[end]();
  }
  expect(seen).toEqual([
    [PID, false, 1],
    ['COMMIT;', true, 0],
    [PID, false, 1],
    ['ROLLBACK', true, 0],
  ]);

  const client = await connect();
  const em = orm.em.fork();
  em.setTransactionContext(internals.contextOn(orm, async () => client));
  expect(await pid(em)).toBe((await client.query(PID)).rows[0].id);
  await client.end();
});

test('a connection whose afterCreate fails is closed, and the configured validation is the one that runs', async () => {
  let ended: Promise<unknown> | undefined;
  const afterCreate = (client, done) => {
    ended = new Promise((resolve) => client.once('end', resolve));
    done(new Error('no role'));
  };
  await open({ connect: false, driverOptions: { pool: { afterCreate, validate: (client) => client.fit } } });
  await expect(internals.openLikeOrm(orm, {})).rejects.toThrow('no role');
  await ended;
  const validate = internals.configuredValidation(orm);
  expect([await validate({ fit: true } as any), await validate({ fit: false } as any)]).toEqual([true, false]);
});
