import { type Command, InvalidArgumentError, Option } from 'commander';
import { printable } from './describe-error';
import type { DatabaseOptions, OpenDatabase } from './open-database';
import { exitFor, stopSignal } from './stop-signal';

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
  work: (database: Omit<OpenDatabase, 'release'>) => Promise<T>,
): Promise<T> {
  let interruptedBy: NodeJS.Signals | undefined;
  const interrupted = stopSignal().then((signal) => void (interruptedBy = signal));
  const { openDatabase } = await import('./open-database.js');
  const database = await openDatabase(options);
  try {
    if (database.isNew && database.dataFolder) console.error(`Created a database in ${printable(database.dataFolder)}`);
    return (await Promise.race([interruptedBy ? interrupted : work(database), interrupted])) as T;
  } finally {
    await database.release();
    // Exiting closes the work's connections, and PostgreSQL rolls back what they had open.
    if (interruptedBy) exitFor(interruptedBy);
  }
}

function parseFolder(value: string): string {
  if (value === '') throw new InvalidArgumentError('It must name a folder.');
  return value;
}
