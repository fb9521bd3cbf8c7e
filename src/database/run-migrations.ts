import type { Migration } from '@mikro-orm/migrations';
import type { MikroORM } from '@mikro-orm/postgresql';
import { textFormats } from './session-settings';

/** "stemma" in ASCII. Advisory locks share one namespace with the application's own. */
export const MIGRATION_LOCK = 0x7374656d6d61;

/**
 * Gives a row if the tables of the first migration exist. Release 0.1.0 let MIKRO_ORM_MIGRATIONS_TABLE_NAME choose where
 * that migration was recorded, so it may have run although Stemma's own table does not list it.
 */
const FIRST_MIGRATION_RAN = `
  select
  from pg_tables
  where schemaname = current_schema() and tablename in ('stemma_category', 'stemma_person', 'stemma_change')
  having count(*) = 3`;

/**
 * Applies the pending migrations in one transaction, and returns their names. Processes that start together take
 * turns. The lock belongs to the transaction, so it also holds behind a transaction-mode pooler.
 */
export async function migrate(orm: MikroORM): Promise<{ applied: string[] }> {
  const { migrationsList = [], tableName } = orm.config.get('migrations');
  const known = migrationsList.map((migration) => migration.name);
  const connection = orm.em.getConnection();

  return connection.transactional(async (transaction) => {
    const run = <Row>(sql: string, parameters: unknown[] = []): Promise<Row[]> =>
      connection.execute(sql, parameters, 'all', transaction) as Promise<Row[]>;

    // These overrule the role's defaults. A process must wait for the lock however long another one migrates, and
    // must then see what that one did.
    await run('set transaction isolation level read committed');
    await run('set local statement_timeout = 0; set local lock_timeout = 0');
    await run(textFormats('transaction').text);
    await run(`select pg_advisory_xact_lock(${MIGRATION_LOCK})`);

    // Asked first, so that a role without the right to create tables can use a database that is up to date.
    const [{ found }] = await run<{ found: boolean }>('select to_regclass(?) is not null as found', [tableName]);
    if (!found) {
      await run(`
        create table ${tableName} (
          id serial primary key,
          name varchar(255),
          executed_at timestamptz default now()
        )`);
    }
    const executed = (await run<{ name: string }>(`select name from ${tableName} order by id`)).map((row) => row.name);
    if (executed.length === 0 && known.length > 0 && (await run(FIRST_MIGRATION_RAN)).length > 0) {
      await run(`insert into ${tableName} (name) values (?)`, [known[0]]);
      executed.push(known[0]);
    }
    const unknown = executed.find((name) => !known.includes(name));
    if (unknown !== undefined) {
      throw new Error(
        `The database belongs to a newer release of Stemma: it has the migration ${unknown}. Upgrade Stemma to use it.`,
      );
    }

    const applied: string[] = [];
    for (const entry of migrationsList.filter(({ name }) => !executed.includes(name))) {
      const migration = new ('class' in entry ? entry.class : entry)(orm.em.getDriver(), orm.config) as Migration;
      await migration.up();
      for (const statement of migration.getQueries())
        await connection.execute(statement as string, [], 'run', transaction);
      await run(`insert into ${tableName} (name) values (?)`, [entry.name]);
      applied.push(entry.name);
    }
    return { applied };
  });
}
