import { setTimeout } from 'node:timers/promises';
import pg from 'pg';
import type { Database } from './cluster.ts';

export const WRITES_PER_SECOND = 20;

/** Each takes two random ids. A move takes a record with all that is below it to any other record. */
const STATEMENTS = {
  renames: `update stemma_category set name = 'Renamed ' || $2::bigint where id = $1`,
  moves: `
    update stemma_category_link
    set parent_id = $2, position = (select coalesce(max(position), 0) + 1 from stemma_category_link where parent_id = $2)
    where id = (select id from stemma_category_link where child_id = $1 order by rank limit 1)`,
};

/** Runs `work` while plain SQL writes to seeded random categories at a steady rate. Fails if it cannot keep that rate. */
export async function whileWriting<T>(
  database: Database,
  kind: keyof typeof STATEMENTS,
  work: () => Promise<T>,
): Promise<T> {
  const client = new pg.Client(database.url);
  await client.connect();
  const ids = (await client.query('select id from stemma_category order by id')).rows.map(({ id }) => id);
  let seed = 1;
  const randomId = (): string => ids[(seed = (seed * 48_271) % 2_147_483_647) % ids.length];

  const start = performance.now();
  let [writing, written] = [true, 0];
  async function write(): Promise<void> {
    while (writing) {
      await setTimeout(Math.max(0, start + (written * 1000) / WRITES_PER_SECOND - performance.now()));
      try {
        await client.query({ name: kind, text: STATEMENTS[kind], values: [randomId(), randomId()] });
        written++;
      } catch (error) {
        // The guards refuse a loop or a second link between the same two, and another move is drawn.
        if (!(error as pg.DatabaseError).code?.startsWith('23')) throw error;
      }
    }
  }
  try {
    const [result] = await Promise.all([work().finally(() => (writing = false)), write()]);
    const due = ((performance.now() - start) * WRITES_PER_SECOND) / 1000;
    if (written < 0.95 * due - 2) throw new Error(`Only ${written} of ${Math.floor(due)} ${kind} were made in time`);
    return result;
  } finally {
    await client.end();
  }
}
