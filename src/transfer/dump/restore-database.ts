import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { DatabaseError, escapeIdentifier, type Client } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { quote } from '../report';
import { tidyTables, withTransaction } from '../with-transaction';
import {
  appliedMigrations,
  columnsOf,
  FORMAT,
  PORTABLE_TEXT,
  sequenceNames,
  TABLES,
  VERSION,
  type Counts,
  type Header,
  type Section,
  type Trailer,
} from './dump-format';
import { DAMAGED, DumpReader, NOT_A_DUMP } from './dump-reader';

const FIRST_TYPES = ['FRIEND', 'FAMILY', 'SPOUSE', 'FOLLOWS', 'BLOCKED'];

/** Fills an empty, migrated database in one transaction. It takes the tables' owner, but no superuser. */
export function restoreDatabase(url: string, input: Readable): Promise<Counts> {
  return withTransaction(url, `begin isolation level read committed; ${PORTABLE_TEXT}`, async (client) => {
    const dump = new DumpReader(input);
    checkHeader(await dump.json<Header>(), await appliedMigrations(client));

    // The triggers would write a second history and new versions. Constraints stay on, and other writers wait.
    const setTriggers = (state: string): Promise<unknown> =>
      client.query(TABLES.map((table) => `alter table ${table} ${state} trigger user`).join(';'));
    await setTriggers('disable');
    await refuseUnlessEmpty(client);
    await client.query('delete from stemma_relationship_type; delete from stemma_idempotency');

    const counts: Counts = {};
    for (const table of TABLES) counts[table] = await restoreTable(client, table, dump);
    const trailer = await dump.json<Trailer>();
    await dump.finish();
    if (TABLES.some((table) => trailer?.counts?.[table] !== counts[table])) throw new Error(DAMAGED);
    for (const name of await sequenceNames(client)) {
      const next = String(trailer?.sequences?.[name]);
      if (!/^\d+$/.test(next)) throw new Error(DAMAGED);
      // Unlike setval, this is undone if the transaction fails.
      await client.query(`alter sequence ${escapeIdentifier(name)} restart with ${next}`);
    }

    await setTriggers('enable');
    await client.query('notify stemma_change; commit');
    await tidyTables(
      client,
      TABLES,
      counts.stemma_change + counts.stemma_category + counts.stemma_person + counts.stemma_item,
    );
    return counts;
  });
}

function checkHeader(header: Partial<Header> | undefined, migrations: string[]): void {
  if (header?.format !== FORMAT || !Array.isArray(header.migrations)) throw new Error(NOT_A_DUMP);
  if (header.version !== VERSION || header.migrations.some((name) => !migrations.includes(name))) {
    throw new Error('The dump was written by a newer release of Stemma. Upgrade Stemma to restore it.');
  }
  if (header.migrations.length < migrations.length) {
    const last = quote(String(header.migrations.at(-1)));
    throw new Error(
      `The dump is of an older release, whose last migration is ${last}. Restore it with that release, then run stemma migrate with this one.`,
    );
  }
}

async function refuseUnlessEmpty(client: Client): Promise<void> {
  const { rows } = await client.query<Record<string, boolean>>(
    `select exists (select from stemma_category) as categories, exists (select from stemma_person) as people,
       exists (select from stemma_item) as items, exists (select from stemma_commit) as history,
       exists (select from stemma_relationship_type where name <> all ($1)) as "relationship types of its own"`,
    [FIRST_TYPES],
  );
  const held = Object.keys(rows[0]).filter((what) => rows[0][what]);
  if (held.length > 0)
    throw new Error(
      `The database is not empty: it has ${held.join(', ')}. Restore into a new one, with --data-dir or --database-url.`,
    );
}

async function restoreTable(client: Client, table: string, dump: DumpReader): Promise<number> {
  const section = await dump.json<Section>();
  if (section?.table !== table || !Array.isArray(section.columns)) throw new Error(DAMAGED);
  const known = await columnsOf(client, table);
  const unknown = section.columns.find((column) => !known.includes(column));
  if (unknown !== undefined)
    throw new Error(`The dump has a column ${quote(String(unknown))} in ${table}, which this database lacks.`);

  const copy = client.query(copyFrom(`copy ${table} (${section.columns.map(escapeIdentifier).join(', ')}) from stdin`));
  await pipeline(dump.rows(), copy).catch((error: unknown) => {
    const badRows = error instanceof DatabaseError && /^2[23]/.test(error.code ?? '');
    throw badRows ? new Error(`The dump is damaged: ${error.message}. Nothing was restored.`) : error;
  });
  return copy.rowCount;
}
