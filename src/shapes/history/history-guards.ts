import type { Guard } from '../../core/engine/declaration';
import { isSubscribed } from '../../core/sql/settled-position';
import { allOf, identifier, join, literal, optional, raw, sql, TRUE, type Sql } from '../../core/sql/sql';
import { objectName, statementTriggers, trigger, triggerFunction, type Home } from '../shared/guard';
import { commitOrderGuards, IS_REPLICA } from './commits/order-commits';
import { ROOT_ROW, rootRowsName, type HistorySource } from './history-source';
import { historyStartGuard, historyStartTable } from './history-start';
import { unrecordedWritesGuard } from './unrecorded-writes';

/** The tables that hold history. A change's `xid` is the top-level transaction that wrote it in this database. */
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
  alter table ${commits} add column if not exists awaits jsonb;
  alter table ${changes} add column if not exists xid xid8;
  alter table ${changes} alter column xid set default pg_current_xact_id();
  create index if not exists "stemma_change_xid" on ${changes} (xid) where xid is not null;
end $stemma$;`,
    },
    historyStartTable(home),
    ...commitOrderGuards(home),
    unrecordedWritesGuard(home),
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

/**
 * Triggers that append a source's changes, once for each statement, however the statement came. Logical replication
 * fires no trigger for a statement, except for TRUNCATE, so as a replica they are appended row by row. Where history
 * itself is copied along with the rows, it is not written a second time.
 */
export function historyTriggers(source: HistorySource): Guard[] {
  const { table, identity, triggerName, ofRootRow, differs } = source;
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
  const sameRow = (one: string, other: string): Sql =>
    allOf(...identity.map((column) => sql`${column.of(one)} = ${column.of(other)}`));
  const updated = sql`select to_jsonb(o.*), to_jsonb(n.*) from old_rows o full join new_rows n on ${sameRow('o', 'n')}`;
  // A row that has another identity now was removed and added, as the full join has it too.
  const oneRow = sql`
      select version.before, version.after from (values
        (to_jsonb(old), to_jsonb(new), true), (to_jsonb(old), null, false), (null, to_jsonb(new), false)
      ) version(before, after, is_same)
      where version.is_same = coalesce(${sameRow('old', 'new')}, false) and coalesce(version.before, version.after) is not null`;
  const noteUnrecorded = (versions: Sql, count: Sql): Sql =>
    optional(
      differs &&
        sql`
    get diagnostics stemma_appended = row_count;
    if stemma_appended < ${count} then
      perform stemma_note_unrecorded() from (${versions} offset 0) v(before, after)
      where ${differs} and not (${source.changed}) limit 1;
    end if;`,
    );
  const body = sql`declare stemma_appended bigint;
begin
  if ${IS_REPLICA} then
    if current_setting('stemma.history_copied', true) = 'on' or ${isSubscribed(table.shared('stemma_commit'))} then
      perform stemma_note_unrecorded();
      return null;
    end if;
  end if;
  if tg_level = 'ROW' then${append(oneRow)}${noteUnrecorded(oneRow, sql`1`)}
  elsif tg_op = 'INSERT' then${append(sql`select null::jsonb, to_jsonb(n.*) from new_rows n`)}
  elsif tg_op = 'UPDATE' then${append(updated)}${noteUnrecorded(updated, sql`(select count(*) from new_rows)`)}
  elsif tg_op = 'DELETE' then${append(sql`select to_jsonb(o.*), null::jsonb from old_rows o`)}
  else${append(sql`select to_jsonb(o.*), null::jsonb from ${table.sql} o`)}
  end if;
  return null;
end`;
  const [onTruncate, onReplica] = ['truncate', 'replica'].map((event) => objectName(table, ...triggerName, event));
  const enable = (when: string, triggered: string): Guard => ({
    sql: sql`alter table ${table.sql} enable ${raw(when)} trigger ${identifier(triggered)};`,
  });
  // ENABLE TRIGGER ALL makes an ordinary trigger of this one, and without its condition it would then double history.
  const eachRow = sql`after insert or update or delete on ${table.sql} for each row when (${IS_REPLICA})`;
  return [
    historyStartGuard(source, name),
    triggerFunction(table, name, body, sql`set jit = off`),
    ...statementTriggers(table, triggerName, ['insert', 'update', 'delete'], table.inSchema(name)),
    trigger(onTruncate, sql`before truncate on ${table.sql} for each statement`, table.inSchema(name)),
    enable('always', onTruncate),
    // The first release's guards lack it, so it is not required.
    { sql: trigger(onReplica, eachRow, table.inSchema(name)).sql },
    { ...enable('replica', onReplica), forReplicas: [onTruncate, onReplica] },
  ];
}
