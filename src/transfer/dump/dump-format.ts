import { escapeIdentifier, type Client } from 'pg';

/*
 * A dump is gzipped UTF-8 text: a line of JSON (Header), then for each table a line of JSON (Section), its rows in
 * PostgreSQL's COPY text format and the line `\.`, and last a line of JSON (Trailer). Gzip's checksum finds damage.
 */

export const FORMAT = 'stemma-dump';
export const VERSION = 1;
export const END_OF_ROWS = '\\.\n';

export interface Header {
  format: string;
  version: number;
  /** The migrations that made the tables. */
  migrations: string[];
}

export interface Section {
  table: string;
  columns: string[];
}

export interface Trailer {
  counts: Counts;
  /** The next value of each. */
  sequences: Record<string, string>;
}

/** Rows by table. */
export type Counts = Record<string, number>;

/** Each comes after those it refers to. Locks and the list of migrations belong to a database, not to its data. */
export const TABLES = [
  'stemma_category',
  'stemma_category_link',
  'stemma_person',
  'stemma_parent_link',
  'stemma_relationship_type',
  'stemma_relationship',
  'stemma_item',
  'stemma_item_category',
  'stemma_commit',
  'stemma_change',
  'stemma_history_start',
  'stemma_idempotency',
];

export async function appliedMigrations(client: Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>('select name from stemma_migrations order by id');
  return rows.map(({ name }) => name);
}

/** These hold transaction ids, which mean nothing in another cluster. */
const LOCAL_COLUMNS = ['stemma_change.xid', 'stemma_commit.awaits'];

/** A query for the rows of a table that a dump holds. The marks of unrecorded writes belong to no commit, and stay behind. */
export function dumpedRows(table: string, columns: string[]): string {
  const where = table === 'stemma_change' ? ' where commit_id <> 0' : '';
  return `select ${columns.map(escapeIdentifier).join(', ')} from ${table}${where}`;
}

export async function columnsOf(client: Client, table: string): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `select attname as name from pg_attribute
     where attrelid = $1::regclass and attnum > 0 and not attisdropped and attgenerated = '' order by attnum`,
    [table],
  );
  return rows.map(({ name }) => name).filter((name) => !LOCAL_COLUMNS.includes(`${table}.${name}`));
}

export async function sequenceNames(client: Client): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `select relname as name from pg_class
     where relkind = 'S' and relname ~ '^stemma_(?!migrations)' and pg_table_is_visible(oid) order by relname`,
  );
  return rows.map(({ name }) => name);
}

export async function nextValues(client: Client): Promise<Trailer['sequences']> {
  const values: Trailer['sequences'] = {};
  for (const name of await sequenceNames(client)) {
    const { rows } = await client.query<{ next: string }>(
      `select last_value + is_called::int as next from ${escapeIdentifier(name)}`,
    );
    values[name] = rows[0].next;
  }
  return values;
}

export function describeCounts(counts: Counts): string {
  const nouns = [
    ['stemma_category', 'category', 'categories'],
    ['stemma_person', 'person', 'people'],
    ['stemma_relationship', 'connection', 'connections'],
    ['stemma_item', 'item', 'items'],
    ['stemma_change', 'change', 'changes'],
  ];
  const parts = nouns.map(
    ([table, one, many]) => `${counts[table].toLocaleString('en-US')} ${counts[table] === 1 ? one : many}`,
  );
  return `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}`;
}
