import type { Client } from 'pg';
import type { RecordTable } from '../load/match-records';
import { quote } from '../report';
import type { Attributes, Extras } from '../record-source';
import { inBatches, readBatches } from '../with-transaction';
import { isTidy, unlessEmpty } from './export-table';

/** A record without its attributes, which are fetched in batches as they are written. */
export interface StoredRecord {
  id: string;
  key: string | null;
  name: string;
  /** For one without a key: how many older ones without a key have its name. */
  nth?: number;
}

/** Selects `StoredRecord.nth`. */
export const NTH_SQL = `
  case when key is null then (row_number() over (partition by key, name order by id))::int - 1 end as nth`;

export async function fetchRows<Fetched extends object>(
  client: Client,
  sql: string,
  values?: unknown[],
): Promise<Fetched[]> {
  const all: Fetched[] = [];
  for await (const rows of readBatches<Fetched>(client, sql, values)) for (const row of rows) all.push(row);
  return all;
}

export async function findRoot(client: Client, table: RecordTable, what: string, key: string): Promise<string> {
  const { rows } = await client.query<{ id: string }>(`select id from ${table} where key = $1`, [key]);
  if (rows.length === 0) throw new Error(`--root: no ${what} has the key ${quote(key)}.`);
  return rows[0].id;
}

export async function* withAttributes<Entry>(
  client: Client,
  table: RecordTable,
  entries: Iterable<Entry>,
  idOf: (entry: Entry) => string,
): AsyncGenerator<[Entry, Attributes]> {
  for (const batch of inBatches(entries)) {
    const { rows } = await client.query<{ id: string; attributes: Attributes }>(
      `select id, attributes from ${table} where id = any ($1::bigint[]) and attributes <> '{}'`,
      [batch.map(idOf)],
    );
    const attributes = new Map(rows.map((row) => [row.id, row.attributes]));
    for (const entry of batch) yield [entry, attributes.get(idOf(entry)) ?? {}];
  }
}

/** What a file calls each record: its key where the format can hold that, and else a number after `prefix`. */
export class FileIds {
  private readonly made = new Map<string, string>();
  private readonly taken = new Set<string>();
  private count = 0;

  constructor(
    records: Iterable<StoredRecord>,
    private readonly prefix = '#',
    private readonly fits: (key: string) => boolean = isTidy,
  ) {
    for (const { key } of records) if (key?.startsWith(prefix)) this.taken.add(key);
  }

  of({ id, key }: StoredRecord): string {
    if (key !== null && this.fits(key)) return key;
    if (!this.made.has(id)) this.made.set(id, this.unused());
    return this.made.get(id)!;
  }

  unused(): string {
    do this.count++;
    while (this.taken.has(this.prefix + this.count));
    return this.prefix + this.count;
  }

  /** What a reader needs beside the id and the name to get the record back as it is. */
  extras(record: StoredRecord): Extras {
    const { key, name, nth } = record;
    return {
      key: this.of(record) === key ? undefined : key,
      nth: nth || undefined,
      exact: unlessEmpty({ name: isTidy(name) ? undefined : name }),
    };
  }
}
