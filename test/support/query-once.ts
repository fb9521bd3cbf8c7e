import { Client } from 'pg';

/** Runs one statement on a connection of its own, and returns the rows. */
export async function queryOnce(url: string, sql: string, parameters?: unknown[]): Promise<any[]> {
  const client = new Client(url).on('error', () => {});
  await client.connect();
  try {
    return (await client.query(sql, parameters)).rows;
  } finally {
    await client.end();
  }
}
