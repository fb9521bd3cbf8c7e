import { tableFacts } from '../footprint/facts';
import type { Column } from '../metadata/column';
import type { Table } from '../metadata/table';
import { recordsFor } from '../questions/where';
import { BLANK, sql, type Sql } from '../sql/sql';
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
    facts: table.softDelete ? undefined : { shared: [tableFacts(table).members] },
    entries: ({ view, candidates }) => ({ branches: [wholeTable(table, view, candidates)] }),
  };
}

function lookUp(table: Table, { property }: Column): List {
  return { ...allRecords(table), facts: property.primary || property.unique ? { isLookUp: true } : undefined };
}

const byColumn = new WeakMap<Column, List>();

/** The records whose value in a column is the one that fills `BLANK`. */
export function recordsWith(table: Table, column: Column): List {
  let list = byColumn.get(column);
  if (list) return list;
  const where = sql`r.${column.sql} = ${column.value(BLANK)}`;
  const base = lookUp(table, column);
  list = {
    ...base,
    entries: ({ view }) => ({ branches: [{ ...wholeTable(table, view), where, sortKeys: [column.of('r')] }] }),
    soleId:
      base.facts && ((view) => sql`select ${table.id.of('r')} as id from ${view.from(table)} r where ${where} limit 1`),
  };
  byColumn.set(column, list);
  return list;
}

/** The one record whose primary key, or other unique `key`, is the owner. */
export function recordItself(table: Table, key = table.id): List {
  return {
    ...lookUp(table, key),
    ownerType: key.type,
    entries: ({ view }) => ({ branches: [{ ...wholeTable(table, view), where: sql`r.${key.sql} = ${OWNER}` }] }),
  };
}
