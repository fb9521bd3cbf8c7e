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

/** The links whose ends are both visible, for a FROM clause. */
export function visibleTypedLinks({ table, from, to }: LinkShape, view: View): Sql {
  const conditions = [from, to].map((end) => view.shows(end.table, end.column.of('l')));
  if (!conditions.some(Boolean)) return view.from(table);
  return sql`(select * from ${view.from(table)} l where ${allOf(...conditions)})`;
}
