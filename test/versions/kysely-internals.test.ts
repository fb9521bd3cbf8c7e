import { Entity, ManyToOne, MikroORM, PrimaryKey, Property } from '@mikro-orm/postgresql';
import { Client } from 'pg';
import { Field, ID, ObjectType } from 'type-graphql';
import { createServer, createStemma, tree } from '../../src';
import * as internals from '../../src/database/internals/kysely';
import { serve } from '../library/support/serve';

const url = process.env.STEMMA_TEST_CLUSTER_URL!;
const PID = 'select pg_backend_pid() as id';
const cleanUps: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

async function open(options: object = {}) {
  const discovery = { warnWhenNoEntities: false };
  const orm = await MikroORM.init({ clientUrl: url, entities: [], discovery, ensureDatabase: false, ...options });
  cleanUps.push(() => orm.close());
  return orm;
}
const connect = (extra = {}) => new Client({ connectionString: url, ...extra }).connect();
const pid = async (em) => (await em.execute(PID))[0].id;
const NO_HOOKS = { accepts: async () => true, onBegin() {}, onLoneStatement() {} };

test("a pool opens its connections our way, with MikroORM's parsers, and replaces one that has ended", async () => {
  const [opened, lone]: Client[][] = [[], []];
  const orm = await open({
    driverOptions: internals.driverOptionsFor(async (extra) => opened[opened.push(await connect(extra)) - 1]),
  });
  internals.hookOrmPool(orm, { ...NO_HOOKS, onLoneStatement: (client) => lone.push(client) });
  await orm.em.fork().transactional(pid);
  expect(await orm.em.fork().execute(`select date '2001-02-03' as day`)).toEqual([{ day: '2001-02-03' }]);
  await opened[0].end();
  await orm.em.fork().transactional(pid);
  expect([opened.length, lone.map((client) => opened.indexOf(client))]).toEqual([2, [0]]);
});

test('hooks see each BEGIN, also after a reconnect, can turn a connection down, and come off again', async () => {
  const orm = await open();
  const first = await pid(orm.em.fork());
  const begun: unknown[] = [];
  const accepts = async (client) => (await client.query(PID)).rows[0].id !== first;
  const unhook = internals.hookOrmPool(orm, { ...NO_HOOKS, accepts, onBegin: (client) => begun.push(client) });
  await orm.em.fork().transactional(async (em) => {
    expect(await pid(em)).not.toBe(first);
    expect(begun[0]).toBe(await internals.clientOf(em.getTransactionContext()));
    expect(internals.ormPoolStats(orm)).toEqual({ total: 1, idle: 0, waiting: 0 });
  });
  await orm.reconnect();
  await orm.em.fork().transactional(pid, { isolationLevel: 'read committed' as any });
  unhook();
  await orm.em.fork().transactional(pid);
  expect(begun).toHaveLength(2);
});

test("a transaction's statements can be intercepted, and its connection comes back after a failed commit", async () => {
  const orm = await open({ pool: { max: 1 } });
  internals.hookOrmPool(orm, NO_HOOKS);
  const seen: unknown[] = [];
  const begin = async () => {
    const em = orm.em.fork();
    await em.begin();
    await internals.clientOf(em.getTransactionContext());
    internals.interceptStatements(em.getTransactionContext(), async ({ sql, control, send }) => {
      seen.push([sql, control, await send()]);
    });
    return em;
  };
  const undone = await begin();
  const context = undone.getTransactionContext();
  await pid(undone);
  expect(internals.hasEnded(context)).toBe(false);
  await undone.rollback();
  await pid(orm.em.fork());
  expect([internals.hasEnded(context), ...seen]).toEqual([true, [PID, false, 1], ['ROLLBACK', true, 0]]);

  const failing = await begin();
  await failing.execute('create temp table twice (id int unique deferrable initially deferred)');
  await failing.execute('insert into twice values (1), (1)');
  await expect(failing.commit()).rejects.toThrow('duplicate key');
  expect(await pid(orm.em.fork())).toBeGreaterThan(0);
});

test('a transaction whose connection dies as it begins runs on another', async () => {
  const orm = await open();
  const begun: any[] = [];
  const onBegin = (client) => begun.push(client) === 1 && client.connection.stream.destroy();
  internals.hookOrmPool(orm, { ...NO_HOOKS, onBegin });
  expect(await orm.em.fork().transactional(pid)).toBe(begun[1].processID);
  expect(internals.ormPoolStats(orm)).toEqual({ total: 1, idle: 1, waiting: 0 });
});

test("a connection beside the pool gets the pool's password and hooks, and a context can be made for it", async () => {
  const name = (value) => `set application_name = '${value}'`;
  const orm = await open({
    driverOptions: { onConnect: (client) => client.query(`set search_path = 'first'`) },
    onCreateConnection: (connection) => connection.executeQuery({ sql: name('second'), parameters: [] }),
  });
  const client = await internals.openLikeOrm(orm, {});
  cleanUps.push(() => client.end());
  const em: any = orm.em.fork();
  em.setTransactionContext(internals.contextOn(orm, async () => client));
  expect(
    await em.execute(`${PID}, current_setting('search_path') as path, current_setting('application_name') as name`),
  ).toEqual([{ id: (client as any).processID, path: 'first', name: 'second' }]);
  const query = em.getKysely().selectNoFrom(({ fn }) => fn('pg_backend_pid').as('id'));
  expect(await query.execute()).toEqual([{ id: (client as any).processID }]);
});

@Entity()
@ObjectType()
class Note {
  @PrimaryKey({ type: 'integer' })
  @Field(() => ID)
  id!: number;

  @Property({ type: 'text' })
  tenant!: string;

  @ManyToOne(() => Note, { nullable: true })
  parent?: Note;
}
const declarations = [tree(Note, { parent: 'parent', queries: { roots: 'notes' } })];

test("the role and variables of an EntityManager's session context bind Stemma's fields", async () => {
  const role = `${process.env.STEMMA_TEST_PREFIX}_session`;
  const seed = `
    insert into note (id, tenant) values (1, 'a'), (2, 'b');
    create role ${role}; grant select on note to ${role};
    alter table note enable row level security;
    create policy own on note using (tenant = current_setting('app.tenant'))`;
  const context = ({ em }: any) => (em.setSessionContext({ role, variables: { 'app.tenant': 'b' } }), {});
  const api = await serve([Note], declarations, seed, { context } as any);
  cleanUps.push(api.stop, () => api.sql(`drop owned by ${role}; drop role ${role}`));
  expect(await api.data('{ notes { nodes { id } } }')).toEqual({ notes: { nodes: [{ id: '2' }] } });
});

test('what Stemma cannot honour is refused at start-up by name', async () => {
  const reserving = await open({ entities: [Note], onReserveConnection: async () => {} });
  await expect(createStemma({ orm: reserving, declarations })).rejects.toThrow('`onReserveConnection`');

  const orm = await open({ entities: [Note] });
  orm.config.set('driverOptions', (orm.em as any).getKysely());
  await expect(createServer({ orm, declarations, port: 0 })).rejects.toThrow('Kysely instance or dialect');

  @Entity({ inheritance: 'tpt' } as any)
  @ObjectType()
  class Unit {
    @PrimaryKey({ type: 'integer' })
    @Field(() => ID)
    id!: number;

    @ManyToOne(() => Unit, { nullable: true })
    parent?: Unit;
  }
  @Entity()
  class Team extends Unit {}
  const inherited = await open({ entities: [Unit, Team] });
  await expect(createStemma({ orm: inherited, declarations: [tree(Unit, { parent: 'parent' })] })).rejects.toThrow(
    'table-per-type',
  );
});
