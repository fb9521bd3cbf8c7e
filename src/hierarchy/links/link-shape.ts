import type { Column } from '../../graph/column';
import { allOf } from '../../graph/sql';
import type { Table } from '../../graph/table';
import type { View } from '../../graph/view';

export interface LinkEnd {
  column: Column;
  table: Table;
}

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

export function flagSql(flag: boolean | Column, alias = 'link.'): string {
  return typeof flag === 'boolean' ? String(flag) : alias + flag.sql;
}

/** The links whose ends are both visible, for a FROM clause. */
export function visibleTypedLinks({ table, from, to }: LinkShape, view: View): string {
  const conditions = [from, to].map((end) => view.shows(end.table, `l.${end.column.sql}`)).filter(Boolean);
  return conditions.length > 0
    ? `(select * from ${view.from(table)} l where ${allOf(...conditions)})`
    : view.from(table);
}
