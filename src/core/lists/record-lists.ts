import type { Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import { recordsFor } from '../questions/where';
import { sql, type Sql } from '../sql/sql';
import type { View } from '../sql/view';
import { OWNER, type Branch, type List } from './list';

function wholeTable(table: Table, view: View, candidates?: Sql): Branch {
  const id = table.id.of('r');
  return { from: recordsFor(table, view, candidates), id, sortKeys: [id], hasRecord: true };
}

/** Every record, oldest first. */
export function allRecords(table: Table): List {
  return {
    name: table.name,
    sortKeyTypes: [table.id.type],
    node: table,
    takesDefaultSort: true,
    entries: ({ view, candidates }) => ({ branches: [wholeTable(table, view, candidates)] }),
  };
}

/** The records with this value in a column. */
export function recordsWith(table: Table, column: Column, value: string | null): List {
  const where = sql`r.${column.sql} = ${column.value(value)}`;
  return {
    ...allRecords(table),
    entries: ({ view }) => ({ branches: [{ ...wholeTable(table, view), where, sortKeys: [column.of('r')] }] }),
  };
}

/** The one record whose primary key, or other unique `key`, is the owner. */
export function recordItself(table: Table, key = table.id): List {
  return {
    ...allRecords(table),
    ownerType: key.type,
    entries: ({ view }) => ({ branches: [{ ...wholeTable(table, view), where: sql`r.${key.sql} = ${OWNER}` }] }),
  };
}
