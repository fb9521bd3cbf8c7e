import type { EntityManager } from '@mikro-orm/postgresql';
import { filtersAddedTo, readableRows, splitAtTable, toOneTargets, passingRows } from '../internals/mikro-orm-filters';
import type { Catalog } from '../metadata/catalog';
import type { Table } from '../metadata/table';
import { allOf, identifier, raw, sql, type Sql } from './sql';

export type WriteAction = 'update' | 'delete';

/** The tables as they were at one moment, behind the caller's filters and policies. */
export interface Past {
  /** The position of the last commit that had been made. */
  position: string;
  /** Whether other operations that ask for this moment get the same object. */
  isShared: boolean;
  /** Fails with HISTORY_GONE if history cannot tell. */
  rows(table: Table): Sql;
  /** A statement of MikroORM's, changed so that it reads these rows. */
  rewrite(statement: string): string;
}

/** Turns the text of a filter or of a policy into SQL, which may read other rows in the place of a related table. */
export type RuleRewriter = (text: string, rule: 'filter' | 'policy') => Sql;

/**
 * What one caller may see and change: each table behind its MikroORM filters and its row-level security policies.
 * Every statement names its tables through a view. PostgreSQL applies the policies of the tables that a statement
 * reads, but a link or a version in history can speak of a row without reading it, so the view knows those too.
 */
export class View {
  /** Every stored row, as the guards see them. */
  static readonly unfiltered = new View(undefined, new Map(), new Map());
  /** For a caller without filters or policies, from whom only soft-deleted rows are hidden. */
  static readonly unrestricted = new View(undefined, new Map(), new Map());

  private constructor(
    /** Where the filters' parameters are, if there is any filter. */
    private readonly em: EntityManager | undefined,
    /** For each filtered table, a query for the rows that pass, or the reason why it could not be made. */
    private readonly queries: Map<Table, string | Error>,
    /** For each table whose policies bind the caller, their condition on a row. */
    private readonly policies: Map<Table, string>,
    /** Set under `@asOf`. */
    readonly past?: Past,
  ) {}

  /** Whether any filter could apply, to a table itself or through one of its relations. */
  static hasFilters(catalog: Catalog, em: EntityManager): boolean {
    const configured = (): boolean => {
      const entities = catalog.all().flatMap(({ meta }) => [meta, ...toOneTargets(meta)]);
      return [em.config.get('filters'), ...entities.map((meta) => meta.filters)].some(isNotEmpty);
    };
    return catalog.bind(catalog.edition, configured) || isNotEmpty(filtersAddedTo(em));
  }

  /** `em` is left out where there are no filters. */
  static async of(catalog: Catalog, em: EntityManager | undefined, policies: Map<Table, string>): Promise<View> {
    const queries = new Map<Table, string | Error>();
    // The table of a plain many-to-many is no entity, and MikroORM applies no filter to it.
    for (const table of em ? catalog.all().filter(({ isPlainPivot }) => !isPlainPivot) : []) {
      // A filter without its parameters must fail only the reads that it applies to.
      const query = await readableRows(em!, table.meta).catch((error: Error) => error);
      if (query) queries.set(table, query);
    }
    return new View(em, queries, policies);
  }

  /** The same caller's view of that past or, without one, of the present. */
  at(past: Past | undefined): View {
    return past === this.past ? this : new View(this.em, this.queries, this.policies, past);
  }

  /** Whether it serves many operations and holds nothing of any, so that what is built on it may be kept. */
  get isShared(): boolean {
    return this === View.unrestricted || !!this.past?.isShared;
  }

  /** Whether anything at all could be hidden or protected. */
  get hasRules(): boolean {
    return this.em !== undefined || this.policies.size > 0;
  }

  hides(table: Table): boolean {
    return this.queries.has(table) || this.policies.has(table) || !!this.softDelete(table);
  }

  hasPolicies(table: Table): boolean {
    return this.policies.has(table);
  }

  /** The visible rows, for a FROM clause. */
  from(table: Table): Sql {
    if (this.past) return this.past.rows(table);
    const shows = this.showsRow(table, 'stored');
    const rows = table.rows ?? table.sql;
    return shows ? sql`(select * from ${rows} stored where ${shows})` : rows;
  }

  /** A condition that the table's row called `alias` passes the filters and is not soft-deleted, if either applies. */
  showsRow(table: Table, alias: string): Sql | undefined {
    const conditions = [this.softDelete(table)?.isLive(alias), isAmong(table, alias, this.query(table))];
    return conditions.some(Boolean) ? allOf(...conditions) : undefined;
  }

  /**
   * A query for the ids of the rows `r` that meet `where` and pass the filters, if there are any. Elsewhere a filter is
   * tested row by row. Here the planner sees both conditions together, and can use an index on both.
   */
  passing(table: Table, where: Sql): Sql | undefined {
    const query = this.query(table);
    if (!query || this.past) return undefined;
    const [start, rest] = splitAtTable(query).map(raw);
    return sql`
      select ${table.id.of('passing')} from (${start} (select * from ${table.sql} r where ${where}) ${rest}) passing`;
  }

  /** A condition that the row with this id is visible, if any row could be hidden. */
  shows(table: Table, id: Sql): Sql | undefined {
    if (!this.hides(table)) return undefined;
    const query = this.query(table);
    const rows = query ? sql`(${raw(query)})` : table.sql;
    const has = (source: Sql, more?: Sql): Sql =>
      sql`exists (select from ${source} passing where ${allOf(sql`passing.${table.id.sql} = ${id}`, more)} offset 0)`;
    if (this.past) return has(this.past.rows(table));
    const isLive = this.softDelete(table)?.isLive('passing');
    return query && isLive ? allOf(has(table.sql, isLive), has(rows)) : has(rows, isLive);
  }

  /** A condition that a row from history, kept as JSON, would be visible, if any row could be hidden. */
  showsVersion(table: Table, json: Sql, rewrite: RuleRewriter = raw): Sql | undefined {
    if (!this.hides(table)) return undefined;
    const [query, policy] = [this.query(table), this.policies.get(table)];
    const row = sql`jsonb_populate_record(null::${table.sql}, ${json})`;
    const [start, rest] = query ? splitAtTable(query) : [];
    const isLive = this.softDelete(table)?.isLive('version');
    return allOf(
      isLive && sql`exists (select from ${row} version where ${isLive})`,
      !!query && sql`exists (${raw(start)} ${row} ${rewrite(rest, 'filter')})`,
      !!policy &&
        sql`exists (select from ${row} ${identifier(table.meta.tableName)} where ${rewrite(policy, 'policy')})`,
    );
  }

  /** A condition that the filters let the caller see the row called `alias`, and update or delete it. */
  async allows(table: Table, action: WriteAction, alias: string): Promise<Sql | undefined> {
    if (!this.em || table.isPlainPivot) return undefined;
    const conditions = [
      this.showsRow(table, alias),
      isAmong(table, alias, await passingRows(this.em, table.meta, action)),
    ];
    return conditions.some(Boolean) ? allOf(...conditions) : undefined;
  }

  private softDelete(table: Table): Table['softDelete'] {
    return this === View.unfiltered ? undefined : table.softDelete;
  }

  private query(table: Table): string | undefined {
    const query = this.queries.get(table);
    if (query instanceof Object) throw query;
    return query;
  }
}

function isAmong(table: Table, alias: string, query: string | undefined): Sql | undefined {
  if (!query) return undefined;
  return sql`exists (select from (${raw(query)}) passing where ${table.sameRow('passing', alias)} offset 0)`;
}

function isNotEmpty(value: object | undefined): boolean {
  return value !== undefined && Object.keys(value).length > 0;
}
