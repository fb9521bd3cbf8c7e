import { StemmaError } from '../../../core/errors/stemma-error';
import type { Operation } from '../../../core/operation/operation';
import { sql, type Sql } from '../../../core/sql/sql';
import {
  COMMIT_ID,
  commitGone,
  commitSetting,
  currentCommitNumber,
  isCommit,
  prunedCommit,
} from '../commits/commit-id';

/** The commit that is to be undone. */
export interface RevertedCommit {
  id: string;
  number: string;
  position: string;
  /** The names under which its changes are stored. */
  sources: string[];
}

export async function findCommit(operation: Operation, id: string): Promise<RevertedCommit> {
  const { catalog } = operation;
  const [commit] = await operation.query<RevertedCommit>(sql`
    select ${COMMIT_ID} as id, c.id as number, c.position,
      array(select distinct source from ${catalog.shared('stemma_change')} where commit_id = c.id) as sources
    from ${catalog.shared('stemma_commit')} c where ${isCommit(id)} and c.id is distinct from ${prunedCommit(catalog)}`);
  if (!commit) throw commitGone(id);
  return commit;
}

/**
 * The numbers of the later commits that do not stand in the way: each one that was reverted, and the revert with it.
 * A revert that was itself reverted has no effect, so they are gone through from the newest.
 */
export async function cancelledSince(operation: Operation, commit: RevertedCommit): Promise<string[]> {
  const { catalog } = operation;
  const commits = catalog.shared('stemma_commit');
  const reverts = await operation.query<{ id: string; number: string; targets: string[]; later: string[] }>(sql`
    select ${COMMIT_ID} as id, c.id as number, c.reverts as targets,
      array(select id from ${commits} where id = any(c.reverts) and position > ${commit.position}) as later
    from (
      select id, nonce, reverts, position from ${commits} where reverts is not null and position > ${commit.position}
      union all
      select id, nonce, ${pendingReverts(operation)}, null from ${commits} where id = ${currentCommitNumber(catalog)}
    ) c
    where c.reverts is not null order by c.position desc nulls first`);
  const cancelled = new Set<string>();
  for (const { id, number, targets, later } of reverts) {
    if (cancelled.has(number)) continue;
    if (targets.includes(commit.number)) {
      throw new StemmaError('VERSION_CONFLICT', `The commit ${commit.id} was already reverted, by ${id}.`, {
        commit: id,
      });
    }
    for (const target of later) cancelled.add(target);
    if (later.length === targets.length) cancelled.add(number);
  }
  return [...cancelled];
}

/** Notes what the open transaction reverts. The trigger that ends its commit stores the note. */
export async function noteRevert(operation: Operation, commit: RevertedCommit): Promise<void> {
  const setting = commitSetting(operation.catalog, 'reverts');
  await operation.rows(
    sql`select set_config(${setting}, (${pendingReverts(operation)} || ${commit.number}::bigint)::text, true)`,
  );
}

function pendingReverts({ catalog }: Operation): Sql {
  return sql`nullif(current_setting(${commitSetting(catalog, 'reverts')}, true), '')::bigint[]`;
}
