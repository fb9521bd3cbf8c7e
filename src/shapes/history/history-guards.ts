import type { Guard } from '../../core/engine/declaration';
import { allOf, join, literal, sql, TRUE, type Sql } from '../../core/sql/sql';
import { objectName, pinnedFunction, statementTriggers, trigger, triggerFunction, type Home } from '../shared/guard';
import { ROOT_ROW, rootRowsName, type HistorySource } from './history-source';
import { historyStartGuard, historyStartTable } from './history-start';

/**
 * The tables that hold history. Ids are handed out before a commit, so they are not in commit order. A transaction
 * therefore takes its position as its last act, under a lock that it holds until it is visible: whoever sees a
 * position sees all earlier ones.
 */
export function historyTableGuards(home: Home): Guard[] {
  const [commits, changes] = [home.shared('stemma_commit'), home.shared('stemma_change')];
  const [positions, keepHistory] = [home.shared('stemma_commit_position'), home.shared('stemma_keep_history')];
  const nextPosition = sql`nextval(${literal(positions.script())})`;
  return [
    {
      sql: sql`create sequence if not exists ${positions};
create table if not exists ${commits} (
  id bigint primary key default ${nextPosition},
  position bigint not null unique default ${nextPosition},
  at timestamptz not null default clock_timestamp(),
  actor text
);
create index if not exists "stemma_commit_lag" on ${commits} ((position - id));
create table if not exists ${changes} (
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
create index if not exists "stemma_change_node" on ${changes} (node, commit_id, id);
create index if not exists "stemma_change_related_a" on ${changes} (related_a, commit_id, id) where related_a is not null;
create index if not exists "stemma_change_related_b" on ${changes} (related_b, commit_id, id) where related_b is not null;`,
    },
    {
      // A restore hands out ids again, and the nonce tells such a commit from the one that was lost. The first
      // release's commits have none.
      sql: sql`do $stemma$ begin
  alter table ${commits} add column if not exists nonce text, add column if not exists reverts bigint[];
  alter table ${commits} alter column nonce set default left(gen_random_uuid()::text, 6);
  create index if not exists "stemma_commit_at" on ${commits} (at, position);
  create index if not exists "stemma_commit_reverts" on ${commits} (position) where reverts is not null;
end $stemma$;`,
    },
    historyStartTable(home),
    pinnedFunction(
      home,
      home.shared('stemma_current_commit'),
      {},
      sql`returns bigint language plpgsql as $stemma$
declare
  -- One transaction can write to the histories of several schemas, so each has a setting of its own.
  setting text := 'stemma.commit_' || 'stemma_commit'::regclass::oid;
  commit_id bigint := nullif(current_setting(setting, true), '');
begin
  if commit_id is null then
    insert into stemma_commit (actor) values (nullif(current_setting('stemma.actor', true), '')) returning id into commit_id;
    perform set_config(setting, commit_id::text, true);
  end if;
  return commit_id;
end
$stemma$`,
    ),
    pinnedFunction(
      home,
      home.shared('stemma_order_commit'),
      {},
      sql`returns trigger language plpgsql security definer set enable_seqscan = off set jit = off as $stemma$
begin
  perform pg_advisory_xact_lock(tg_relid::int, 0);
  update stemma_commit set position = default, at = default,
    reverts = nullif(current_setting('stemma.reverts_' || tg_relid, true), '')::bigint[]
  where id = new.id;
  notify stemma_change;
  return null;
end
$stemma$`,
    ),
    {
      sql: sql`do $stemma$ begin
  create constraint trigger stemma_order_commit after insert on ${commits} deferrable initially deferred
  for each row execute function ${home.shared('stemma_order_commit')}();
exception when duplicate_object then null;
end $stemma$;`,
    },
    {
      sql: sql`create or replace function ${keepHistory}() returns trigger language plpgsql as $stemma$
begin
  if tg_op = 'DELETE' and current_setting('stemma.pruning', true) = 'on' then return null; end if;
  if tg_op = 'UPDATE' and pg_trigger_depth() > 1 then return null; end if;
  raise insufficient_privilege using message = 'History is append-only. Use stemma prune-history to remove old changes.';
end
$stemma$;`,
    },
    trigger(
      'stemma_keep_changes',
      sql`before update or delete or truncate on ${changes} for each statement`,
      keepHistory,
    ),
    trigger(
      'stemma_keep_commits',
      sql`before update or delete or truncate on ${commits} for each statement`,
      keepHistory,
    ),
  ];
}

/** Triggers that append a source's changes, once for each statement, however the statement came. */
export function historyTriggers(source: HistorySource): Guard[] {
  const { table, identity, triggerName, ofRootRow } = source;
  const unlessRootRow = (value: Sql, otherwise: Sql): Sql =>
    ofRootRow ? sql`case when not (${ofRootRow}) then ${value} else ${otherwise} end` : value;
  const name = objectName(table, ...triggerName);
  const append = (versions: Sql): Sql => sql`
    insert into stemma_change (commit_id, source, action, node, related_a, related_b, before, after)
    select (select stemma_current_commit()), ${unlessRootRow(literal(source.name), literal(rootRowsName(source)))},
      ${unlessRootRow(source.action, ROOT_ROW)},
      ${source.node}, ${join(source.related)}, v.before, v.after
    from (${versions} offset 0) v(before, after)
    where ${unlessRootRow(source.changed, TRUE)};`;
  const sameRow = allOf(...identity.map((column) => sql`${column.of('o')} = ${column.of('n')}`));
  const body = sql`begin
  if tg_op = 'INSERT' then${append(sql`select null::jsonb, to_jsonb(n.*) from new_rows n`)}
  elsif tg_op = 'UPDATE' then${append(sql`select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on ${sameRow}`)}
  elsif tg_op = 'DELETE' then${append(sql`select to_jsonb(o.*), null::jsonb from old_rows o`)}
  else${append(sql`select to_jsonb(o.*), null::jsonb from ${table.sql} o`)}
  end if;
  return null;
end`;
  return [
    historyStartGuard(source, name),
    triggerFunction(table, name, body, sql`set jit = off`),
    ...statementTriggers(table, triggerName, ['insert', 'update', 'delete'], table.inSchema(name)),
    trigger(
      objectName(table, ...triggerName, 'truncate'),
      sql`before truncate on ${table.sql} for each statement`,
      table.inSchema(name),
    ),
  ];
}
