import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../graph/catalog';
import { type KeyRange, type List, type ListSource } from '../../graph/paging/list';
import { allOf, literal } from '../../graph/sql';
import type { Table } from '../../graph/table';
import type { View } from '../../graph/view';
import { CHANGE_CURSOR, changeColumns, readChange } from './read-change';
import { sourcesOf, valueIn, type HistorySource } from './source';

/** Whose changes a field may show. */
export interface Audience {
  catalog: Catalog;
  /** The roles that guard the field. Sources with other roles are left out. */
  roles?: unknown[];
  /** Keeps to changes that touch this entity. */
  of?: Table;
}

/** The largest bigint: a key that no change or commit comes after. */
export const AFTER_ALL = '9223372036854775807';
export const CHANGE_KEY_TYPES = ['bigint', 'bigint'];
export const CHANGE_KEYS = ['c.position', 'h.id'];

export function touches(plainId: string): string {
  return `(h.node = ${plainId} or h.related_a = ${plainId} or h.related_b = ${plainId})`;
}

/** A condition on the change `h`, and its versions without those that a filter hides. */
export function visibility(
  { catalog, roles, of }: Audience,
  view: View,
): { where: string; before: string; after: string } {
  const sources = [...sourcesOf(catalog).values()].filter(
    (source) => !source.roles || isDeepStrictEqual(source.roles, roles),
  );
  const filtered = sources.filter((source) => versionShows(source, view, 'h.before'));
  const version = (json: string): string => {
    const cases = filtered.map(
      (source) => `when ${literal(source.name)} then case when ${versionShows(source, view, json)} then ${json} end`,
    );
    return cases.length > 0 ? `(case h.source ${cases.join(' ')} else ${json} end)` : json;
  };
  const [before, after] = [version('h.before'), version('h.after')];
  const ofType =
    of &&
    ['node', 'related_a', 'related_b'].map((end) => `starts_with(h.${end}, ${literal(`${of.name}:`)})`).join(' or ');
  const where = allOf(
    `h.source = any(array[${sources.map(({ name }) => literal(name)).join(', ')}]::text[])`,
    ofType && `(${ofType})`,
    filtered.length > 0 && `coalesce(${before}, ${after}) is not null`,
  );
  return { where, before, after };
}

function versionShows({ table, ends }: HistorySource, view: View, json: string): string | undefined {
  const conditions = ends.map(([column, end]) => {
    const shows = view.shows(end, `${valueIn(json, column)}::${end.id.type}`);
    return shows && `(${valueIn(json, column)} is null or ${shows})`;
  });
  const present = [view.showsVersion(table, json), ...conditions].filter(Boolean);
  return present.length > 0 ? allOf(...present) : undefined;
}

export function changeList(catalog: Catalog, source: List['source']): List {
  return {
    name: CHANGE_CURSOR,
    keyTypes: CHANGE_KEY_TYPES,
    node: (_columns, offset) => (row) => readChange(catalog, row.slice(offset)),
    source,
  };
}

/** Keeps the change `h` to the commit `c`, and starts at the cursor, so that a page of a huge import reads only that page. */
export function withinCommit({ after, before }: KeyRange): string {
  return allOf(
    'h.commit_id = c.id',
    after && `h.id >= case when c.position = ${after[0]} then ${after[1]} else 0 end`,
    before && `h.id <= case when c.position = ${before[0]} then ${before[1]} else ${AFTER_ALL} end`,
    after && `c.position >= ${after[0]}`,
    before && `c.position <= ${before[0]}`,
  );
}

/** The changes of commit after commit. */
export function inCommitOrder(range: KeyRange): { each: string; where: string } {
  const { after, before } = range;
  const commits = allOf(after && `position >= ${after[0]}`, before && `position <= ${before[0]}`);
  return { each: `(select * from stemma_commit where ${commits}) c`, where: withinCommit(range) };
}

export function allChanges(audience: Audience): List {
  return changeList(audience.catalog, (context): ListSource => {
    const { where, before, after } = visibility(audience, context.view);
    const extras = changeColumns(before, after, 'null::text');
    return {
      narrow: inCommitOrder,
      leadingKey: 'c.position',
      branches: [{ from: 'stemma_change h', where, id: 'h.id', keys: CHANGE_KEYS, extras }],
    };
  });
}
