import { setTimeout as sleep } from 'node:timers/promises';
import type { ClientBase } from 'pg';
import type { Session, Statement } from './statement';

// A trigger gives a transaction its place in history during COMMIT, when no statement can ask for it any more. So the
// trigger says it in a notice, to the transactions that want to know.

export const REPORT_SETTING = 'stemma.report_commit';
export const COMMIT_NOTICE = 'stemma commit';

/** A transaction that takes longer than this to commit is not waited for. */
const PATIENCE_MS = 1000;

export interface CommitReport {
  /** As clients know the commit. */
  id: string;
  /** The transaction ids of the commits that were under way beside it, by their numbers. */
  awaits: Record<string, number> | null;
}

/** Asks for a report of the transaction's commit in the table of this name, if there is one that the role may name. */
export function askForReport(commits: string): Statement {
  return { text: `select set_config('${REPORT_SETTING}', to_regclass($1)::oid::text, true)`, values: [commits] };
}

/** Returns the function that stops listening. */
export function onCommitReport(client: ClientBase, listener: (report: CommitReport) => void): () => void {
  const onNotice = ({ message, detail }: { message?: string; detail?: string }): void => {
    if (message === COMMIT_NOTICE && detail) listener(JSON.parse(detail) as CommitReport);
  };
  client.on('notice', onNotice);
  return () => void client.off('notice', onNotice);
}

/**
 * History lists a commit once those that it awaits have ended. They began to commit before it did, so that is all but
 * always so by now. Making sure lets a client find its own commit in history as soon as it has the response.
 */
export async function untilSettled(session: Session, { awaits }: CommitReport): Promise<void> {
  if (!awaits) return;
  const statement = {
    text: 'select bool_and(pg_visible_in_snapshot(xid, pg_current_snapshot())) from unnest($1::xid8[]) xid',
    values: [`{${Object.values(awaits).join()}}`],
  };
  const deadline = performance.now() + PATIENCE_MS;
  for (let pauseMs = 1; performance.now() < deadline; pauseMs = Math.min(2 * pauseMs, 50)) {
    // The write stands even if this cannot be asked.
    const results = await session.send([statement]).catch(() => undefined);
    if (results?.[0].rows[0][0] !== 'f') return;
    await sleep(pauseMs);
  }
}
