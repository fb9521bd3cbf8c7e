import type { Guard } from '../../core/engine/declaration';
import { sql } from '../../core/sql/sql';
import { pinnedFunction, type Home } from '../shared/guard';

/**
 * `stemma_note_unrecorded()` says that the transaction changed something that history does not describe. It leaves a
 * mark in `stemma_change` with the transaction's `xid`, no source and no commit, so no list shows it. Whoever asks what
 * recent transactions touched must then assume that it was anything.
 *
 * A mark says all that the older ones did, so it removes them. Its id is random because a subscriber's table also
 * receives the marks of its publisher.
 */
export function unrecordedWritesGuard(home: Home): Guard {
  return pinnedFunction(
    home,
    home.shared('stemma_note_unrecorded'),
    {},
    sql`returns void language plpgsql set enable_seqscan = off set jit = off as $stemma$
declare pruning text := current_setting('stemma.pruning', true);
begin
  if exists (select from stemma_change where commit_id = 0 and xid::text = pg_current_xact_id()::text) then return; end if;
  -- At a stricter level, two transactions that remove the same mark would conflict.
  if current_setting('transaction_isolation') = 'read committed' then
    perform set_config('stemma.pruning', 'on', true);
    delete from stemma_change
    where commit_id = 0 and id = any(array(select id from stemma_change where commit_id = 0 for update skip locked));
    perform set_config('stemma.pruning', coalesce(pruning, ''), true);
  end if;
  insert into stemma_change (commit_id, id, action, source, node) values (0, -1 - (random() * 9e18)::bigint, 'UNRECORDED', '', '*');
end
$stemma$`,
  );
}
