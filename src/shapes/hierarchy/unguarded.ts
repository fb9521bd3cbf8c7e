import type { Table } from '../../core/metadata/table';
import type { Operation } from '../../core/operation/operation';
import { join, sql } from '../../core/sql/sql';
import { shapesOf } from './shape';

interface ColumnFacts {
  name: string;
  indexed: boolean;
  constrained: boolean;
  granted: boolean;
}

/** Learns what the tables have in the place of the guards, so that reads are right and quick without them. */
export async function adaptToUnguarded(operation: Operation): Promise<void> {
  const { catalog } = operation;
  const facts = new Map<Table, ColumnFacts[]>();
  for (const table of catalog.all()) {
    facts.set(table, await columnFacts(operation, table));
    if (facts.get(table)!.every(({ granted }) => granted)) continue;
    // PostgreSQL refuses `select *` to a role that lacks one column, even if nothing reads that one.
    const mapped = new Map([...table.columns.values()].map((column) => [column.fieldName, column.sql]));
    table.rows = sql`(select ${join([...mapped.values()])} from ${table.sql})`;
  }
  for (const shape of shapesOf(catalog)) {
    const ends = shape.inline ? [shape.parent] : [shape.parent, shape.child];
    const lacking = (fact: 'indexed' | 'constrained'): typeof ends =>
      ends.filter(({ fieldName }) => !facts.get(shape.link)!.find(({ name }) => name === fieldName)?.[fact]);
    shape.unguarded = { unindexed: lacking('indexed'), unconstrained: lacking('constrained') };
  }
}

function columnFacts(operation: Operation, table: Table): Promise<ColumnFacts[]> {
  return operation.query<ColumnFacts>(sql`
    select attname as name, has_column_privilege(attrelid, attnum, 'select') as granted,
      exists (
        select from pg_index join pg_class on pg_class.oid = indexrelid join pg_am on pg_am.oid = relam
        where indrelid = attrelid and indkey[0] = attnum and indisvalid and amname in ('btree', 'hash')
          and coalesce(pg_get_expr(indpred, indrelid) = format('(%I IS NOT NULL)', attname), true)
      ) as indexed,
      exists (
        select from pg_constraint
        where conrelid = attrelid and contype = 'f' and convalidated and conkey = array[attnum]
      ) as constrained
    from pg_attribute where attrelid = ${table.regclass} and attnum > 0 and not attisdropped`);
}
