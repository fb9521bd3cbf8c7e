import pg from 'pg';
import type { Cluster, Database } from './cluster.ts';

/** What `pg` has for the replication protocol, beyond its typed API. */
interface Wire {
  on(event: 'copyData', listener: (message: { chunk: Buffer }) => void): void;
  sendCopyFromChunk(chunk: Buffer): void;
}

/**
 * Runs `work` while commits in these databases wait for a synchronous standby that is `delayMs` away. The standby speaks
 * PostgreSQL's replication protocol, confirms each piece of the log after that delay, and stores nothing.
 */
export async function withSlowStandby<T>(
  { admin }: Cluster,
  databases: Database[],
  delayMs: number,
  work: () => Promise<T>,
): Promise<T> {
  const configure = async (...changes: string[]) => {
    for (const change of changes) await admin.sql(`alter system ${change}`);
    await admin.sql('select pg_reload_conf(), pg_sleep(0.2)');
  };
  // The setting is for each database, so that a cluster that is kept after an interrupted run waits for nobody.
  for (const { url } of databases)
    await admin.sql(`alter database ${new URL(url).pathname.slice(1)} set synchronous_commit = on`);
  const standby = new pg.Client({
    connectionString: admin.url,
    application_name: 'slow',
    replication: 'true',
  } as pg.ClientConfig);
  await standby.on('error', () => {}).connect();
  try {
    const wire = standby.connection as unknown as Wire;
    wire.on('copyData', ({ chunk }) => {
      // After its letter, a piece of the log has its start, the log's end and a time. A keep-alive has the end first.
      const end = chunk.readBigUInt64BE(1) + BigInt(chunk.toString('latin1', 0, 1) === 'w' ? chunk.length - 25 : 0);
      const confirmation = Buffer.alloc(34);
      confirmation.write('r');
      for (const offset of [1, 9, 17]) confirmation.writeBigUInt64BE(end, offset);
      setTimeout(() => wire.sendCopyFromChunk(confirmation), delayMs);
    });
    const { rows } = await standby.query('IDENTIFY_SYSTEM');
    standby.query(`START_REPLICATION ${rows[0].xlogpos}`).catch(() => {});
    await configure('set synchronous_commit = local', `set synchronous_standby_names = 'slow'`);
    return await work();
  } finally {
    await configure('reset synchronous_standby_names', 'reset synchronous_commit');
    await standby.end();
  }
}
