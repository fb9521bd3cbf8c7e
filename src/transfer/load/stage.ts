import { pipeline } from 'node:stream/promises';
import type { Client } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';

export type StagedRow = (string | number | boolean | null | undefined)[];

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const CHUNK_LENGTH = 64 * 1024;

/** Creates a table that lasts until the transaction ends, and streams rows into it. */
export async function stage(
  client: Client,
  table: string,
  columns: string,
  rows: Iterable<StagedRow> | AsyncIterable<StagedRow>,
): Promise<void> {
  await client.query(`create temporary table ${table} (${columns}) on commit drop`);
  let chunk = '';
  const fills = (row: StagedRow): boolean => (chunk += `${row.map(toCopyText).join('\t')}\n`).length > CHUNK_LENGTH;
  function take(): string {
    const full = chunk;
    chunk = '';
    return full;
  }

  // The copy is ended properly even when reading fails, so that the reader's error is the one reported.
  let failure: unknown;
  async function* chunks(): AsyncGenerator<string> {
    try {
      if (Symbol.iterator in rows) {
        for (const row of rows) if (fills(row)) yield take();
      } else {
        for await (const row of rows) if (fills(row)) yield take();
      }
    } catch (error) {
      failure = error;
    }
    if (chunk !== '') yield chunk;
  }
  await pipeline(chunks, client.query(copyFrom(`copy ${table} from stdin`)));
  if (failure) throw failure;
  // Nothing analyses a temporary table by itself, and without statistics the big joins become nested loops.
  await client.query(`analyze ${table}`);
}

function toCopyText(value: StagedRow[number]): string {
  if (typeof value === 'string') return value.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character]);
  return value === null || value === undefined ? '\\N' : String(value);
}

/** The next values of a serial column, ascending. Rows get their ids first, so that links can name them. */
export async function reserveValues(
  client: Client,
  table: string,
  column: string,
  count: number,
): Promise<Float64Array> {
  const values = new Float64Array(count);
  for (let start = 0; start < count; start += 100_000) {
    const { rows } = await client.query<{ list: string }>(
      `select string_agg(nextval((select pg_get_serial_sequence($1, $2)::regclass))::text, ',') as list
       from generate_series(1, $3)`,
      [table, column, Math.min(100_000, count - start)],
    );
    values.set(rows[0].list.split(',').map(Number), start);
  }
  return values.sort();
}
