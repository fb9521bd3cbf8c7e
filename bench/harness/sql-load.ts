import pg from 'pg';
import type { Database } from './cluster.ts';
import { CONNECTIONS, type Sample } from './load.ts';

/**
 * Like `load`, for one prepared statement that is a transaction of its own. `values` gives the parameters of the next
 * call on a connection, and the connections take the databases in turn.
 */
export async function loadSql(
  databases: Database[],
  text: string,
  values: (connection: number) => unknown[],
  seconds: number,
): Promise<Sample> {
  const clients = Array.from(
    { length: CONNECTIONS },
    (_, index) => new pg.Client(databases[index % databases.length].url),
  );
  const call = async (client: pg.Client, index: number) => {
    const { rowCount } = await client.query({ name: 'measured', text, values: values(index) });
    if (rowCount !== 1) throw new Error(`${text} touched ${rowCount} rows.`);
  };
  try {
    // A new connection plans the statement and its triggers at first, which a server's pool has long behind it.
    await Promise.all(
      clients.map(async (client, index) => {
        await client.connect();
        for (let run = 0; run < 8; run++) await call(client, index);
      }),
    );
    const [latencies, start] = [[] as number[], performance.now()];
    await Promise.all(
      clients.map(async (client, index) => {
        for (let sent = start; sent - start < seconds * 1000; sent = performance.now()) {
          await call(client, index);
          latencies.push(performance.now() - sent);
        }
      }),
    );
    return { perSecond: (latencies.length * 1000) / (performance.now() - start), latencies };
  } finally {
    await Promise.all(clients.map((client) => client.end()));
  }
}
