import { literal, sql, type Sql } from './sql';

/** A condition that these commits are another database's, and arrive here by logical replication. */
export function isSubscribed(commits: Sql): Sql {
  return sql`exists (select from pg_subscription_rel where srrelid = ${literal(commits.script())}::regclass)`;
}

/**
 * The highest position in the table `commits` below which no commit can still appear, or 0. A reader who stays at or
 * below it, and goes on from there later, misses nothing. It depends on the statement's snapshot alone, so it needs no
 * lock and no write.
 *
 * A commit is settled once all that it `awaits` have ended. Those that succeeded are visible. One that failed is known
 * by its transaction id, or else stops mattering with the next commit, which no longer awaits it. A standby's snapshot
 * does not list running transactions, so there only its lower bound tells.
 *
 * The first release's commits take turns, and lack the column. Reading it through JSON serves both.
 */
export function settledPosition(commits: Sql): Sql {
  return sql`coalesce((
    select newest.position from ${commits} newest
    where not exists (
      select from jsonb_each_text(nullif(to_jsonb(newest.*) -> 'awaits', 'null')) awaited(id, xid)
      where not exists (select from ${commits} ended where ended.id = awaited.id::bigint offset 0)
        and case
          when ${isSubscribed(commits)} then true
          when pg_is_in_recovery() then awaited.xid::xid8 >= pg_snapshot_xmin(pg_current_snapshot())
          else not pg_visible_in_snapshot(awaited.xid::xid8, pg_current_snapshot())
        end
      offset 0)
    order by newest.position desc limit 1), 0)`;
}
