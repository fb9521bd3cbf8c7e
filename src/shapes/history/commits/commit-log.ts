import { splitId } from '../../../core/metadata/global-id';
import type { Operation } from '../../../core/operation/operation';
import { allOf, hidden, sql } from '../../../core/sql/sql';
import { sourcesOf } from '../history-source';
import { COMMIT_ID, isCommit } from './commit-id';

/** A commit, with its changes counted. */
export interface LoggedCommit {
  id: string;
  at: Date;
  actor: string | null;
  /** The commits that it undid, as far as they are still in history. */
  reverts: string[];
  /** `what` is a type of record, or the name of some links. */
  counts: { what: string; action: string; count: number }[];
}

/** The latest commits, newest first. It counts every change, whatever the caller's filters. */
export async function readCommitLog(
  operation: Operation,
  { limit, since, commit }: { limit: number; since?: Date; commit?: string },
): Promise<LoggedCommit[]> {
  const { catalog } = operation;
  const [commits, changes] = [catalog.shared('stemma_commit'), catalog.shared('stemma_change')];
  const sources = sourcesOf(catalog);
  type Counted = { source: string; node: string; action: string; count: number };
  const rows = await operation.query<Omit<LoggedCommit, 'counts'> & { counts: Counted[] }>(sql`
    select ${COMMIT_ID} as id, c.at, c.actor, counted.counts,
      array(select ${COMMIT_ID} from unnest(c.reverts) undone(id) join ${commits} c using (id)) as reverts
    from ${commits} c
    cross join lateral (
      select json_agg(kinds order by first) as counts from (
        select source, action, min(node) as node, count(*), min(id) as first from ${changes}
        where commit_id = c.id and source = any(${hidden([...sources.keys()], 'text[]')}::text[]) group by source, action
      ) kinds
    ) counted
    where ${allOf(sql`counted.counts is not null`, since && sql`c.at >= ${since}::timestamptz`, commit !== undefined && isCommit(commit))}
    order by c.position desc limit ${limit}`);
  const describe = ({ source, node, action, count }: Counted): LoggedCommit['counts'][number] => {
    const isLink = sources.get(source)!.isLink && !['CREATED', 'DELETED'].includes(action);
    return { what: isLink ? source : splitId(node)!.type, action, count };
  };
  return rows.map((row) => ({ ...row, counts: row.counts.map(describe) }));
}
