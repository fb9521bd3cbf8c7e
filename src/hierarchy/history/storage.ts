import { literal } from '../../graph/sql';
import { objectName, statementTriggers, trigger, triggerFunction } from '../guards/ddl';
import type { HistorySource } from './source';

/**
 * Ids are handed out before a commit, so they are not in commit order. A transaction therefore takes its position as
 * its last act, under a lock that it holds until it is visible: whoever sees a position sees all earlier ones.
 */
export const HISTORY_STORAGE = `create sequence if not exists stemma_commit_position;
create table if not exists stemma_commit (
  id bigint primary key default nextval('stemma_commit_position'),
  position bigint not null unique default nextval('stemma_commit_position'),
  at timestamptz not null default clock_timestamp(),
  actor text
);
create index if not exists "stemma_commit_lag" on stemma_commit ((position - id));
create table if not exists stemma_change (
  commit_id bigint not null,
  id bigserial,
  action text not null,
  source text not null,
  node text collate "C" not null,
  related_a text collate "C",
  related_b text collate "C",
  before jsonb,
  after jsonb,
  primary key (commit_id, id)
);
create index if not exists "stemma_change_node" on stemma_change (node, commit_id, id);
create index if not exists "stemma_change_related_a" on stemma_change (related_a, commit_id, id) where related_a is not null;
create index if not exists "stemma_change_related_b" on stemma_change (related_b, commit_id, id) where related_b is not null;
create or replace function stemma_current_commit() returns bigint language plpgsql set search_path from current as $stemma$
declare
  commit_id bigint := nullif(current_setting('stemma.commit', true), '');
begin
  if commit_id is null then
    insert into stemma_commit (actor) values (nullif(current_setting('stemma.actor', true), '')) returning id into commit_id;
    perform set_config('stemma.commit', commit_id::text, true);
  end if;
  return commit_id;
end
$stemma$;
create or replace function stemma_order_commit() returns trigger language plpgsql
set search_path from current set enable_seqscan = off set jit = off as $stemma$
begin
  perform pg_advisory_xact_lock(tg_relid::int, 0);
  update stemma_commit set position = default, at = default where id = new.id;
  notify stemma_change;
  return null;
end
$stemma$;
do $stemma$ begin
  create constraint trigger stemma_order_commit after insert on stemma_commit deferrable initially deferred
  for each row execute function stemma_order_commit();
exception when duplicate_object then null;
end $stemma$;
create or replace function stemma_keep_history() returns trigger language plpgsql as $stemma$
begin
  if tg_op = 'DELETE' and current_setting('stemma.pruning', true) = 'on' then return null; end if;
  if tg_op = 'UPDATE' and pg_trigger_depth() > 1 then return null; end if;
  raise insufficient_privilege using message = 'History is append-only. Use stemma prune-history to remove old changes.';
end
$stemma$;
create or replace trigger "stemma_keep_changes" before update or delete or truncate on stemma_change for each statement execute function stemma_keep_history();
create or replace trigger "stemma_keep_commits" before update or delete or truncate on stemma_commit for each statement execute function stemma_keep_history();`;

/** Triggers that append a source's changes, once for each statement, however the statement came. */
export function historyTriggers(source: HistorySource): string[] {
  const { table, identity, triggerName } = source;
  const name = objectName(table, ...triggerName);
  const append = (
    pairs: string,
  ): string => `insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), ${literal(source.name)}, ${source.action}, ${source.node}, ${source.related.join(', ')}, v.before, v.after
    from (select ${pairs} offset 0) v(before, after) where ${source.changed};`;
  const sameRow = identity.map(({ sql }) => `o.${sql} = n.${sql}`).join(' and ');
  const body = `begin
  if tg_op = 'INSERT' then
    ${append('null::jsonb, to_jsonb(n.*) from new_rows n')}
  elsif tg_op = 'UPDATE' then
    ${append(`to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on ${sameRow}`)}
  elsif tg_op = 'DELETE' then
    ${append('to_jsonb(o.*), null::jsonb from old_rows o')}
  else
    ${append(`to_jsonb(o.*), null::jsonb from ${table.sql} o`)}
  end if;
  return null;
end`;
  return [
    triggerFunction(table, name, body, 'set search_path from current set jit = off'),
    ...statementTriggers(table, triggerName, ['insert', 'update', 'delete'], table.inSchema(name)),
    trigger(
      table,
      objectName(table, ...triggerName, 'truncate'),
      'before truncate on % for each statement',
      table.inSchema(name),
    ),
  ];
}
