import type { KeyRange, List } from '../../core/lists/list';
import type { Catalog } from '../../core/metadata/catalog';
import { allOf, raw, sql, type Sql } from '../../core/sql/sql';
import { inPeriod, type Period } from './period';
import { CHANGE_CURSOR, CHANGE_CURSOR_TYPES, changeColumns, readChange } from './read-change';
import { visibleChanges, type Audience } from './visible-changes';

/** The largest bigint: a sort key that no change or commit comes after. */
export const AFTER_ALL = '9223372036854775807';
/** Changes are in the order of their commits `c`, and then of their own ids. */
export const CHANGE_SORT_KEYS = [sql`c.position`, sql`h.id`];

/** A condition that the change `h` is one of this record or of its links. */
export function touches(record: Sql): Sql {
  return sql`(h.node = ${record} or h.related_a = ${record} or h.related_b = ${record})`;
}

export function changeList(catalog: Catalog, entries: List['entries']): List {
  return {
    name: CHANGE_CURSOR,
    sortKeyTypes: CHANGE_CURSOR_TYPES,
    node: (_columns, offset) => (row) => readChange(catalog, row.slice(offset)),
    entries,
  };
}

/** Keeps the change `h` to the commit `c`, and starts at the cursor, so that a page of a huge import reads only that page. */
export function withinCommit({ after, before }: KeyRange): Sql {
  return allOf(
    sql`h.commit_id = c.id`,
    after && sql`c.position >= ${after[0]} and h.id >= case when c.position = ${after[0]} then ${after[1]} else 0 end`,
    before &&
      sql`c.position <= ${before[0]} and h.id <= case when c.position = ${before[0]} then ${before[1]} else ${raw(AFTER_ALL)} end`,
  );
}

/** The changes of commit after commit. */
export function inCommitOrder(catalog: Catalog, range: KeyRange, bounds: Sql[] = []): { each: Sql; where: Sql } {
  const { after, before } = range;
  const inRange = allOf(after && sql`position >= ${after[0]}`, before && sql`position <= ${before[0]}`, ...bounds);
  return {
    each: sql`(select * from ${catalog.shared('stemma_commit')} where ${inRange}) c`,
    where: withinCommit(range),
  };
}

export function allChanges(audience: Audience, period: Period = {}): List {
  const { catalog } = audience;
  return changeList(catalog, ({ view }) => {
    const { where, before, after } = visibleChanges(audience, view.at(undefined), true);
    const from = sql`${catalog.shared('stemma_change')} h`;
    const extras = changeColumns(before, after, sql`null::text`);
    return {
      narrow: (range) => inCommitOrder(catalog, range, inPeriod(catalog, view, period, sql`position`)),
      leadingKey: CHANGE_SORT_KEYS[0],
      branches: [{ from, where, id: sql`h.id`, sortKeys: CHANGE_SORT_KEYS, extras }],
    };
  });
}
