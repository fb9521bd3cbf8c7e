import type { Catalog } from '../../../core/metadata/catalog';
import type { Column } from '../../../core/metadata/column';
import type { Table } from '../../../core/metadata/table';
import type { RowReader } from '../../../core/sql/row-reader';
import { hidden, join, sql, type Sql } from '../../../core/sql/sql';
import { shapesOf } from '../../hierarchy/shape';
import { historyTriggers } from '../history-guards';
import { sourcesOf, type HistorySource } from '../history-source';

/** A record's history leaves out its place in a tree, so that is recorded only if the tree has history too. */
export function unrecordedColumns(catalog: Catalog): Column[] {
  return shapesOf(catalog)
    .filter(({ inline, hasHistory }) => inline && !hasHistory)
    .flatMap(({ parent, position }) => [parent, position ?? []].flat());
}

/**
 * Describes what could change data, or stop its recording, without firing a trigger. ALTER TABLE, GRANT, TRUNCATE and
 * switching a trigger off each write a catalog row anew, which gives it another `xmin`. So does renaming an enum's value,
 * and so does pruning with its mark. A crash can lose commits that were visible, and it resets the statistics.
 */
export async function readSetUp(catalog: Catalog, reader: RowReader): Promise<string> {
  const names = [...catalog.all().map((table) => table.sql), catalog.shared('stemma_change')].map((name) =>
    name.script(),
  );
  const [{ text }] = await reader.rows<{ text: string }>(sql`
    select concat_ws(' ',
      pg_stat_get_bgwriter_stat_reset_time(),
      (select sum(xmin::text::bigint) from pg_enum),
      (select string_agg(xmin::text, ',' order by id) from ${catalog.shared('stemma_change')} where node = ''),
      string_agg(concat_ws(':', c.oid, c.xmin, c.relfilenode, c.relhassubclass, (
        select string_agg(t.xmin::text || '/' || (select xmin::text from pg_proc where oid = t.tgfoid), ',' order by t.tgname)
        from pg_trigger t where t.tgrelid = c.oid and not t.tgisinternal
      ), exists (select from pg_inherits where inhrelid = c.oid)), ' ' order by c.oid)) as text
    from pg_class c where c.oid = any(array(select to_regclass(unnest(${hidden(names, 'text[]')}))))`);
  return text;
}

/** The tables whose every write reaches history, going by the declarations and by the triggers that are installed. */
export async function findRecordedTables(catalog: Catalog, reader: RowReader): Promise<Table[]> {
  const sources = [...sourcesOf(catalog).values()];
  const tables = catalog
    .all()
    .filter((table) => !table.rows && sources.some((source) => recordsAllOf(catalog, source, table)));
  if (tables.length === 0) return [];
  const tests = tables.map((table) => {
    const own = sources.filter((source) => source.table === table);
    return join([isPlainTable(table), ...own.map(hasTodaysTriggers)], ' and ');
  });
  const rows = await reader.rows<{ recorded: string }>(sql`select unnest(array[${join(tests)}]) as recorded`);
  return tables.filter((_, index) => rows[index].recorded === 't');
}

/** A tree's history has only its own columns, and a graph's lacks the rows without a parent unless they hold positions. */
function recordsAllOf(catalog: Catalog, source: HistorySource, table: Table): boolean {
  const shape = shapesOf(catalog).find(({ name }) => source.isLink && name === source.name);
  return source.table === table && (!shape || (!shape.inline && (shape.rootRows || !shape.parent.property.nullable)));
}

/**
 * Statement triggers miss a write that names a partition or a parent table instead, a policy can depend on anything, and
 * a key that ignores case or padding has more than one spelling.
 */
function isPlainTable(table: Table): Sql {
  const keys = [...table.columns.values()].filter(({ property, isReference }) => property.primary || isReference);
  return sql`exists (
    select from pg_class c
    where c.oid = ${table.regclass} and relkind = 'r' and not relhassubclass and not relrowsecurity
      and not exists (select from pg_inherits where inhrelid = c.oid)
      and not exists (
        select from pg_attribute left join pg_collation on pg_collation.oid = attcollation
        where attrelid = c.oid and attname = any(${keys.map(({ fieldName }) => fieldName)}::text[])
          and (not collisdeterministic or atttypid = 'bpchar'::regtype or atttypid::regtype::text like '%citext')))`;
}

/** A condition that the source's triggers are on, also for replicated writes, and run the function that it has today. */
function hasTodaysTriggers(source: HistorySource): Sql {
  const guards = historyTriggers(source);
  const forReplicas = guards.flatMap((guard) => guard.forReplicas ?? []);
  const names = [...new Set([...guards.flatMap(({ required }) => required ?? []), ...forReplicas])];
  const script = guards.map((guard) => guard.sql.script()).join('');
  // The owner may have indented the script in a migration.
  const squeezed = (text: Sql): Sql => sql`regexp_replace(${text}, '[[:space:]]+', '', 'g')`;
  return sql`${names.length}::bigint = (
    select count(*) from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = ${source.table.regclass} and tgname = any(${names}::text[])
      and (tgenabled = 'A' or tgenabled = case when tgname = any(${forReplicas}::text[]) then 'R' else 'O' end::"char")
      and strpos(${squeezed(sql`${script}::text`)}, ${squeezed(sql`prosrc`)}) > 0)`;
}
