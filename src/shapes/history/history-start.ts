import type { Guard } from '../../core/engine/declaration';
import { join, literal, sql } from '../../core/sql/sql';
import type { Home } from '../shared/guard';
import { rootRowsName, type HistorySource } from './history-source';

/** For each source, the time from which on history has all its changes. */
export function historyStartTable(home: Home): Guard {
  return {
    sql: sql`create table if not exists ${home.shared('stemma_history_start')} (source text primary key, at timestamptz not null);`,
  };
}

/**
 * Notes when a source's history begins. It runs before the triggers are made, so that it can tell if they were there.
 *
 * The first release recorded changes without noting this, and pruned them without leaving a mark. Its history is known
 * to be whole from the earliest commit that is left and that either has a change of the source, or was made by a later
 * transaction than the trigger.
 */
export function historyStartGuard(source: HistorySource, functionName: string): Guard {
  const { table } = source;
  const [starts, commits, changes] = ['stemma_history_start', 'stemma_commit', 'stemma_change'].map((name) =>
    table.shared(name),
  );
  const names = [source.name, ...(source.ofRootRow ? [rootRowsName(source)] : [])];
  return {
    sql: sql`do $stemma$
declare
  recorded text;
  installed xid;
  began timestamptz;
begin
  lock table ${table.sql} in share mode;
  began := clock_timestamp();
  foreach recorded in array array[${join(names.map(literal))}] loop
    select pg_trigger.xmin into installed from pg_trigger join pg_proc on pg_proc.oid = tgfoid
    where tgrelid = ${table.regclass} and proname = ${literal(functionName)} and tgenabled in ('O', 'A')
      and strpos(prosrc, quote_literal(recorded)) > 0
    order by age(pg_trigger.xmin) limit 1;
    if installed is null then
      insert into ${starts} values (recorded, began) on conflict (source) do update set at = excluded.at;
    elsif not exists (select from ${starts} where source = recorded) then
      insert into ${starts} values (recorded, coalesce((
        select at from ${commits} c
        where age(c.xmin) < age(installed) or exists (select from ${changes} where commit_id = c.id and source = recorded offset 0)
        order by position limit 1), began));
    end if;
  end loop;
end $stemma$;`,
  };
}
