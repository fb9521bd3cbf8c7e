import type { Catalog } from '../../../core/metadata/catalog';
import type { Column } from '../../../core/metadata/column';
import type { Table } from '../../../core/metadata/table';
import { allOf, join, literal, raw, sql, type Sql } from '../../../core/sql/sql';
import { shapesOf, type Shape } from '../../hierarchy/shape';
import { plainId, rootRowsName, sourcesOf, valueIn, type HistorySource } from '../history-source';

/**
 * How the changes of one table's rows are found in history. Every change holds its whole row, before and after, so
 * the changes of all these sources together give each row's versions.
 */
export class TableHistory {
  /** The hierarchies whose links are rows of this table. */
  readonly shapes: Shape[];
  /** Set if some rows only hold the position of a root. */
  readonly rootShape: Shape | undefined;
  /** The names under which its changes are stored. */
  readonly names: string[];
  /** The columns that tell one row from another. */
  readonly identity: Column[];
  /** The record under which a row's changes are indexed: the row itself, or one end of a link. */
  readonly subject: { table: Table; column: Column };

  constructor(
    readonly catalog: Catalog,
    readonly table: Table,
    readonly sources: HistorySource[],
  ) {
    const [first] = sources;
    const shape = shapesOf(catalog).find(({ name }) => name === first.name);
    const [endColumn, endTable] = shape ? [shape.child, shape.node] : (first.ends[0] ?? []);
    this.shapes = shapesOf(catalog).filter(({ link }) => link === table);
    this.rootShape = this.shapes.find(({ rootRows }) => rootRows);
    this.names = sources.flatMap((source) => [source.name, ...(source.ofRootRow ? [rootRowsName(source)] : [])]);
    this.identity = first.identity;
    this.subject = first.isOwnNode ? { table, column: table.id } : { table: endTable, column: endColumn };
  }

  get changes(): Sql {
    return this.catalog.shared('stemma_change');
  }

  /** Whether history has each row that was added or removed. That of a `tree` alone has only its links. */
  get hasAllRows(): boolean {
    return !this.shapes.some(({ inline, name }) => inline && name === this.sources[0].name);
  }

  /** Why history cannot tell what the table held, if it cannot. */
  get gap(): string | undefined {
    if (!this.hasAllRows) return `record(${this.table.name}) has no history`;
    const silent = this.shapes.find(({ inline, name }) => inline && !this.names.includes(name));
    return silent && !this.sources[0].isLink ? `its hierarchy ${silent.name} has no history` : undefined;
  }

  /** A condition that the change `alias` is one of this table. */
  isOwn(alias: string): Sql {
    return sql`${raw(alias)}.source in (${join(this.names.map(literal))})`;
  }

  /** A condition that this is a version of a row that was there, and not marked by a soft delete. */
  isLive(json: Sql): Sql {
    const { softDelete, sql: table } = this.table;
    return allOf(
      sql`${json} is not null`,
      softDelete &&
        sql`(select ${softDelete.isLive('version')} from jsonb_populate_record(null::${table}, ${json}) version)`,
    );
  }

  /** What `node` holds in the changes of the table's row `alias`. */
  nodeOf(alias: string): Sql {
    return plainId(this.subject.table, sql`${this.subject.column.of(alias)}::text`);
  }

  /** Beside `node`, what tells the row of this version from others. */
  restOfIdentity(json: Sql): Sql[] {
    return this.identity.filter((column) => column !== this.subject.column).map((column) => valueIn(json, column));
  }

  /** A condition that `change` is a change of the table's row `row`. */
  isChangeOfRow(change: string, row: string): Sql {
    const rest = this.identity.filter((column) => column !== this.subject.column);
    return allOf(
      sql`${raw(change)}.node = ${this.nodeOf(row)}`,
      this.isOwn(change),
      ...rest.map((column) => sql`${valueIn(versionIn(change), column)}::${column.sqlType} = ${column.of(row)}`),
    );
  }

  /** A condition that `change` is a change of the row that has this `node` and this version. */
  isChangeOfVersion(change: string, node: Sql, json: Sql): Sql {
    const wanted = this.restOfIdentity(json);
    return allOf(
      sql`${raw(change)}.node = ${node}`,
      this.isOwn(change),
      ...this.restOfIdentity(versionIn(change)).map((value, index) => sql`${value} = ${wanted[index]}`),
    );
  }

  /** A condition that the table's row `alias` is the one that this is a version of. */
  isRow(alias: string, json: Sql): Sql {
    return allOf(
      ...this.identity.map((column) => sql`${column.of(alias)} = ${valueIn(json, column)}::${column.sqlType}`),
    );
  }
}

/**
 * A condition that the change `alias` is in this commit, for a look-up of one row's changes. The sum keeps PostgreSQL
 * from searching the commit instead, which it takes for a small one unless its statistics have seen it.
 */
export function isInCommit(alias: string, commit: Sql): Sql {
  return sql`${raw(alias)}.commit_id + 0 = ${commit}`;
}

/** One version of the row that the change `alias` changed. */
export function versionIn(alias: string): Sql {
  return sql`coalesce(${raw(alias)}.before, ${raw(alias)}.after)`;
}

/** The tables that have any history, those of records before those of links. */
export function tableHistories(catalog: Catalog): Map<Table, TableHistory> {
  return catalog.bind(tableHistories, () => {
    const all = [...sourcesOf(catalog).values()];
    const tables = new Set([...all.filter(({ isLink }) => !isLink), ...all].map(({ table }) => table));
    return new Map([...tables].map((table) => [table, new TableHistory(catalog, table, chooseSources(all, table))]));
  });
}

/** Sources can overlap. A record's leaves out the changes of its parent columns, and any other link's has everything. */
function chooseSources(all: HistorySource[], table: Table): HistorySource[] {
  const own = all.filter((source) => source.table === table);
  const record = own.find(({ isLink }) => !isLink);
  const columns = own.filter(({ ends }) => ends.length === 1);
  const linkRows = own.find(({ ends }) => ends.length === 2);
  return linkRows ? [linkRows] : [...(record ? [record] : []), ...columns];
}
