import type { Guard } from '../../../core/engine/declaration';
import { literal, sql } from '../../../core/sql/sql';
import { COMMIT_NOTICE, REPORT_SETTING } from '../../../database/commit-report';
import { pinnedFunction, type Home } from '../../shared/guard';

const BY_INDEX = sql`set enable_seqscan = off set jit = off`;

/** A condition that the session applies changes that were made elsewhere, as logical replication does. */
export const IS_REPLICA = sql`current_setting('session_replication_role') = 'replica'`;

/**
 * The functions that give a transaction its row in `stemma_commit`, and that row its position. Ids are handed out
 * before a commit, so they are not in commit order. A transaction therefore takes its position as its last act, and so
 * comes after every transaction whose writes it saw or waited for.
 */
export function commitOrderGuards(home: Home): Guard[] {
  const order = home.shared('stemma_order_commit');
  return [
    placeCommit(home),
    currentCommitFunction(home),
    pinnedFunction(
      home,
      order,
      {},
      sql`returns trigger language plpgsql security definer as $stemma$
begin
  perform stemma_place_commit(new.id);
  return null;
end
$stemma$`,
    ),
    {
      sql: sql`do $stemma$ begin
  create constraint trigger stemma_order_commit after insert on ${home.shared('stemma_commit')} deferrable initially deferred
  for each row execute function ${order}();
exception when duplicate_object then null;
end $stemma$;`,
    },
  ];
}

/**
 * Transactions do not wait for each other's commits, so one can become visible before another with a lower position.
 * Each therefore notes in `awaits` which others were committing when it took its position, and `settledPosition` keeps
 * readers behind it until those have ended. They show themselves by two advisory locks that nobody else asks for, whose
 * keys are the low halves of the commit's id and of the transaction's.
 */
function placeCommit(home: Home): Guard {
  return pinnedFunction(
    home,
    home.shared('stemma_place_commit'),
    { own_id: 'bigint' },
    sql`returns void language plpgsql ${BY_INDEX} as $stemma$
declare
  history oid := 'stemma_commit'::regclass;
  of_ids oid := 'stemma_commit_position'::regclass;
  of_xids oid := 'stemma_change'::regclass;
  own_xid bigint := pg_current_xact_id()::text;
  placed stemma_commit;
begin
  perform pg_advisory_xact_lock(of_ids::int, own_id::bit(32)::int), pg_advisory_xact_lock(of_xids::int, own_xid::bit(32)::int),
    set_config('stemma.placed_' || history, 'on', true);
  -- Times must rise with positions, so the two are taken under one lock. Undoing the block frees that lock at once.
  begin
    perform pg_advisory_xact_lock(history::int, 0);
    placed.position := nextval('stemma_commit_position');
    placed.at := clock_timestamp();
    raise sqlstate 'STEMM';
  exception when sqlstate 'STEMM' then null;
  end;
  update stemma_commit set position = placed.position, at = placed.at,
    reverts = nullif(current_setting('stemma.reverts_' || history, true), '')::bigint[],
    awaits = (
      select jsonb_object_agg(own_id + (other.id - own_id)::bit(32)::int, own_xid + (other.xid - own_xid)::bit(32)::int)
      from (
        select max(objid::bigint) filter (where classid = of_ids) as id, max(objid::bigint) filter (where classid = of_xids) as xid
        from pg_locks
        where locktype = 'advisory' and objsubid = 2 and classid in (of_ids, of_xids) and pid is distinct from pg_backend_pid()
          and database = (select oid from pg_database where datname = current_database())
        group by virtualtransaction
      ) other
      where other.id is not null and other.xid is not null)
  where id = own_id returning * into placed;
  if current_setting(${literal(REPORT_SETTING)}, true) = history::text then
    raise info using message = ${literal(COMMIT_NOTICE)},
      detail = json_build_object('id', concat_ws('-', own_id, placed.nonce), 'awaits', placed.awaits);
  end if;
end
$stemma$`,
  );
}

/**
 * A transaction can have its position before its last write: after SET CONSTRAINTS ALL IMMEDIATE, or as a replica,
 * where no deferred trigger can be relied on. It then takes a new one whenever another transaction may have passed it.
 */
function currentCommitFunction(home: Home): Guard {
  return pinnedFunction(
    home,
    home.shared('stemma_current_commit'),
    {},
    sql`returns bigint language plpgsql ${BY_INDEX} as $stemma$
declare
  -- One transaction can write to the histories of several schemas, so each has settings of its own.
  history oid := 'stemma_commit'::regclass;
  own_id bigint := nullif(current_setting('stemma.commit_' || history, true), '');
  is_replica boolean := ${IS_REPLICA};
begin
  -- Logical replication may undo all settings after each row. The time rules out a row that came from another cluster.
  if own_id is null and is_replica then
    own_id := (
      select commit_id from stemma_change h
      where xid = pg_current_xact_id() and (select at from stemma_commit where id = h.commit_id) >= transaction_timestamp()
      limit 1);
  end if;
  if own_id is null then
    insert into stemma_commit (actor) values (nullif(current_setting('stemma.actor', true), '')) returning id into own_id;
    perform set_config('stemma.commit_' || history, own_id::text, true);
    if is_replica then perform stemma_place_commit(own_id); end if;
  elsif is_replica or current_setting('stemma.placed_' || history, true) = 'on' then
    perform stemma_place_commit(own_id) from stemma_commit
    where id = own_id and position < (select last_value from stemma_commit_position);
  end if;
  return own_id;
end
$stemma$`,
  );
}
