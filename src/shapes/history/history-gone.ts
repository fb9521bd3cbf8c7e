import type { GraphQLResolveInfo } from 'graphql';
import { StemmaError } from '../../core/errors/stemma-error';
import { decodeCursor } from '../../core/lists/cursor';
import type { List } from '../../core/lists/list';
import { loadPage } from '../../core/loaders/load-field';
import type { Catalog } from '../../core/metadata/catalog';
import type { Operation } from '../../core/operation/operation';
import type { Connection, PageArgs } from '../../core/schema/connection';
import { allOf, hidden, sql, type Sql } from '../../core/sql/sql';
import type { Change } from './change';
import { CHANGE_CURSOR, CHANGE_CURSOR_TYPES } from './read-change';

// A reader that follows a cursor must miss nothing. Once the change that a cursor points at has been pruned, or a
// restore has put another history in its place, nobody can tell what came after it.

export function historyGone(): StemmaError {
  return new StemmaError(
    'HISTORY_GONE',
    'The history at this cursor was pruned or replaced by a restore, so changes may have been missed. ' +
      'Read the data anew, and continue without the cursor.',
  );
}

/** When the commit at this position was made, or null if it is gone. With `changeId`, it must hold that change. */
export function commitTime(catalog: Catalog, position: Sql, changeId?: Sql): Sql {
  const holdsChange =
    changeId &&
    sql`exists (select from ${catalog.shared('stemma_change')} h where h.commit_id = c.id and h.id = ${changeId})`;
  return sql`(
    select extract(epoch from c.at)::text from ${catalog.shared('stemma_commit')} c
    where ${allOf(sql`c.position = ${position}`, holdsChange)})`;
}

/** The time of the commit that a client's cursor points at. Fails if that part of history is gone. */
export async function requireCursor(operation: Operation, cursor: string): Promise<string> {
  const [position, id] = decodeCursor(cursor, CHANGE_CURSOR, CHANGE_CURSOR_TYPES).map((key) => hidden(key, 'bigint'));
  const [{ time }] = await operation.rows(sql`select ${commitTime(operation.catalog, position, id)} as time`);
  if (time === null) throw historyGone();
  return time;
}

/** A page of a list of changes. */
export function loadChanges(
  operation: Operation,
  info: GraphQLResolveInfo,
  ownerId: string | undefined,
  args: PageArgs,
  makeList: () => List,
): Promise<Connection<Change>> {
  return loadPage(operation, info, ownerId, args, async () => {
    if (args.after == null) return makeList();
    // This refuses a schema without guards, before a missing table can.
    await operation.view();
    await requireCursor(operation, args.after);
    return makeList();
  });
}
