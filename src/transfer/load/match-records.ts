import type { Client } from 'pg';
import { inBatches } from '../with-transaction';
import type { FileRecords } from './file-records';
import { isStorable } from './storable';

export type RecordTable = 'stemma_category' | 'stemma_person' | 'stemma_item';

export async function findByKeys(
  client: Client,
  table: RecordTable,
  keys: Iterable<string>,
): Promise<Map<string, number>> {
  const ids = new Map<string, number>();
  for (const batch of inBatches(keys)) {
    const { rows } = await client.query<{ id: string; key: string }>(
      `select id, key from ${table} join unnest($1::text[]) as wanted (key) using (key)`,
      [batch.filter(isStorable)],
    );
    for (const { id, key } of rows) ids.set(key, Number(id));
  }
  return ids;
}

export async function matchByKey(client: Client, table: RecordTable, records: FileRecords): Promise<void> {
  if ((await client.query(`select from ${table} limit 1`)).rowCount === 0) return;
  for (const numbers of inBatches(records.lines.keys())) {
    const keys = numbers.map((number) => records.keyOf(number));
    const ids = await findByKeys(
      client,
      table,
      keys.filter((key) => key !== null),
    );
    numbers.forEach((number, at) => (records.ids[number] = ids.get(keys[at]!) ?? 0));
  }
}

/** People and items without a key: the file's second Ann Lee is the database's second Ann Lee without a key. */
export async function matchByKeyOrName(client: Client, table: RecordTable, records: FileRecords): Promise<void> {
  records.keyByName(records.keyless());
  await matchByKey(client, table, records);
  const keyless = records.keyless();
  if (keyless.length === 0) return;

  const { rows } = await client.query<{ name: string; ids: string[] }>(
    `select name, array_agg(id order by id) as ids
     from ${table}
     where key is null and name in (select unnest($1::text[]))
     group by name`,
    [[...new Set(keyless.map((number) => records.names[number]))]],
  );
  const namesakes = new Map(rows.map(({ name, ids }) => [name, { ids, next: 0 }]));
  for (const number of keyless) {
    const found = namesakes.get(records.names[number]!);
    if (!found) continue;
    const nth = records.nths.get(number) ?? found.next;
    found.next = nth + 1;
    records.ids[number] = Number(found.ids[nth] ?? 0);
  }
}
