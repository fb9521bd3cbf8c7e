import type { Column } from '../metadata/column';
import { Table } from '../metadata/table';
import { Order } from '../schema/input-types';
import { allOf, hidden, join, literal, NOTHING, NULL, raw, sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';
import { FEW_MATCHES, filterSql, FOUND_ALL, foundSql, isIndexedSearch, nameKey, passesSql } from './filter-sql';
import type { Branch, Entries, KeyRange, List, PageExtent } from './list';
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
  /** Whether to look for entries up to `after`, and from `before` on. */
  earlier: boolean;
  later: boolean;
}

/** One owner's page as a subquery, and where its columns stand. Rows are read by offset here, for speed. */
export interface PageSql {
  sql: Sql;
  /** Whether it starts with the total, `earlier` and `later`, and has a row even when the page is empty. */
  summary: boolean;
  sortKeysAt: number;
  extrasAt: number;
  recordAt: number;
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
  private readonly after: Sql[] | undefined;
  private readonly before: Sql[] | undefined;
  private readonly found: Sql | undefined;
  private readonly limit: Sql;
  private readonly distinct: Sql;

  constructor(
    list: List,
    private readonly request: PageRequest,
    private readonly view: View,
  ) {
    const { window, rows } = request;
    const bind = (keys?: string[]): Sql[] | undefined =>
      keys?.map((key, index) => hidden(key, window.sortKeyTypes[index]));
    const [after, before] = [bind(window.after), bind(window.before)];
    this.table = list.node instanceof Table ? list.node : undefined;
    this.limit = rows === 1 ? literal(1) : hidden(rows, 'bigint');
    const matches = this.table && window.filter && filterSql(this.table, window.filter);
    this.found = matches && isIndexedSearch(window.filter) ? foundSql(this.table!, view, matches) : undefined;
    const byDefault = window.order === Order.DEFAULT;
    const firstOnly = byDefault && !matches && !after && !before && !window.backward && !request.total;
    this.entries = list.entries({
      view,
      matches,
      searchesName: !!this.found,
      firstRows: firstOnly ? this.limit : undefined,
    });
    this.distinct = this.entries.distinct ? DISTINCT : NOTHING;
    const rebase = (byDefault && this.entries.rebase) || ((keys: Sql[]): Sql[] => keys);
    this.after = after && rebase(after);
    this.before = before && rebase(before);
    this.branches = this.entries.branches.map((branch) =>
      this.inOrder(matches && !this.entries.filtered ? this.matching(branch, matches) : branch),
    );
  }

  build(): PageSql {
    const { window, total, earlier, later, sortKeys, extras } = this.request;
    const streams = this.entries.streamed && window.order === Order.DEFAULT && !window.backward && !total;
    const [first] = this.branches;
    const sortKeyNames = sortKeys ? names('entry.sort', first.sortKeys) : [];
    const extraNames = extras ? names('entry.extra', first.extras) : [];
    const ctes = [this.found, ...(this.entries.with ?? []), streams && this.hits()].filter(Boolean);
    const summary = total || earlier || later;
    const rows = this.withRecords(streams ? this.streamedPage() : undefined, [...sortKeyNames, ...extraNames]);
    const page = summary ? this.withSummary(rows) : rows;
    const sortKeysAt = summary ? 3 : 0;
    return {
      sql: ctes.length > 0 ? sql`with recursive ${join(ctes)} ${page}` : page,
      summary,
      sortKeysAt,
      extrasAt: sortKeysAt + sortKeyNames.length,
      recordAt: sortKeysAt + sortKeyNames.length + extraNames.length,
    };
  }

  private withSummary(rows: Sql): Sql {
    const { total, earlier, later } = this.request;
    return sql`
      select summary.*, entry.* from (
        select ${total ? sql`(select count(*) from (${this.idsIn({})}) counted)` : NULL} as total,
          ${earlier ? sql`exists (${this.idsIn({ before: this.after })})` : NULL} as earlier,
          ${later ? sql`exists (${this.idsIn({ after: this.before })})` : NULL} as later
        offset 0
      ) summary left join (${rows} offset 0) entry on true`;
  }

  /** A short list tests its own records. A long one is cheaper to hold against the matches from the name index. */
  private matching(branch: Branch, matches: Sql): Branch {
    const isLong = sql`exists (select from ${branch.from} where ${allOf(branch.where)} offset ${FEW_MATCHES})`;
    const useFound = this.found && sql`${isLong} and ${FOUND_ALL}`;
    const passes = branch.hasRecord ? matches : passesSql(this.table!, this.view, matches, branch.id, useFound);
    return { ...branch, where: allOf(branch.where, passes) };
  }

  /** An order by name needs the entry's table before the page is cut. */
  private inOrder(branch: Branch): Branch {
    const { table } = this;
    if (!table || this.request.window.order === Order.DEFAULT) return branch;
    const id = table.id.of('r');
    const from = branch.hasRecord
      ? branch.from
      : sql`${branch.from} join ${this.view.from(table)} r on ${id} = ${branch.id}`;
    return { ...branch, from, sortKeys: [nameKey(table.trait('name').of('r')), id], hasRecord: true };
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
    const { each, where } = this.narrowed(
      { after: this.after, before: this.before },
      { rows: limit, backward: this.request.window.backward },
    );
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

  /** The ids of all entries in a range, its ends included. */
  private idsIn(range: KeyRange): Sql {
    const { each, where } = this.narrowed(range);
    const selects = this.branches.map((branch) => {
      const within = [this.compare(branch, '>=', range.after), this.compare(branch, '<=', range.before)];
      return sql`select ${branch.id} as id from ${branch.from} where ${allOf(branch.where, where, ...within)}`;
    });
    return sql`select ${this.distinct}branch.id from ${merged(selects, each)}`;
  }

  private narrowed(range: KeyRange, page?: PageExtent): { each?: Sql; where?: Sql } {
    return this.entries.narrow?.(range, page) ?? { each: this.entries.each };
  }

  /** A branch's entries between the cursors. */
  private select(branch: Branch, where: Sql | undefined, columns: Sql[]): Sql {
    const values = [...named('sort', branch.sortKeys), ...named('extra', branch.extras), ...columns];
    const bounds = [this.compare(branch, '>', this.after), this.compare(branch, '<', this.before)];
    return sql`
        select ${this.distinct}${branch.id} as id, ${join(values)}
        from ${branch.from}
        where ${allOf(branch.where, where, ...bounds)}`;
  }

  /** Compares in the list's own order, where `>` means later. */
  private compare(branch: Branch, operator: string, sortKeys: Sql[] | undefined): Sql | undefined {
    if (!sortKeys) return undefined;
    const descending = this.request.window.order === Order.NAME_DESC;
    const actual = descending ? operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<')) : operator;
    return sql`(${join(branch.sortKeys)}) ${raw(actual)} (${join(sortKeys)})`;
  }

  private ordered(sortKeys: Sql[]): Sql {
    const { order, backward } = this.request.window;
    return join((order === Order.NAME_DESC) !== backward ? sortKeys.map((key) => sql`${key} desc`) : sortKeys);
  }
}

function merged(selects: Sql[], each: Sql | undefined): Sql {
  const union = sql`((${join(selects, ') union all (')})) branch`;
  return each ? sql`${each} cross join lateral ${union}` : union;
}
