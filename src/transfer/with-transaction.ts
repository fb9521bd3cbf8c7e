import type { Client, QueryResultRow } from 'pg';
import { ConnectionLost } from '../database/failures';
import { textFormats } from '../database/session-settings';
import { DatabaseUrl } from '../database/url/database-url';

/** Runs `work` on a connection of its own. Whatever `work` has not committed is rolled back when that closes. */
export async function withTransaction<T>(url: string, begin: string, work: (client: Client) => Promise<T>): Promise<T> {
  const client = await new DatabaseUrl(url).connect().catch((error: unknown) => {
    throw new ConnectionLost(error);
  });
  try {
    await client.query(`${begin};
      ${textFormats('transaction').text};
      -- A file must read the same wherever it was written.
      set local timezone = 'UTC';
      set local intervalstyle = 'postgres';
      set local statement_timeout = 0;
      set local idle_in_transaction_session_timeout = 0;
      set local jit = off;
      set local work_mem = '64MB';
      -- Without this, the statement of a killed command would run to its end and hold its locks until then.
      do $$ begin set local client_connection_check_interval = 500; exception when others then null; end $$`);
    return await work(client);
  } finally {
    await client.end();
  }
}

export const READ_SNAPSHOT = 'begin isolation level repeatable read read only';

const BATCH_ROWS = 10_000;

/** The rows of a query in batches, so that a large result is never held whole. */
export async function* readBatches<Fetched extends QueryResultRow>(
  client: Client,
  sql: string,
  values?: unknown[],
): AsyncGenerator<Fetched[]> {
  await client.query(`declare batches no scroll cursor for ${sql}`, values);
  for (let count = BATCH_ROWS; count === BATCH_ROWS;) {
    const { rows } = await client.query<Fetched>(`fetch ${BATCH_ROWS} from batches`);
    count = rows.length;
    yield rows;
  }
  await client.query('close batches');
}

export function* inBatches<T>(values: Iterable<T>): Generator<T[]> {
  let batch: T[] = [];
  for (const value of values) {
    if (batch.push(value) < BATCH_ROWS) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

/** Gives the planner fresh statistics and, after a big load, lets index-only scans skip the table. */
export async function tidyTables(client: Client, tables: string[], changedRows: number): Promise<void> {
  if (changedRows === 0) return;
  // The data is committed by now, and autovacuum does the same later, so a failure here is not the command's.
  await client
    .query(`${changedRows >= 1000 ? 'vacuum (analyze, skip_locked)' : 'analyze (skip_locked)'} ${tables.join(', ')}`)
    .catch(() => {});
}
