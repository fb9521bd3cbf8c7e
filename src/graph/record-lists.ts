import type { Column } from './column';
import { OWNER, type List } from './paging/list';
import type { Table } from './table';

/** Every record, oldest first. */
export function allRecords(table: Table): List {
  const id = `r.${table.id.sql}`;
  return {
    name: table.name,
    keyTypes: [table.id.type],
    node: table,
    source: ({ view }) => ({ branches: [{ from: `${view.from(table)} r`, id, keys: [id], hasRecord: true }] }),
  };
}

/** The records with this value in a column. */
export function recordsWith(table: Table, column: Column, value: string | null): List {
  const all = allRecords(table);
  return {
    ...all,
    source: (context) => {
      const where = `r.${column.sql} = ${context.parameters.hidden(value, column.type)}`;
      return { branches: [{ ...all.source(context).branches[0], where, keys: [`r.${column.sql}`] }] };
    },
  };
}

/** The one record whose primary key is the owner. */
export function recordItself(table: Table): List {
  const all = allRecords(table);
  return {
    ...all,
    ownerType: table.id.type,
    source: (context) => ({
      branches: [{ ...all.source(context).branches[0], where: `r.${table.id.sql} = ${OWNER}` }],
    }),
  };
}
