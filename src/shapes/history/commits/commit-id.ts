import { quoted, StemmaError } from '../../../core/errors/stemma-error';
import type { Catalog } from '../../../core/metadata/catalog';
import type { RowReader } from '../../../core/sql/row-reader';
import { hidden, literal, sql, type Sql } from '../../../core/sql/sql';

/** The id by which clients know the commit `c`: its number, and its nonce if it has one. */
export const COMMIT_ID = sql`concat_ws('-', c.id, c.nonce)`;

/** A condition that the commit `c` has this id. */
export function isCommit(id: string): Sql {
  const number = /^(\d{1,18})(-[0-9a-f]{6})?$/.exec(id)?.[1];
  if (number === undefined) throw new StemmaError('NOT_FOUND', `No commit has ever had the id ${quoted(id)}.`);
  return sql`c.id = ${hidden(number, 'bigint')} and ${COMMIT_ID} = ${hidden(id, 'text')}`;
}

export function commitGone(id: string): StemmaError {
  return new StemmaError(
    'HISTORY_GONE',
    `History has no commit ${id}. It was pruned or lost in a restore, or the id is mistyped.`,
  );
}

/** The number of the last commit that was pruned. Its row stays, with a mark that names no record. */
export function prunedCommit(catalog: Catalog): Sql {
  return sql`(select max(commit_id) from ${catalog.shared('stemma_change')} where node = '')`;
}

/** The name of a setting in which the open transaction keeps a fact about its commit. Each history has its own. */
export function commitSetting(catalog: Catalog, fact: 'commit' | 'reverts'): Sql {
  return sql`${literal(`stemma.${fact}_`)} || ${literal(catalog.shared('stemma_commit').script())}::regclass::oid`;
}

/** The number of the open transaction's commit, or null while it has changed nothing. */
export function currentCommitNumber(catalog: Catalog): Sql {
  return sql`(select nullif(current_setting(${commitSetting(catalog, 'commit')}, true), '')::bigint)`;
}

export async function currentCommit(reader: RowReader, catalog: Catalog): Promise<string | undefined> {
  const rows = await reader.rows<{ id: string }>(
    sql`select ${COMMIT_ID} as id from ${catalog.shared('stemma_commit')} c where c.id = ${currentCommitNumber(catalog)}`,
  );
  return rows.at(0)?.id;
}
