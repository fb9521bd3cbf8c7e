import type { Catalog } from '../../../core/metadata/catalog';
import type { Table } from '../../../core/metadata/table';
import type { RowReader } from '../../../core/sql/row-reader';
import { hidden, literal, raw, sql, type Sql } from '../../../core/sql/sql';
import { lookUpColumns } from './look-up-indexes';
import { tableHistories, type TableHistory } from './table-history';

/** A column as PostgreSQL has it. A table may have some that its entity does not map. */
export interface StoredColumn {
  name: string;
  /** Without a length. */
  type: string;
  /** Whether its text in JSON is the text that PostgreSQL reads. That of an array, for one, is not. */
  isPlain: boolean;
  isRequired: boolean;
  isGenerated: boolean;
  default: string | null;
}

export type StoredColumns = Map<Table, StoredColumn[]>;

/** A migration that runs beside the server shows in reads of the past this much later at most. */
const KEEP_MS = 2000;

export async function recentColumns(reader: RowReader, catalog: Catalog): Promise<StoredColumns> {
  const kept = catalog.bind<{ columns?: StoredColumns; until: number }>(recentColumns, () => ({ until: 0 }));
  if (performance.now() >= kept.until) {
    kept.columns = await readColumns(reader, catalog);
    kept.until = performance.now() + KEEP_MS;
  }
  return kept.columns!;
}

/** The columns of every table that has history. */
export async function readColumns(reader: RowReader, catalog: Catalog): Promise<StoredColumns> {
  const tables = [...tableHistories(catalog).keys()];
  const names = tables.map((table) => table.sql.script());
  const rows = await reader.rows<{ columns: string }>(sql`
    select (
      select json_agg(json_build_object(
        'name', attname, 'type', format_type(atttypid, -1),
        'isPlain', typcategory in ('B', 'D', 'E', 'N', 'S') or typname = 'uuid',
        'isRequired', attnotnull, 'isGenerated', attgenerated <> '', 'default', pg_get_expr(adbin, adrelid)) order by attnum)
      from pg_attribute
      join pg_type on pg_type.oid = atttypid
      left join pg_attrdef on adrelid = attrelid and adnum = attnum and attgenerated = ''
      where attrelid = given.name::regclass and attnum > 0 and not attisdropped
    ) as columns
    from unnest(${hidden(names, 'text[]')}) with ordinality given(name, number) order by given.number`);
  return new Map(tables.map((table, index) => [table, JSON.parse(rows[index].columns) as StoredColumn[]]));
}

/** A default that calls no function, and so gave every row the same value when its column was added. */
const CONSTANT = /^(true|false|-?[\d.]+|'([^']|'')*'(::[\w ."[\]]+)?)$/;

/**
 * A column's value in a version from history. A version that is older than the column gets what PostgreSQL gave the
 * rows of that time: its default. A row that is to be stored takes any default, and one that is only read a constant.
 */
export function storedValue(history: TableHistory, column: StoredColumn, json: Sql, toStore = false): Sql {
  const [name, type] = [literal(column.name), raw(column.type)];
  let value = sql`(${json} ->> ${name})::${type}`;
  // The indexes on history hold exactly that expression.
  if (!toStore && column.isPlain && lookUpColumns(history).some(({ fieldName }) => fieldName === column.name))
    return value;
  if (column.type === 'jsonb') {
    value = column.isRequired ? sql`(${json} -> ${name})` : sql`nullif(${json} -> ${name}, 'null')`;
  } else if (!column.isPlain) {
    value = sql`(select held.value from jsonb_to_record(jsonb_build_object('value', ${json} -> ${name})) held(value ${type}))`;
  }
  // Before links had positions, they were in the order of their ids.
  const age = history.shapes.find(
    ({ position, integerPosition }) => !integerPosition && position?.fieldName === column.name,
  )?.age;
  if (age) return sql`coalesce(${value}, (${json} ->> ${literal(age.fieldName)})::${type})`;
  if (column.default === null || !(toStore || CONSTANT.test(column.default))) return value;
  return sql`case when ${json} -> ${name} is null then (${raw(column.default)})::${type} else ${value} end`;
}
