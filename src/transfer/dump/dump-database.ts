import { pipeline, Readable } from 'node:stream';
import { createGzip } from 'node:zlib';
import type { Client } from 'pg';
import { to as copyTo } from 'pg-copy-streams';
import type { Chunks } from '../write-output';
import { READ_SNAPSHOT, withTransaction } from '../with-transaction';
import {
  appliedMigrations,
  columnsOf,
  dumpedRows,
  END_OF_ROWS,
  FORMAT,
  nextValues,
  TABLES,
  VERSION,
  type Counts,
  type Header,
  type Section,
  type Trailer,
} from './dump-format';

/** Hands `write` a dump of one snapshot. Writers carry on meanwhile. */
export function dumpDatabase(url: string, write: (chunks: Chunks) => Promise<void>): Promise<Counts> {
  return withTransaction(url, READ_SNAPSHOT, async (client) => {
    const counts: Counts = {};
    // The reader of the gzip stream gets any error of the pipeline.
    await write(pipeline(Readable.from(dumpText(client, counts)), createGzip({ level: 3 }), () => {}));
    return counts;
  });
}

async function* dumpText(client: Client, counts: Counts): AsyncGenerator<string | Buffer> {
  const line = (value: Header | Section | Trailer): string => `${JSON.stringify(value)}\n`;
  yield line({ format: FORMAT, version: VERSION, migrations: await appliedMigrations(client) });
  for (const table of TABLES) {
    const columns = await columnsOf(client, table);
    yield line({ table, columns });
    const rows = client.query(copyTo(`copy (${dumpedRows(table, columns)}) to stdout`));
    yield* rows;
    counts[table] = rows.rowCount;
    yield END_OF_ROWS;
  }

  // Sequences know no snapshots. Read last, they are past every id in this one.
  yield line({ counts, sequences: await nextValues(client) });
}
