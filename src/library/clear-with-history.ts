import type { Transaction } from '@mikro-orm/postgresql';
import { escapeIdentifier } from 'pg';
import type { Clearing } from './internals/schema-generator';

type Run = <Row>(sql: string, values?: unknown[]) => Promise<Row[]>;

interface ClearedTable {
  name: string;
  schema: string;
  /** The text of its triggers' functions. */
  functions: string;
}

/** A history trigger stores the commit, and then its declaration's name. No other place ties that name to a table. */
const RECORDED_NAME = /stemma_current_commit[^']*'((?:[^']|'')*)'/g;

/**
 * MikroORM knows nothing of history, and starts ids from 1 again, so a new row would inherit the past of a cleared one.
 * The history of tables that are not cleared stays.
 */
export async function clearWithHistory(clearing: Clearing): Promise<void> {
  const { em, how, entities, schema } = clearing;
  const connection = em.getConnection('write');
  const outer = em.getTransactionContext();
  const inTransaction = <T>(work: (run: Run, transaction: Transaction) => Promise<T>): Promise<T> =>
    connection.transactional(
      (transaction) => work((sql, values) => connection.execute(sql, values, 'all', transaction), transaction),
      { ctx: outer },
    );

  const names = entities.map((meta) =>
    qualified(meta.schema === '*' ? schema : (meta.schema ?? schema), meta.tableName),
  );
  const tables = await inTransaction((run) => findTables(run, names, how === 'truncate'));
  if (how === 'delete')
    await inTransaction((run, transaction) => withoutGuards(run, names, () => clearing.run(transaction)));
  else await clearing.run();

  const types = [...em.getMetadata()]
    .filter(
      (meta) =>
        entities.includes(meta) ||
        tables.some((table) => table.name === meta.tableName && table.schema === meta.schema),
    )
    .map((meta) => meta.className);
  const sources = tables.flatMap(({ functions }) =>
    [...functions.matchAll(RECORDED_NAME)].map(([, name]) => name.replaceAll("''", "'")),
  );
  await inTransaction((run) => forget(run, schema, types, sources));
}

/** A truncation also empties the tables that refer to the named ones. */
function findTables(run: Run, names: string[], withReferrers: boolean): Promise<ClearedTable[]> {
  return run(
    `with recursive cleared (id) as (
      select to_regclass(name)::oid from json_array_elements_text(?) name
      union
      select conrelid from pg_constraint join cleared on confrelid = cleared.id where ?
    )
    select relname as name, nspname as schema, (
      select coalesce(string_agg(distinct prosrc, ''), '')
      from pg_trigger join pg_proc on pg_proc.oid = tgfoid
      where tgrelid = cleared.id
    ) as functions
    from cleared
    join pg_class on pg_class.oid = cleared.id
    join pg_namespace on pg_namespace.oid = relnamespace`,
    [JSON.stringify(names), withReferrers],
  );
}

/** MikroORM deletes links before records, and in between a trigger would give each record a new link as a root. */
async function withoutGuards(run: Run, names: string[], work: () => Promise<void>): Promise<void> {
  const triggers = await run<{ table: string; name: string }>(
    `select tgrelid::regclass::text as table, quote_ident(tgname) as name
    from pg_trigger join pg_class on pg_class.oid = tgrelid
    where tgrelid in (select to_regclass(name) from json_array_elements_text(?) name)
      and starts_with(tgname, 'stemma_') and tgenabled = 'O' and pg_has_role(relowner, 'usage')`,
    [JSON.stringify(names)],
  );
  for (const { table, name } of triggers) await run(`alter table ${table} disable trigger ${name}`);
  await work();
  // A table cannot be altered while checks of its deferred constraints are waiting.
  await run('set constraints all immediate');
  for (const { table, name } of triggers) await run(`alter table ${table} enable trigger ${name}`);
}

/** Removes the changes that name a record of these types, and those of the declarations named in `sources`. */
async function forget(run: Run, schema: string | undefined, types: string[], sources: string[]): Promise<void> {
  // A schema with guards of its own has its own history. Other schemas share the one on the search path.
  const locate = async (table: string): Promise<string | null> => {
    const [{ name }] = await run<{ name: string | null }>(
      'select coalesce(to_regclass(?), to_regclass(?))::text as name',
      [qualified(schema, table), table],
    );
    return name;
  };
  // A stored response would answer a repeated mutation with a row that is gone.
  const responses = await locate('stemma_idempotency');
  if (responses) await run(`delete from ${responses}`);

  const [changes, commits] = [await locate('stemma_change'), await locate('stemma_commit')];
  if (!changes) return;
  await run(`select set_config('stemma.pruning', 'on', true)`);
  await run(
    `delete from ${changes}
    where array[split_part(node, ':', 1), split_part(related_a, ':', 1), split_part(related_b, ':', 1)]
        && array(select json_array_elements_text(?))
      or source in (select json_array_elements_text(?))`,
    [JSON.stringify(types), JSON.stringify(sources)],
  );
  await run(`delete from ${commits} commit where not exists (select from ${changes} where commit_id = commit.id)`);
  await run(`select set_config('stemma.pruning', 'off', true)`);
  // The first release's guards lack this function.
  const note = `${changes.replace(/stemma_change$/, '')}stemma_note_unrecorded`;
  const [{ found }] = await run<{ found: boolean }>('select to_regproc(?) is not null as found', [note]);
  if (found) await run(`select ${note}()`);
  // What the cleared tables held before now is no longer known.
  const starts = await locate('stemma_history_start');
  if (starts)
    await run(`update ${starts} set at = now() where source in (select json_array_elements_text(?))`, [
      JSON.stringify(sources),
    ]);
}

function qualified(schema: string | undefined, table: string): string {
  return (schema ? `${escapeIdentifier(schema)}.` : '') + escapeIdentifier(table);
}
