import type { EntityManager } from '@mikro-orm/postgresql';
import type { Catalog } from './catalog';
import type { Table } from './table';

/** What one user may see: each table behind its MikroORM filters. Every read names its tables through a view. */
export class View {
  private static readonly everything = new View(new Map());

  /** Per filtered table, a query for the primary keys that pass, or why it could not be made. */
  private constructor(private readonly queries: Map<Table, string | Error>) {}

  static unfiltered(): View {
    return View.everything;
  }

  static hasFilters(catalog: Catalog, em: EntityManager): boolean {
    const { filters } = em as unknown as { filters: object };
    const configured = (): boolean =>
      [em.config.get('filters'), ...catalog.all().map((table) => table.meta.filters)].some(isNotEmpty);
    return catalog.bind(View, configured) || isNotEmpty(filters);
  }

  static async of(catalog: Catalog, em: EntityManager): Promise<View> {
    const queries = new Map<Table, string | Error>();
    for (const table of catalog.all()) {
      try {
        const condition = await em.applyFilters(table.name, {}, {}, 'read');
        if (!condition || Reflect.ownKeys(condition).length === 0) continue;
        const query = em.createQueryBuilder(table.name).select(table.meta.primaryKeys).where(condition);
        queries.set(table, query.getFormattedQuery());
      } catch (error) {
        // A filter without its parameters must fail only the reads of its own entity.
        queries.set(table, error as Error);
      }
    }
    return new View(queries);
  }

  hides(table: Table): boolean {
    return this.queries.has(table);
  }

  /** The visible rows, for a FROM clause. */
  from(table: Table): string {
    const query = this.query(table);
    if (!query) return table.sql;
    const sameRow = table.primary.map(({ sql }) => `v.${sql} = t.${sql}`).join(' and ');
    return `(select * from ${table.sql} t where exists (select from (${query}) v where ${sameRow} offset 0))`;
  }

  /** A condition that the row with this key is visible, if any row could be hidden. */
  shows(table: Table, id: string): string | undefined {
    const query = this.query(table);
    return query && `exists (select from (${query}) v where v.${table.id.sql} = ${id} offset 0)`;
  }

  /** A condition that a row from history, kept as JSON, would be visible. */
  showsVersion(table: Table, json: string): string | undefined {
    const query = this.query(table);
    const row = `from jsonb_populate_record(null::${table.sql}, ${json}) as`;
    return query && `(${json} is not null and exists (${query.replace(/from (?:"[^"]+"\.)?"[^"]+" as/, () => row)}))`;
  }

  private query(table: Table): string | undefined {
    const query = this.queries.get(table);
    if (query instanceof Object) throw query;
    return query;
  }
}

function isNotEmpty(value: object | undefined): boolean {
  return value !== undefined && Object.keys(value).length > 0;
}
