import type { Model, Problem } from './model';
import type { Operation } from './operation';
import { sql } from './sql';

/** Checks read whole tables, unlike everything else. */
const ALLOW_SCANS = sql`select set_config('enable_seqscan', 'on', true)`;

/** Each check is one statement, so writes that run meanwhile cannot make it see a half-done state. */
export function checkData(operation: Operation, model: Model): Promise<Problem[]> {
  return operation.write(async () => {
    await operation.query(ALLOW_SCANS);
    const problems: Problem[][] = [];
    for (const declaration of model.declarations) problems.push(await declaration.check(operation));
    return [...problems.flat(), ...((await model.check?.(operation)) ?? [])];
  });
}

/** Removes whole commits from the start of history, so that what remains has no holes. */
export function pruneHistory(operation: Operation, before: Date): Promise<number> {
  return operation.write(async () => {
    await operation.query(ALLOW_SCANS);
    await operation.query(sql`select set_config('stemma.pruning', 'on', true)`);
    const [{ count }] = await operation.query<{ count: string }>(sql`
      with commits as (
        delete from stemma_commit
        where position < all (select min(position) from stemma_commit where at >= ${before}::timestamptz having count(*) > 0)
        returning id
      ), changes as (delete from stemma_change where commit_id in (select id from commits) returning 1)
      select count(*) from changes`);
    return Number(count);
  });
}
