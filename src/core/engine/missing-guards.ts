import { DeclarationError } from '../errors/declaration-error';
import type { Catalog } from '../metadata/catalog';
import type { RowReader } from '../sql/row-reader';
import { allOf, sql } from '../sql/sql';
import type { Guard, Problem } from './declaration';

/** The triggers, indexes and constraints of these guards that the database lacks, or has switched off. */
export async function findMissingGuards(
  operation: RowReader & { catalog: Catalog },
  guards: Guard[],
): Promise<Problem[]> {
  const { schema } = operation.catalog;
  const names = guards.flatMap(({ required }) => required ?? []);
  // A caller's schema needs the shared tables of its own too, or its locks and history would be everyone's.
  if (schema !== undefined && names.length > 0) names.push('stemma_lock_pkey');
  const tables = sql`
    select pg_class.oid from pg_class join pg_namespace on pg_namespace.oid = relnamespace
    where ${allOf(schema !== undefined && sql`nspname = ${schema}`)}`;
  const rows = await operation.rows<{ name: string }>(sql`
    select unnest(${names}::text[]) as name
    except select tgname from pg_trigger where tgenabled in ('O', 'A') and tgrelid in (${tables})
    except select relname from pg_class join pg_index on indexrelid = oid where indisvalid and indrelid in (${tables})
    except select conname from pg_constraint where conrelid in (${tables})
    order by 1`);
  return rows.map(({ name }) => ({
    rule: 'guards-installed',
    message: `the guard ${name} is missing or switched off`,
  }));
}

/** The triggers that no longer record replicated writes. ENABLE TRIGGER ALL does that to them, without a word. */
export async function findDeafTriggers(operation: RowReader, guards: Guard[]): Promise<Problem[]> {
  const rows = await operation.rows<{ name: string; table: string }>(sql`
    select tgname as name, tgrelid::regclass as table from pg_trigger
    where tgname = any(${guards.flatMap(({ forReplicas }) => forReplicas ?? [])}::text[]) and tgenabled = 'O'
      and exists (select from pg_proc where oid = tgfoid and strpos(prosrc, 'session_replication_role') > 0)
    order by 1`);
  return rows.map(({ name, table }) => ({
    rule: 'guards-installed',
    message: `history misses replicated writes until you run: alter table ${table} enable always trigger "${name}"`,
  }));
}

/** Without its guards a hierarchy would seem to work, and take the first loop that two writers make. */
export async function requireGuards(operation: RowReader & { catalog: Catalog }, guards: Guard[]): Promise<void> {
  const [missing] = await findMissingGuards(operation, guards);
  if (!missing) return;
  const { schema } = operation.catalog;
  const [where, option] = schema === undefined ? ['database', ''] : [`schema ${schema}`, ', { schema }'];
  throw new DeclarationError(
    `The ${where} does not hold the declarations' rules: ${missing.message}. ` +
      `Run the script from guardsSql(orm, declarations${option}) in a migration.`,
  );
}
