import { queryOnce } from '../../support/query-once';
import { startTestServer } from '../../support/server';
import { waitFor } from '../../support/wait-for';
import { Api, apiOf, range } from './api';

/** Counts the rows that PostgreSQL reads for some work, which unlike time does not depend on the machine. */
export async function countRowsRead(
  databaseUrl: string,
  runs: number,
  work: (api: Api, run: number) => Promise<unknown>,
) {
  const sql = (text: string) => queryOnce(databaseUrl, text);
  // A connection hands in its counters when it ends.
  const othersHaveLeft = () =>
    waitFor(async () => {
      const others = await sql(`select from pg_stat_activity
        where datname = current_database() and backend_type = 'client backend' and pid <> pg_backend_pid()`);
      return others.length === 0;
    });

  await othersHaveLeft();
  await sql('select pg_stat_reset()');
  const server = await startTestServer({ cacheMb: 0, poolSize: 2 }, { databaseUrl });
  const api = apiOf(() => server);
  try {
    for (const run of range(runs)) await work(api, run);
  } finally {
    await server.stop();
  }
  await othersHaveLeft();
  const [{ rows, trigram_scans }] = await sql(`
    select (select sum(seq_tup_read) from pg_stat_user_tables) + sum(idx_tup_read) as rows,
           sum(idx_scan) filter (where pg_get_indexdef(indexrelid) like '%trgm_ops%') as trigram_scans
    from pg_stat_user_indexes`);
  return { rowsPerRun: rows / runs, trigramScans: Number(trigram_scans) };
}
