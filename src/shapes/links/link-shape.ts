import type { Column } from '../../core/metadata/column';
import type { Table } from '../../core/metadata/table';
import { allOf, raw, sql, type Sql } from '../../core/sql/sql';
import type { View } from '../../core/sql/view';
import type { LinkEnd } from '../shared/link-end';

/** Links with columns of their own, between one type or two, as the engine sees them. */
export interface LinkShape {
  name: string;
  table: Table;
  from: LinkEnd;
  to: LinkEnd;
  /** What the arguments and payloads of mutations call the two ends. */
  endNames: [from: string, to: string];
  /** The roles of `@Authorized` on the link's entity, its ends or its collection. */
  roles: unknown[] | undefined;
  /**
   * A symmetric `@ManyToMany` may hold a link as two rows, one for each direction. Where it has no inverse side, its
   * collection shows a link at both ends only then, so both rows are written.
   */
  mirrors?: 'accepted' | 'written';
  /** Each is a constant, or a boolean column of the link. */
  symmetric: boolean | Column;
  repeatable: boolean | Column;
  /** Two records may have one link for each value of these. */
  uniquePer: Column[];
}

/** A flag of the row `alias`, or of an index's row. */
export function flagSql(flag: boolean | Column, alias?: string): Sql {
  if (typeof flag === 'boolean') return raw(String(flag));
  return alias ? flag.of(alias) : flag.sql;
}

/** The links whose ends are both visible, for a FROM clause. Of two rows that mirror each other, one is the link. */
export function visibleTypedLinks({ table, from, to, mirrors }: LinkShape, view: View): Sql {
  const [a, b] = [from.column, to.column];
  const isFirst = sql`(${a.of('l')} < ${b.of('l')} or not exists (
    select from ${view.from(table)} mirror where ${a.of('mirror')} = ${b.of('l')} and ${b.of('mirror')} = ${a.of('l')} offset 0))`;
  const conditions = [...[from, to].map((end) => view.shows(end.table, end.column.of('l'))), mirrors && isFirst];
  if (!conditions.some(Boolean)) return view.from(table);
  return sql`(select * from ${view.from(table)} l where ${allOf(...conditions)})`;
}
