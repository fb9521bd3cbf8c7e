import type { Operation } from '../operation/operation';
import { settledPosition } from '../sql/settled-position';
import { sql } from '../sql/sql';
import type { Model, Problem } from './declaration';

/** The action of the mark that pruning leaves. It has no source, so no list shows it. */
const PRUNED = sql`'PRUNED'`;

/** The action of the changes that only keep a root's position. No list shows them, so they are not counted either. */
const ROOT_ROW = sql`'ROOT_ROW'`;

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

/**
 * Removes whole commits from the start of history, so that what remains has no holes. The last change that goes leaves
 * an empty mark under its own cursor: a reader who is there has missed nothing, and one who is earlier has.
 */
export function pruneHistory(operation: Operation, before: Date): Promise<number> {
  return operation.write(async () => {
    await operation.query(ALLOW_SCANS);
    await operation.query(sql`select set_config('stemma.pruning', 'on', true)`);
    const [commits, changes] = ['stemma_commit', 'stemma_change'].map((name) => operation.catalog.shared(name));
    const [{ count, commit, change, listed }] = await operation.rows(sql`
      with old as (
        select id, position from ${commits}
        where position < all (select min(position) from ${commits} where at >= ${before}::timestamptz having count(*) > 0)
          and position <= ${settledPosition(commits)}
      ), last as (
        select id from old order by position desc limit 1
      ), removed_commits as (
        delete from ${commits} where id in (select id from old except select id from last)
      ), removed as (
        delete from ${changes} where commit_id in (select id from old) returning commit_id, id, action
      )
      select count(*) filter (where action not in (${PRUNED}, ${ROOT_ROW})) as count, (select id from last) as commit,
        max(id) filter (where commit_id = (select id from last)) as change,
        max(id) filter (where commit_id = (select id from last) and action not in (${PRUNED}, ${ROOT_ROW})) as listed
      from removed`);
    // A subscription's cursor moves past root rows, while a client's stays at the last change that it was shown.
    for (const id of new Set([change, listed].filter((last) => last !== null))) {
      await operation.query(sql`
        insert into ${changes} (commit_id, id, action, source, node) values (${commit}, ${id}, ${PRUNED}, '', '')`);
    }
    return Number(count);
  });
}
