import type { Column } from '../column';
import { allOf, type Parameters } from '../sql';
import { Table } from '../table';
import { Order } from '../types/inputs';
import type { View } from '../view';
import { FEW_MATCHES, filterSql, FOUND_ALL, foundSql, isIndexedSearch, nameKey, passesSql, trait } from './filter-sql';
import type { Branch, KeyRange, List, ListSource, PageExtent } from './list';
import type { Window } from './window';

/** What to fetch of each list. */
export interface PageRequest {
  window: Window;
  /** Rows for each owner. */
  rows: number;
  columns: Column[];
  keys: boolean;
  extras: boolean;
  total: boolean;
  /** Whether to look for entries up to `after`, and from `before` on. */
  earlier: boolean;
  later: boolean;
}

/** One owner's page as a subquery, and where its columns stand. */
export interface PageSql {
  text: string;
  /** Whether it starts with the total, `earlier` and `later`, and has a row even when the page is empty. */
  summary: boolean;
  keysAt: number;
  extrasAt: number;
  recordAt: number;
}

const aliases = (prefix: string, values: unknown[] = []): string[] => values.map((_, index) => prefix + index);
const aliased = (prefix: string, values: string[] = []): string[] =>
  values.map((value, index) => `${value} as ${prefix}${index}`);

/** Puts a list's source, a window and a selection together. The page is cut here, per owner, inside PostgreSQL. */
export class PageBuilder {
  private readonly table: Table | undefined;
  private readonly source: ListSource;
  private readonly branches: Branch[];
  private readonly after: string[] | undefined;
  private readonly before: string[] | undefined;
  private readonly found: string[];
  private limitSql: string | undefined;

  constructor(
    list: List,
    private readonly request: PageRequest,
    private readonly parameters: Parameters,
    private readonly view: View,
  ) {
    const { window } = request;
    const bind = (keys?: string[]): string[] | undefined =>
      keys?.map((key, index) => parameters.hidden(key, window.keyTypes[index]));
    const [after, before] = [bind(window.after), bind(window.before)];
    this.table = list.node instanceof Table ? list.node : undefined;
    const matches = this.table && window.filter && filterSql(this.table, window.filter, parameters);
    this.found = matches && isIndexedSearch(window.filter) ? [foundSql(this.table!, view, matches)] : [];
    const byDefault = window.order === Order.DEFAULT;
    const firstOnly = byDefault && !matches && !after && !before && !window.backward && !request.total;
    this.source = list.source({
      parameters,
      view,
      matches,
      searchesName: this.found.length > 0,
      firstRows: firstOnly ? () => this.limit : undefined,
    });
    const rebase = (byDefault && this.source.rebase) || ((keys: string[]): string[] => keys);
    this.after = after && rebase(after);
    this.before = before && rebase(before);
    this.branches = this.source.branches.map((branch) =>
      this.inOrder(matches && !this.source.filtered ? this.matching(branch, matches) : branch),
    );
  }

  build(): PageSql {
    const { window, total, earlier, later, keys, extras } = this.request;
    const ctes = [...this.found, ...(this.source.with ?? [])];
    const streams = this.source.streamed && window.order === Order.DEFAULT && !window.backward && !total;
    const [first] = this.branches;
    const keyNames = keys ? aliases('k', first.keys) : [];
    const extraNames = extras ? aliases('x', first.extras) : [];
    let text = this.withRecords(streams ? this.streamedPage(ctes) : undefined, [...keyNames, ...extraNames]);
    const summary = total || earlier || later;
    if (summary) {
      const parts = [
        total ? `(select count(*) from (${this.entries({})}) a)` : 'null',
        earlier ? `exists (${this.entries({ before: this.after })})` : 'null',
        later ? `exists (${this.entries({ after: this.before })})` : 'null',
      ];
      text = `select s.*, q.* from (select ${aliased('s', parts).join(', ')} offset 0) s left join (${text} offset 0) q on true`;
    }
    const keysAt = summary ? 3 : 0;
    return {
      text: ctes.length > 0 ? `with recursive ${ctes.join(', ')} ${text}` : text,
      summary,
      keysAt,
      extrasAt: keysAt + keyNames.length,
      recordAt: keysAt + keyNames.length + extraNames.length,
    };
  }

  private get limit(): string {
    const { rows } = this.request;
    return (this.limitSql ??= rows === 1 ? '1' : this.parameters.hidden(rows, 'bigint'));
  }

  /** A short list tests its own records. A long one is cheaper to hold against the matches from the name index. */
  private matching(branch: Branch, matches: string): Branch {
    const isLong = `exists (select from ${branch.from} where ${allOf(branch.where)} offset ${FEW_MATCHES})`;
    const useFound = this.found.length > 0 ? `${isLong} and ${FOUND_ALL}` : undefined;
    return {
      ...branch,
      where: allOf(
        branch.where,
        branch.hasRecord ? matches : passesSql(this.table!, this.view, matches, branch.id, useFound),
      ),
    };
  }

  /** An order by name needs the entry's table before the page is cut. */
  private inOrder(branch: Branch): Branch {
    const { table } = this;
    if (!table || this.request.window.order === Order.DEFAULT) return branch;
    const id = `r.${table.id.sql}`;
    const from = branch.hasRecord
      ? branch.from
      : `${branch.from} join ${this.view.from(table)} r on ${id} = ${branch.id}`;
    return { ...branch, from, keys: [nameKey(`r.${trait(table, 'name').sql}`), id], hasRecord: true };
  }

  /** Adds the records' columns. They are looked up after the cut, unless the page reads their table anyway. */
  private withRecords(streamed: string | undefined, names: string[]): string {
    const { table, branches, source } = this;
    const columns = aliased(
      'c',
      this.request.columns.map((column) => `r.${column.sql}`),
    );
    const direct = !streamed && branches.every((branch) => branch.hasRecord) && !source.each && !source.distinct;
    const page = streamed ?? this.page(direct ? columns : []);
    const select = (...rest: string[]): string =>
      `select ${[...names.map((name) => `p.${name}`), ...rest].join(', ')} from (${page}) p`;
    if (direct && table) return select(...aliases('p.c', columns));
    if (!table || columns.length === 1) return select('p.id as c0');
    const record = `select ${columns.join(', ')} from ${this.view.from(table)} r where r.${table.id.sql} = p.id offset 0`;
    return `${select('r.*')} cross join lateral (${record}) r`;
  }

  private page(columns: string[]): string {
    const { distinct, leadingKey } = this.source;
    const { each, where } = this.narrowed(
      { after: this.after, before: this.before },
      { rows: this.limit, backward: this.request.window.backward },
    );
    const cuts = this.branches.map(
      (branch) =>
        `${this.select(branch, [where, ...this.bounds(branch)], columns)} order by ${this.ordered(aliases('k', branch.keys))} limit ${this.limit}`,
    );
    if (cuts.length === 1 && !each) return cuts[0];
    const keys = aliases('b.k', this.branches[0].keys);
    if (leadingKey) keys[0] = leadingKey;
    return `select ${distinct ? 'distinct ' : ''}b.* from ${merged(cuts, each)} order by ${this.ordered(keys)} limit ${this.limit}`;
  }

  /** Reads on to the end of the group, by the first key, in which the page fills up, and sorts only that much. */
  private streamedPage(ctes: string[]): string {
    const [branch] = this.branches;
    ctes.push(`hits as materialized (${this.select(branch, this.bounds(branch), [])})`);
    const lastGroup = `(select k0 from hits offset greatest(${this.limit} - 1, 0) limit 1)`;
    const needed = `(select n - 1 from (select row_number() over () as n, k0 from hits) h where k0 > ${lastGroup} limit 1)`;
    return `select * from (select * from hits limit ${needed}) b order by ${this.ordered(aliases('k', branch.keys))} limit ${this.limit}`;
  }

  /** The ids of all entries in a range, its ends included. */
  private entries(range: KeyRange): string {
    const { each, where } = this.narrowed(range);
    const selects = this.branches.map((branch) => {
      const within = [this.compare(branch, '>=', range.after), this.compare(branch, '<=', range.before)];
      return `select ${branch.id} as id from ${branch.from} where ${allOf(branch.where, where, ...within)}`;
    });
    return `select ${this.source.distinct ? 'distinct ' : ''}b.id from ${merged(selects, each)}`;
  }

  private narrowed(range: KeyRange, page?: PageExtent): { each?: string; where?: string } {
    return this.source.narrow?.(range, page) ?? { each: this.source.each };
  }

  private select(branch: Branch, bounds: (string | undefined)[], columns: string[]): string {
    const values = [`${branch.id} as id`, ...aliased('k', branch.keys), ...aliased('x', branch.extras), ...columns];
    return `select ${this.source.distinct ? 'distinct ' : ''}${values.join(', ')} from ${branch.from} where ${allOf(branch.where, ...bounds)}`;
  }

  private bounds(branch: Branch): (string | undefined)[] {
    return [this.compare(branch, '>', this.after), this.compare(branch, '<', this.before)];
  }

  /** Compares in the list's own order, where `>` means later. */
  private compare(branch: Branch, operator: string, keys: string[] | undefined): string | undefined {
    const descending = this.request.window.order === Order.NAME_DESC;
    const actual = descending ? operator.replace(/[<>]/, (sign) => (sign === '<' ? '>' : '<')) : operator;
    return keys && `(${branch.keys.join(', ')}) ${actual} (${keys.join(', ')})`;
  }

  private ordered(keys: string[]): string {
    const { order, backward } = this.request.window;
    return keys.map((key) => ((order === Order.NAME_DESC) !== backward ? `${key} desc` : key)).join(', ');
  }
}

function merged(selects: string[], each: string | undefined): string {
  const union = `(${selects.map((select) => `(${select})`).join(' union all ')}) b`;
  return each ? `${each} cross join lateral ${union}` : union;
}
