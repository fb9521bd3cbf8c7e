import { type Command, InvalidArgumentError, Option } from 'commander';

export interface DatabaseOptions {
  databaseUrl?: string;
  dataDir: string;
}

export function addDatabaseOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--database-url <url>', 'the PostgreSQL to use in place of the embedded one').env('DATABASE_URL'),
    )
    .addOption(
      new Option('--data-dir <folder>', 'where the embedded PostgreSQL keeps its data')
        .env('STEMMA_DATA_DIR')
        .default('.stemma')
        .argParser(parseFolder),
    );
}

/** Runs `work` on the migrated database that the options name, and lets go of the database afterwards. */
export async function withDatabase<T>(
  options: DatabaseOptions,
  work: (database: { url: string }) => Promise<T>,
): Promise<T> {
  const { openDatabase } = await import('./open-database.js');
  const database = await openDatabase(options);
  try {
    return await work(database);
  } finally {
    await database.release();
  }
}

function parseFolder(value: string): string {
  if (value === '') throw new InvalidArgumentError('It must name a folder.');
  return value;
}
