import type { Migration } from '@mikro-orm/migrations';
import type { MigrationObject } from '@mikro-orm/postgresql';
import { escapeIdentifier, type Client } from 'pg';
import { nextValues } from './dump-format';
import { asOneStatement, replaceRows, restartSequence } from './replace-rows';

interface SchemaObject {
  /** The object ids of its system catalog, and of its row there. */
  catalog: number;
  id: number;
  /** As ALTER and DROP call it. */
  kind: string;
  name: string;
}

const asideName = ({ id }: SchemaObject): string => `set_aside_${id}`;

/**
 * Only the migrations know how an older release's rows become today's, so the dump goes through them: the first `count`
 * make scratch tables, `load` fills those, the others run, and the result is copied into the real tables.
 *
 * Migrations use fixed names, and a scratch schema would need a right that the tables' owner may lack. So the real
 * objects are renamed meanwhile. Unlike dropping them, that keeps their grants and whatever the user has built on them.
 * Other sessions see none of this, since it all happens in the caller's transaction.
 */
export async function loadOlderDump<Result>(
  client: Client,
  migrations: MigrationObject[],
  count: number,
  load: (tables: string[]) => Promise<Result>,
): Promise<Result> {
  const real = await stemmaObjects(client);
  for (const object of real) await rename(client, object, asideName(object));

  await runMigrations(client, migrations.slice(0, count));
  const result = await load(dataTables(await stemmaObjects(client)).map(({ name }) => name));
  await runMigrations(client, migrations.slice(count));
  // A migration that wrote history has left work for the commit, and by then the scratch tables are gone.
  await client.query('set constraints all immediate');

  const scratch = await stemmaObjects(client);
  const sequences = await nextValues(client);
  await copyRows(client, dataTables(scratch), dataTables(real));
  for (const object of scratch) {
    const identity = await identify(client, object);
    if (identity) await client.query(`drop ${object.kind} ${identity} cascade`);
  }
  for (const object of real) await rename(client, object, object.name);
  for (const [name, next] of Object.entries(sequences)) await restartSequence(client, name, next);
  return result;
}

/** What migrations can have made, tables first, since their indexes and sequences can only be dropped with them. */
async function stemmaObjects(client: Client): Promise<SchemaObject[]> {
  const { rows } = await client.query<SchemaObject>(`
    select catalog, id, name, replace((pg_identify_object(catalog, id, 0)).type, ' object', '') as kind
    from (
      select tableoid, oid, relname, relnamespace, relowner, relkind = 'r' from pg_class
      union all select tableoid, oid, proname, pronamespace, proowner, false from pg_proc
      union all select tableoid, oid, typname, typnamespace, typowner, false from pg_type where typtype in ('d', 'e')
      union all select tableoid, oid, collname, collnamespace, collowner, false from pg_collation
      union all select tableoid, oid, stxname, stxnamespace, stxowner, false from pg_statistic_ext
    ) object (catalog, id, name, schema, owner, is_table)
    where name ~ '^stemma_(?!migrations)' and pg_has_role(owner, 'usage')
      and schema = (select oid from pg_namespace where nspname = current_schema)
    order by is_table desc, id`);
  return rows;
}

/** Locks belong to a database, not to its data. */
function dataTables(objects: SchemaObject[]): SchemaObject[] {
  return objects.filter(({ kind, name }) => kind === 'table' && name !== 'stemma_lock');
}

/** How SQL names the object just now, or null if it was dropped along with another. */
async function identify(client: Client, { catalog, id }: SchemaObject): Promise<string | null> {
  const { rows } = await client.query<{ identity: string | null }>(
    'select identity from pg_identify_object($1, $2, 0)',
    [catalog, id],
  );
  return rows[0].identity;
}

async function rename(client: Client, object: SchemaObject, name: string): Promise<void> {
  await client.query(`alter ${object.kind} ${await identify(client, object)} rename to ${escapeIdentifier(name)}`);
}

/** Stemma's migrations are plain SQL given to `addSql`, so they need none of MikroORM's connections. */
async function runMigrations(client: Client, migrations: MigrationObject[]): Promise<void> {
  for (const entry of migrations) {
    const migration = new (entry.class as unknown as new () => Migration)();
    await migration.up();
    for (const statement of migration.getQueries()) {
      await client.query(statement as string).catch((error: Error) => {
        throw new Error(`The migration ${entry.name} failed on the dump: ${error.message}. Nothing was restored.`, {
          cause: error,
        });
      });
    }
  }
}

async function copyRows(client: Client, scratch: SchemaObject[], real: SchemaObject[]): Promise<void> {
  const targets: string[] = [];
  const inserts: string[] = [];
  for (const source of scratch) {
    const target = real.find(({ name }) => name === source.name);
    if (!target) throw new Error(`The database has no table ${source.name} that this role owns. Nothing was restored.`);
    // A type that a migration made exists twice by now, and text is the way from the one to the other.
    const { rows: columns } = await client.query<{ name: string; value: string }>(
      `select quote_ident(attname) as name, quote_ident(attname)
         || case when source.atttypid <> target.atttypid then '::text::' || target.atttypid::regtype else '' end as value
       from (select * from pg_attribute where attrelid = $1) source
       left join (select * from pg_attribute where attrelid = $2) target using (attname)
       where source.attnum > 0 and not source.attisdropped and source.attgenerated = ''`,
      [source.id, target.id],
    );
    targets.push(asideName(target));
    inserts.push(`insert into ${asideName(target)} (${columns.map(({ name }) => name).join(', ')}) overriding system value
      select ${columns.map(({ value }) => value).join(', ')} from ${escapeIdentifier(source.name)}`);
  }
  await replaceRows(client, targets, () => client.query(asOneStatement(inserts)));
}
