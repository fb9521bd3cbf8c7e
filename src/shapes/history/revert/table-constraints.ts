import type { Operation } from '../../../core/operation/operation';
import { hidden, raw, sql, type Sql } from '../../../core/sql/sql';
import { tableHistories, type TableHistory } from '../past/table-history';

/** A foreign key of one column. A table without history has none here. */
export interface ForeignKey {
  from: { table: Sql; column: string; history?: TableHistory };
  to: { column: string; history?: TableHistory };
  type: string;
}

/** What the database itself says of the tables with history, which is more than their entities do. */
export interface TableConstraints {
  foreignKeys: ForeignKey[];
  /** The unique indexes on plain columns that are checked row by row. */
  uniques: { history: TableHistory; columns: string[] }[];
}

export async function readConstraints(operation: Operation): Promise<TableConstraints> {
  const histories = [...tableHistories(operation.catalog).values()];
  const names = histories.map(({ table }) => table.sql.script());
  const tables = sql`(select ${hidden(names, 'text[]')}::regclass[]::oid[])::oid[]`;
  const historyAt = (number: number | null): TableHistory | undefined => (number ? histories[number - 1] : undefined);

  type Key = Record<'table' | 'column' | 'target' | 'type', string> & Record<'from' | 'to', number | null>;
  const keys = await operation.query<Key>(sql`
    select conrelid::regclass::text as table, own.attname as column, target.attname as target,
      format_type(own.atttypid, -1) as type,
      array_position(${tables}, conrelid) as from, array_position(${tables}, confrelid) as to
    from pg_constraint
    join pg_attribute own on own.attrelid = conrelid and own.attnum = conkey[1]
    join pg_attribute target on target.attrelid = confrelid and target.attnum = confkey[1]
    where contype = 'f' and cardinality(conkey) = 1 and conparentid = 0 and confrelid = any(${tables})
      and has_table_privilege(conrelid, 'select')
    order by 1, 2`);
  const foreignKeys: ForeignKey[] = keys.map(({ table, column, target, type, from, to }) => ({
    from: { table: raw(table), column, history: historyAt(from) },
    to: { column: target, history: historyAt(to) },
    type,
  }));
  // A parent that is mapped as a bare key may have no constraint.
  for (const history of histories) {
    for (const { parent, node } of history.shapes.filter(({ inline }) => inline)) {
      if (foreignKeys.some(({ from }) => from.history === history && from.column === parent.fieldName)) continue;
      const from = { table: node.sql, column: parent.fieldName, history };
      foreignKeys.push({ from, to: { column: node.id.fieldName, history }, type: parent.type });
    }
  }

  const uniques = await operation.query<{ number: number; columns: string[] }>(sql`
    select array_position(${tables}, indrelid) as number, array(
      select attname::text from pg_attribute where attrelid = indrelid and attnum = any(indkey[0:indnkeyatts - 1])
    ) as columns
    from pg_index
    where indrelid = any(${tables}) and indisunique and indimmediate and indpred is null and indexprs is null`);
  return { foreignKeys, uniques: uniques.map(({ number, columns }) => ({ history: historyAt(number)!, columns })) };
}
