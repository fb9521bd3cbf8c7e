import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../core/metadata/catalog';
import type { Table } from '../../core/metadata/table';
import { allOf, anyOf, join, literal, sql, TRUE, type Sql } from '../../core/sql/sql';
import type { View } from '../../core/sql/view';
import { missing } from '../shared/find-problems';
import { plainId, sourcesOf, valueIn, type HistorySource } from './history-source';

/** Whose changes a field may show. */
export interface Audience {
  catalog: Catalog;
  /** The roles that guard the field. Sources with other roles are left out. */
  roles?: unknown[];
  /** Keeps to changes that touch this entity. */
  of?: Table;
}

/** What a caller may see of the change `h`. */
export interface VisibleChanges {
  /** A condition that the change is listed. */
  where: Sql;
  /** Its versions, each null if it is hidden. */
  before: Sql;
  after: Sql;
}

const [OLD, NEW] = [sql`h.before`, sql`h.after`];

/**
 * A version is shown if it would pass the caller's filters and policies, and its row is not hidden today. With
 * `departures`, the change that hid a row is listed without its values, so that a client can drop what it holds.
 * Where the changes of one record are read, a version that is shown must name that `viewpoint`.
 */
export function visibleChanges(
  { catalog, roles, of }: Audience,
  view: View,
  departures: boolean,
  viewpoint?: Sql,
): VisibleChanges {
  const sources = [...sourcesOf(catalog).values()].filter(
    (source) => !source.roles || isDeepStrictEqual(source.roles, roles),
  );
  const passes = (source: HistorySource, json: Sql): Sql | undefined => wouldBeVisible(catalog, source, view, json);
  const filtered = sources.filter((source) => passes(source, OLD));
  const bySource = (value: (source: HistorySource) => Sql, otherwise: Sql): Sql => {
    const cases = filtered.map((source) => sql`when ${literal(source.name)} then ${value(source)}`);
    return cases.length > 0 ? sql`(case h.source ${join(cases, ' ')} else ${otherwise} end)` : otherwise;
  };
  const shows = (source: HistorySource, json: Sql): Sql =>
    allOf(passes(source, json), isNotHidden(catalog, source, view, json));
  const version = (json: Sql): Sql =>
    bySource((source) => sql`case when ${shows(source, json)} then ${json} end`, json);
  const names = ({ ends }: HistorySource, json: Sql): Sql | undefined => {
    const records = [sql`h.node`, ...ends.map(([column, end]) => plainId(end, valueIn(json, column)))];
    return viewpoint && sql`${viewpoint} in (${join(records)})`;
  };
  const hasLeft = (source: HistorySource): Sql =>
    sql`${passes(source, OLD)} and ${NEW} is not null and not (${passes(source, NEW)})`;
  const isListed = (source: HistorySource): Sql =>
    anyOf(
      allOf(names(source, NEW), shows(source, NEW)),
      allOf(names(source, OLD), anyOf(shows(source, OLD), departures && hasLeft(source))),
    );
  const prefix = of && literal(`${of.name}:`);
  const where = allOf(
    sql`h.source = any(array[${join(sources.map(({ name }) => literal(name)))}]::text[])`,
    prefix &&
      sql`(starts_with(h.node, ${prefix}) or starts_with(h.related_a, ${prefix}) or starts_with(h.related_b, ${prefix}))`,
    filtered.length > 0 && bySource(isListed, TRUE),
  );
  return { where, before: version(OLD), after: version(NEW) };
}

/** A condition that this version would be visible, and so are the records that it links. Unset if nothing is hidden. */
function wouldBeVisible(catalog: Catalog, { table, ends }: HistorySource, view: View, json: Sql): Sql | undefined {
  const conditions = ends.map(([column, end]) => {
    const id = sql`${valueIn(json, column)}::${end.id.sqlType}`;
    const shows = view.shows(end, id);
    // A parent column is part of the child's own row, which speaks for itself once that parent has been deleted.
    const wasDeleted = (): Sql =>
      allOf(missing(end, id), lastSeenVisible(catalog, end, view, plainId(end, valueIn(json, column))));
    return shows && anyOf(sql`${id} is null`, shows, end === table && wasDeleted());
  });
  const all = [view.showsVersion(table, json), ...conditions];
  return all.some(Boolean) ? allOf(sql`${json} is not null`, ...all) : undefined;
}

/** A condition that the row of this version is visible today, or was deleted while it was visible. */
function isNotHidden(catalog: Catalog, { table, isOwnNode }: HistorySource, view: View, json: Sql): Sql | undefined {
  if (!view.hides(table)) return undefined;
  const isRow = allOf(
    ...table.primary.map((column) => sql`${column.of('today')} = ${valueIn(json, column)}::${column.sqlType}`),
  );
  return anyOf(
    sql`exists (select from ${view.from(table)} today where ${isRow})`,
    allOf(
      sql`not exists (select from ${table.sql} today where ${isRow})`,
      isOwnNode && lastSeenVisible(catalog, table, view, sql`h.node`),
    ),
  );
}

/**
 * A condition that the last version of a record that history holds, if it holds any, would be visible. Row-level
 * security makes a hidden row look like a deleted one, and this tells them apart.
 */
function lastSeenVisible(catalog: Catalog, table: Table, view: View, node: Sql): Sql {
  const sources = [...sourcesOf(catalog).values()].filter((source) => source.table === table && source.isOwnNode);
  return sql`coalesce((
    select ${view.showsVersion(table, sql`last.version`)} from (
      select coalesce(later.after, later.before) as version from ${catalog.shared('stemma_change')} later
      where later.node = ${node} and later.source = any(array[${join(sources.map(({ name }) => literal(name)))}]::text[])
      order by later.commit_id desc, later.id desc limit 1
    ) last), true)`;
}
