import { escapeIdentifier, type ClientBase } from 'pg';

/** A column's type, with domains replaced by what they are based on. */
export interface StoredType {
  /** PostgreSQL's short name, such as `int4`. */
  name: string;
  /** The name as SQL spells it, with a schema and quotes where it needs them. */
  sql: string;
  /** The values of an enum. */
  labels: string[] | null;
  /** What an array holds. */
  element?: StoredType;
}

export interface StoredColumn {
  name: string;
  type: StoredType;
  dimensions: number;
  nullable: boolean;
  /** The default's expression. */
  default: string | null;
  identity: boolean;
  /** Whether PostgreSQL alone may write it. */
  generated: boolean;
  readable: boolean;
  /** Whether an index can find the rows with one value of it. */
  indexed: boolean;
  comment: string | null;
}

export interface ForeignKey {
  columns: StoredColumn[];
  target: StoredTable;
  targetColumns: StoredColumn[];
}

export interface StoredTable {
  schema: string;
  name: string;
  /** What messages and the command line call it: with its schema, unless the search path finds it. */
  label: string;
  sql: string;
  onSearchPath: boolean;
  kind: 'table' | 'view' | 'materialized view' | 'foreign table';
  comment: string | null;
  columns: StoredColumn[];
  primaryKey: StoredColumn[];
  /** The primary key is among them. */
  uniqueKeys: StoredColumn[][];
  foreignKeys: ForeignKey[];
}

const TYPES = `
  select oid, typname as name, format_type(oid, -1) as sql, typbasetype as base, typdefault as default,
    case when typcategory = 'A' and typlen = -1 and typname ~ '^_' then typelem end as element,
    (select json_agg(enumlabel order by enumsortorder) from pg_enum where enumtypid = pg_type.oid) as labels
  from pg_type`;

// A partition is served as a part of its parent. Stemma's own tables have their own command.
const TABLES = `
  select class.oid, nspname as schema, relname as name, class.oid::regclass::text as label,
    pg_table_is_visible(class.oid) as "onSearchPath", obj_description(class.oid, 'pg_class') as comment,
    case relkind when 'v' then 'view' when 'm' then 'materialized view' when 'f' then 'foreign table' else 'table' end as kind,
    (
      select coalesce(json_agg(json_build_object(
        'number', attnum, 'name', attname, 'typeId', atttypid::bigint, 'dimensions', attndims, 'nullable', not attnotnull,
        'default', (select pg_get_expr(adbin, adrelid) from pg_attrdef where (adrelid, adnum) = (attrelid, attnum)),
        'identity', attidentity <> '', 'generated', attgenerated <> '' or attidentity = 'a',
        'readable', has_schema_privilege(relnamespace, 'usage') and has_column_privilege(attrelid, attnum, 'select'),
        'indexed', exists (
          select from pg_index join pg_class index on index.oid = indexrelid join pg_am on pg_am.oid = index.relam
          where indrelid = attrelid and indkey[0] = attnum and indisvalid and amname in ('btree', 'hash')
            and coalesce(pg_get_expr(indpred, indrelid) = format('(%I IS NOT NULL)', attname), true)),
        'comment', col_description(attrelid, attnum)) order by attnum), '[]')
      from pg_attribute where attrelid = class.oid and attnum > 0 and not attisdropped
    ) as columns,
    (
      select coalesce(json_agg(json_build_object(
        'primary', indisprimary, 'columns', (indkey::int2[])[0:indnkeyatts - 1]) order by indexrelid), '[]')
      from pg_index where indrelid = class.oid and indisunique and indisvalid and indpred is null and indexprs is null
    ) as keys,
    (
      select coalesce(json_agg(json_build_object(
        'columns', conkey, 'target', confrelid::bigint, 'targetColumns', confkey) order by conkey), '[]')
      from pg_constraint where conrelid = class.oid and contype = 'f' and conparentid = 0
    ) as "foreignKeys"
  from pg_class class join pg_namespace on pg_namespace.oid = relnamespace
  where relkind in ('r', 'p', 'v', 'm', 'f') and not relispartition
    and nspname !~ '^(pg_|information_schema$)' and relname !~ '^stemma_'
  order by nspname, relname`;

interface TypeRow extends Omit<StoredType, 'element'> {
  oid: number;
  base: number;
  element: number | null;
  default: string | null;
}

interface TableRow extends Pick<StoredTable, 'schema' | 'name' | 'label' | 'onSearchPath' | 'kind' | 'comment'> {
  oid: number;
  columns: (Omit<StoredColumn, 'type'> & { number: number; typeId: number })[];
  keys: { primary: boolean; columns: number[] }[];
  foreignKeys: { columns: number[]; target: number; targetColumns: number[] }[];
}

/** Every table and view of the database, also those that the role may not read. */
export async function readCatalogue(client: ClientBase): Promise<StoredTable[]> {
  const types = new Map((await client.query<TypeRow>(TYPES)).rows.map((row) => [row.oid, row]));
  const typeOf = (id: number): StoredType => {
    const { name, sql, labels, base, element } = types.get(id)!;
    return base ? typeOf(base) : { name, sql, labels, element: element ? typeOf(element) : undefined };
  };
  const { rows } = await client.query<TableRow>(TABLES);
  const tables = new Map<number, { table: StoredTable; numbered(numbers: number[]): StoredColumn[] }>();
  for (const { oid, columns: columnRows, keys, foreignKeys: _, ...facts } of rows) {
    const columns = new Map<number, StoredColumn>();
    for (const { number, typeId, ...column } of columnRows) {
      columns.set(number, { ...column, type: typeOf(typeId), default: column.default ?? types.get(typeId)!.default });
    }
    const numbered = (numbers: number[]): StoredColumn[] => numbers.map((number) => columns.get(number)!);
    const table: StoredTable = {
      ...facts,
      sql: `${escapeIdentifier(facts.schema)}.${escapeIdentifier(facts.name)}`,
      columns: [...columns.values()],
      primaryKey: numbered(keys.find(({ primary }) => primary)?.columns ?? []),
      uniqueKeys: keys.map((key) => numbered(key.columns)),
      foreignKeys: [],
    };
    tables.set(oid, { table, numbered });
  }
  for (const { oid, foreignKeys } of rows) {
    const own = tables.get(oid)!;
    for (const key of foreignKeys) {
      const target = tables.get(key.target);
      if (!target) continue;
      const [columns, targetColumns] = [own.numbered(key.columns), target.numbered(key.targetColumns)];
      own.table.foreignKeys.push({ columns, target: target.table, targetColumns });
    }
  }
  return [...tables.values()].map(({ table }) => table);
}

export function isReadable(table: StoredTable): boolean {
  return table.columns.some(({ readable }) => readable);
}

export function isUnique(table: StoredTable, ...columns: StoredColumn[]): boolean {
  return table.uniqueKeys.some((key) => key.every((column) => columns.includes(column)));
}

export function quotedName(column: StoredColumn): string {
  return escapeIdentifier(column.name);
}
