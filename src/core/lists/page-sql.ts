import type { Column } from '../metadata/column';
import { Table } from '../metadata/table';
import { totalsOf } from '../questions/stats';
import { Sets } from '../questions/where';
import { beyond, bindCursor, orderBy, type CursorValues } from '../sql/sort-keys';
import { allOf, hidden, join, literal, NOTHING, NULL, raw, sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';
import { FEW_MATCHES, FOUND_ALL, foundSql, matchesSql } from './found-by-name';
import { OWNER, type Branch, type Entries, type KeyRange, type List, type PageExtent } from './list';
import { GROUP_SIZE } from './owner-groups';
import type { Window } from './window';

/** What to fetch of each list. */
export interface PageRequest {
  window: Window;
  /** Rows for each owner. */
  rows: number;
  columns: Column[];
  sortKeys: boolean;
  extras: boolean;
  total: boolean;
  /** For each total to work out, the number that the record `r` adds. */
  stats: Sql[];
  /** Whether to look for entries up to `after`, and from `before` on. */
  earlier: boolean;
  later: boolean;
}

/** One owner's page as a subquery, and where its columns stand. Rows are read by offset here, for speed. */
export interface PageSql {
  sql: Sql;
  /** Whether it starts with the count, `earlier`, `later` and the totals, and has a row even when the page is empty. */
  summary: boolean;
  sortKeysAt: number;
  extrasAt: number;
  recordAt: number;
  /** Where the count comes from the size of the owner's group: a query for that. */
  groupSize?: Sql;
}

/** The names `prefix_0`, `prefix_1` and so on, one for each value. */
const names = (prefix: string, values: unknown[] = []): Sql[] => values.map((_, index) => raw(`${prefix}_${index}`));
const named = (prefix: string, values: Sql[] = []): Sql[] =>
  values.map((value, index) => sql`${value} as ${raw(`${prefix}_${index}`)}`);

const DISTINCT = raw('distinct ');

/** Puts a list's entries, a window and a selection together. The page is cut here, per owner, inside PostgreSQL. */
export class PageBuilder {
  private readonly table: Table | undefined;
  private readonly entries: Entries;
  private readonly branches: Branch[];
  /** The same entries in the list's own order, which is enough to count them. */
  private readonly unordered: Branch[];
  private readonly range: { after?: CursorValues; before?: CursorValues };
  private readonly sets: Sets;
  /** The `where` as a condition on `r`. */
  private readonly matches: Sql | undefined;
  private readonly found: Sql | undefined;
  private readonly limit: Sql;
  private readonly distinct: Sql;
  /** Whether the page takes the list's first entries in its own order, and nothing needs the rest of it. */
  private readonly readsFromStart: boolean;

  constructor(
    list: List,
    private readonly request: PageRequest,
    private readonly view: View,
  ) {
    const { window, rows, total, stats } = request;
    const table = (this.table = list.node instanceof Table ? list.node : undefined);
    this.limit = rows === 1 ? literal(1) : hidden(rows, 'bigint');
    this.sets = new Sets(view);
    this.readsFromStart = !window.recordKeys && !window.backward && !total && stats.length === 0;
    const { sql: matches, candidates } = window.where?.condition(this.sets) ?? {};
    const searchesName = !!window.where?.narrowsByName && table!.primary.length === 1;
    this.found = searchesName ? foundSql(table!, view, matches!) : undefined;
    this.matches = matches;
    this.entries = list.entries({
      view,
      sets: this.sets,
      matches,
      candidates: searchesName ? undefined : candidates,
      searchesName,
      readsAll: !this.readsFromStart,
      firstRows: this.readsFromStart && !matches && !window.after && !window.before ? this.limit : undefined,
    });
    this.distinct = this.entries.distinct ? DISTINCT : NOTHING;
    const bind = (values?: (string | null)[]): CursorValues | undefined => {
      const bound = values && bindCursor(window.sortKeys, values);
      return bound && !window.recordKeys && this.entries.rebase ? this.entries.rebase(bound as Sql[]) : bound;
    };
    this.range = { after: bind(window.after), before: bind(window.before) };
    this.unordered = this.entries.branches.map((branch) =>
      matches && !this.entries.filtered ? this.matching(branch, matches) : branch,
    );
    this.branches = this.unordered.map((branch) => this.inOrder(branch, !!list.ownerType));
  }

  /** `byGroup` takes the count from the size of the owner's group. */
  build(byGroup = false): PageSql {
    const { total, stats, earlier, later, sortKeys, extras } = this.request;
    const streams = this.entries.streamed && this.readsFromStart;
    const [first] = this.branches;
    const sortKeyNames = sortKeys ? names('entry.sort', first.sortKeys) : [];
    const extraNames = extras ? names('entry.extra', first.extras) : [];
    const ctes = [...this.sets.ctes, this.found, ...(this.entries.with ?? []), streams && this.hits()].filter(Boolean);
    const summary = total || earlier || later || stats.length > 0;
    const rows = this.withRecords(streams ? this.streamedPage() : undefined, [...sortKeyNames, ...extraNames]);
    const withCtes = (query: Sql): Sql => (ctes.length > 0 ? sql`with recursive ${join(ctes)} ${query}` : query);
    const counted = total ? sql`(select count(*) from (${this.idsIn({})}) counted)` : NULL;
    const groupSize = total && byGroup ? withCtes(sql`select ${counted} + ${this.ownerCounts()}`) : undefined;
    const page = summary
      ? this.withSummary(rows, groupSize ? sql`${GROUP_SIZE} - ${this.ownerCounts()}` : counted)
      : rows;
    const sortKeysAt = summary ? 3 + stats.length : 0;
    return {
      sql: withCtes(page),
      groupSize,
      summary,
      sortKeysAt,
      extrasAt: sortKeysAt + sortKeyNames.length,
      recordAt: sortKeysAt + sortKeyNames.length + extraNames.length,
    };
  }

  /** 1 if the owner itself passes the `where`, and otherwise 0. */
  private ownerCounts(): Sql {
    const { table, view, matches } = this;
    return matches ? sql`((${matchesSql(table!, view, matches, OWNER)}) is true)::int` : literal(1);
  }

  private withSummary(rows: Sql, total: Sql): Sql {
    const { earlier, later, stats } = this.request;
    const { after, before } = this.range;
    const columns = [
      sql`${total} as total`,
      sql`${earlier ? sql`exists (${this.idsIn({ before: after })})` : NULL} as earlier`,
      sql`${later ? sql`exists (${this.idsIn({ after: before })})` : NULL} as later`,
      ...named(
        'stats',
        stats.map((value) => this.totals(value)),
      ),
    ];
    return sql`
      select summary.*, entry.* from (select ${join(columns)} offset 0) summary
      left join (${rows} offset 0) entry on true`;
  }

  /** The totals of a value over the whole list. No list that has totals repeats a record. */
  private totals(value: Sql): Sql {
    const table = this.table!;
    const valueOf = ({ hasRecord, id }: Branch): Sql =>
      hasRecord ? value : sql`(select ${value} from ${this.view.from(table)} r where r.${table.id.sql} = ${id})`;
    return sql`(select ${totalsOf(sql`value`)} from (${this.idsIn({}, valueOf)}) totalled)`;
  }

  /** A short list tests its own records. A long one is cheaper to hold against the matches from the name index. */
  private matching(branch: Branch, matches: Sql): Branch {
    const isLong = sql`exists (select from ${branch.from} where ${allOf(branch.where)} offset ${FEW_MATCHES})`;
    const useFound = this.found && sql`${isLong} and ${FOUND_ALL}`;
    const passes = branch.hasRecord ? matches : matchesSql(this.table!, this.view, matches, branch.id, useFound);
    return { ...branch, where: allOf(branch.where, passes) };
  }

  /**
   * An order by the records' values needs their table before the page is cut. OFFSET 0 makes PostgreSQL start from the
   * list. It would otherwise follow the index on all names, and test record after record for being in the list. A list
   * in the records' own table is left to an index such as one on parent and score, where there can be one.
   */
  private inOrder(branch: Branch, isOwned: boolean): Branch {
    const { recordKeys, hasOwnKeys } = this.request.window;
    if (!recordKeys) return branch;
    const table = this.table!;
    let { from, where } = branch;
    if (!branch.hasRecord) {
      from = sql`${from} cross join lateral (
        select * from ${this.view.from(table)} r where r.${table.id.sql} = ${branch.id} offset 0) r`;
    } else if (isOwned && recordKeys[0].column && recordKeys[0].column === table.traits.name) {
      [from, where] = [sql`(select * from ${from} where ${allOf(where)} offset 0) r`, undefined];
    }
    const sortKeys = [...recordKeys.map(({ value }) => value), ...(hasOwnKeys ? branch.sortKeys : [])];
    return { ...branch, from, where, sortKeys, hasRecord: true };
  }

  /** Adds the records' columns. They are looked up after the cut, unless the page reads their table anyway. */
  private withRecords(streamed: Sql | undefined, leading: Sql[]): Sql {
    const { table, branches, entries } = this;
    const columns = named(
      'column',
      this.request.columns.map((column) => column.of('r')),
    );
    const direct = !streamed && branches.every((branch) => branch.hasRecord) && !entries.each && !entries.distinct;
    const page = streamed ?? this.page(direct ? columns : []);
    if (direct && table)
      return sql`select ${join([...leading, ...names('entry.column', columns)])} from (${page}) entry`;
    if (!table || columns.length === 1)
      return sql`select ${join([...leading, sql`entry.id as column_0`])} from (${page}) entry`;
    return sql`
      select ${join([...leading, sql`r.*`])} from (${page}) entry
      cross join lateral (
        select ${join(columns)} from ${this.view.from(table)} r where r.${table.id.sql} = entry.id offset 0
      ) r`;
  }

  private page(columns: Sql[]): Sql {
    const { limit } = this;
    const { each, where } = this.narrowed(this.range, { rows: limit, backward: this.request.window.backward });
    const cuts = this.branches.map(
      (branch) => sql`${this.select(branch, where, columns)}
        order by ${this.ordered(names('sort', branch.sortKeys))} limit ${limit}`,
    );
    if (cuts.length === 1 && !each) return cuts[0];
    const sortKeys = names('branch.sort', this.branches[0].sortKeys);
    sortKeys[0] = this.entries.leadingKey ?? sortKeys[0];
    return sql`
      select ${this.distinct}branch.* from ${merged(cuts, each)}
      order by ${this.ordered(sortKeys)} limit ${limit}`;
  }

  /** The CTE `hits`: the entries between the cursors, which PostgreSQL produces only as far as they are read. */
  private hits(): Sql {
    return sql`hits as materialized (${this.select(this.branches[0], undefined, [])})`;
  }

  /**
   * The entries arrive in groups with the same first sort key, such as the levels of a walk, but in no order within a
   * group. So this reads to the end of the group in which the page fills up, and sorts only that much.
   */
  private streamedPage(): Sql {
    return sql`
      select * from (
        select * from hits limit (
          select number - 1 from (select row_number() over () as number, sort_0 from hits) numbered
          where sort_0 > (select sort_0 from hits offset greatest(${this.limit} - 1, 0) limit 1)
          limit 1)
      ) needed
      order by ${this.ordered(names('sort', this.branches[0].sortKeys))} limit ${this.limit}`;
  }

  /** The ids of all entries in a range, its ends included, and perhaps a value for each. */
  private idsIn(range: typeof this.range, valueOf?: (branch: Branch) => Sql): Sql {
    const { each, where } = this.narrowed(range);
    // OFFSET 0 keeps a branch a look-up for each row of `each`. As a join, it could read the links of all records.
    const selects = (range.after || range.before ? this.branches : this.unordered).map(
      (branch) => sql`
        select ${join([sql`${branch.id} as id`, valueOf && sql`${valueOf(branch)} as value`])} from ${branch.from}
        where ${allOf(branch.where, where, this.within(branch, range, true))} offset 0`,
    );
    return sql`select ${this.distinct}branch.* from ${merged(selects, each)}`;
  }

  private narrowed(range: typeof this.range, page?: PageExtent): { each?: Sql; where?: Sql } {
    return this.entries.narrow?.(range as KeyRange, page) ?? { each: this.entries.each };
  }

  /** A branch's entries between the cursors. */
  private select(branch: Branch, where: Sql | undefined, columns: Sql[]): Sql {
    const extras = this.request.extras ? named('extra', branch.extras) : [];
    const values = [...named('sort', branch.sortKeys), ...extras, ...columns];
    return sql`
        select ${this.distinct}${branch.id} as id, ${join(values)}
        from ${branch.from}
        where ${allOf(branch.where, where, this.within(branch, this.range, false))}`;
  }

  private within({ sortKeys }: Branch, { after, before }: typeof this.range, withEnds: boolean): Sql | undefined {
    if (!after && !before) return undefined;
    const keys = this.request.window.sortKeys;
    return allOf(
      after && beyond(keys, sortKeys, 'after', after, withEnds),
      before && beyond(keys, sortKeys, 'before', before, withEnds),
    );
  }

  private ordered(values: Sql[]): Sql {
    const { sortKeys, backward } = this.request.window;
    return orderBy(sortKeys, values, backward);
  }
}

function merged(selects: Sql[], each: Sql | undefined): Sql {
  const union = sql`((${join(selects, ') union all (')})) branch`;
  return each ? sql`${each} cross join lateral ${union}` : union;
}
