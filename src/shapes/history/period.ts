import type { Catalog } from '../../core/metadata/catalog';
import { settledPosition } from '../../core/sql/settled-position';
import { hidden, sql, type Sql } from '../../core/sql/sql';
import type { View } from '../../core/sql/view';

/** The times that a list of changes keeps to, both included. */
export interface Period {
  since?: Date | null;
  until?: Date | null;
}

/** Conditions that the commit with this position is settled, lies in the period, and had been made at the view's moment. */
export function inPeriod(catalog: Catalog, view: View, { since, until }: Period, position: Sql): Sql[] {
  const positionOf = (commit: Sql): Sql =>
    sql`(select position from ${catalog.shared('stemma_commit')} where ${commit} limit 1)`;
  const start = since && positionOf(sql`at >= ${hidden(since, 'timestamptz')} order by at, position`);
  const end =
    until &&
    positionOf(sql`at < ${hidden(until, 'timestamptz')} + interval '1 millisecond' order by at desc, position desc`);
  return [
    sql`${position} <= (select ${settledPosition(catalog.shared('stemma_commit'))})`,
    start && sql`${position} >= ${start}`,
    end && sql`${position} <= ${end}`,
    view.past && sql`${position} <= ${hidden(view.past.position, 'bigint')}`,
  ].filter((condition) => !!condition);
}
