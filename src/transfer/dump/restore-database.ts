import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { isDeepStrictEqual } from 'node:util';
import type { MigrationObject } from '@mikro-orm/postgresql';
import { DatabaseError, escapeIdentifier, type Client } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { quote } from '../report';
import { tidyTables, withTransaction } from '../with-transaction';
import {
  appliedMigrations,
  columnsOf,
  FORMAT,
  sequenceNames,
  TABLES,
  VERSION,
  type Counts,
  type Header,
  type Section,
  type Trailer,
} from './dump-format';
import { DAMAGED, DumpReader, NOT_A_DUMP } from './dump-reader';
import { loadOlderDump } from './older-dump';
import { replaceRows, restartSequence } from './replace-rows';

const FIRST_TYPES = ['FRIEND', 'FAMILY', 'SPOUSE', 'FOLLOWS', 'BLOCKED'];

/**
 * Fills an empty, migrated database in one transaction. It takes the tables' owner, but no superuser. `migrations` are
 * those that made the database, and by default this release's.
 */
export function restoreDatabase(url: string, input: Readable, migrations?: MigrationObject[]): Promise<Counts> {
  return withTransaction(url, 'begin isolation level read committed', async (client) => {
    const dump = new DumpReader(input);
    const applied = await appliedMigrations(client);
    const dumped = checkHeader(await dump.json<Header>(), applied);

    // Other writers wait from here on, so the database stays empty.
    await client.query(`lock table ${TABLES.join(', ')} in share row exclusive mode`);
    await refuseUnlessEmpty(client);

    let counts: Counts;
    if (dumped.length === applied.length) counts = await loadRows(client, dump, TABLES);
    else {
      // Loaded only now, since migrations need MikroORM, which is slow to load.
      const all = migrations ?? (await import('../../../migrations/index.js')).migrations;
      counts = await loadOlderDump(client, all, dumped.length, (tables) => loadRows(client, dump, tables));
    }

    await skipLostCursors(client);
    await client.query('select stemma_note_unrecorded(); notify stemma_change; commit');
    await tidyTables(
      client,
      TABLES,
      counts.stemma_change + counts.stemma_category + counts.stemma_person + counts.stemma_item,
    );
    return counts;
  });
}

/**
 * Clients may hold cursors of changes that were made after the dump. If new changes got the same ids, those cursors
 * would pass for valid and skip them. So the ids go on from the clock's microseconds, which no earlier id has reached.
 */
async function skipLostCursors(client: Client): Promise<void> {
  const { rows } = await client.query<{ next: string }>(`
    select greatest(last_value + 1, (extract(epoch from clock_timestamp()) * 1000000)::bigint)::text as next
    from stemma_change_id_seq`);
  await restartSequence(client, 'stemma_change_id_seq', rows[0].next);
}

/** Gives the migrations that the dump's database had, which are the first of those that this one has. */
function checkHeader(header: Partial<Header> | undefined, applied: string[]): string[] {
  if (header?.format !== FORMAT || !Array.isArray(header.migrations)) throw new Error(NOT_A_DUMP);
  const unknown = header.migrations.find((name) => !applied.includes(name));
  if (header.version !== VERSION || unknown !== undefined) {
    const sign =
      unknown === undefined
        ? `its format is version ${quote(String(header.version))}`
        : `it has the migration ${quote(String(unknown))}`;
    throw new Error(`The dump was written by a newer release of Stemma: ${sign}. Upgrade Stemma to restore it.`);
  }
  if (header.migrations.length === 0 || header.migrations.some((name, index) => name !== applied[index]))
    throw new Error(DAMAGED);
  return header.migrations;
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

/** Replaces the rows of `tables` with the dump's, and sets the sequences. */
async function loadRows(client: Client, dump: DumpReader, tables: string[]): Promise<Counts> {
  const counts: Counts = {};
  let line = await dump.json<Section & Trailer>();
  await replaceRows(client, tables, async () => {
    for (; line?.table !== undefined; line = await dump.json<Section & Trailer>()) {
      const { table, columns } = line;
      if (!tables.includes(table) || table in counts || !Array.isArray(columns)) throw new Error(DAMAGED);
      counts[table] = await loadTable(client, { table, columns }, dump);
    }
  });
  await dump.finish();
  const trailer: Partial<Trailer> = line ?? {};
  const lacksTable = tables.some((table) => TABLES.includes(table) && !(table in counts));
  if (!isDeepStrictEqual({ ...trailer.counts }, counts) || lacksTable) throw new Error(DAMAGED);
  for (const name of await sequenceNames(client)) {
    const next = String(trailer.sequences?.[name]);
    if (!/^\d+$/.test(next)) throw new Error(DAMAGED);
    await restartSequence(client, name, next);
  }
  return counts;
}

async function loadTable(client: Client, { table, columns }: Section, dump: DumpReader): Promise<number> {
  const known = await columnsOf(client, table);
  const unknown = columns.find((column) => !known.includes(column));
  if (unknown !== undefined)
    throw new Error(`The dump has a column ${quote(String(unknown))} in ${table}, which this database lacks.`);

  const copy = client.query(copyFrom(`copy ${table} (${columns.map(escapeIdentifier).join(', ')}) from stdin`));
  await pipeline(dump.rows(), copy).catch((error: unknown) => {
    const badRows = error instanceof DatabaseError && /^2[23]/.test(error.code ?? '');
    throw badRows ? new Error(`The dump is damaged: ${error.message}. Nothing was restored.`) : error;
  });
  return copy.rowCount;
}
