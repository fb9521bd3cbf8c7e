import type { Command } from 'commander';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';
import { printable } from './describe-error';

export function addDumpCommand(program: Command): void {
  addDatabaseOptions(program.command('dump'))
    .description('write the whole database, with its ids and history, to one file')
    .argument('[file]', 'where to write, or - for standard output', '-')
    .action(async (file: string, options: DatabaseOptions) => {
      if (file === '-' && process.stdout.isTTY)
        throw new Error('A dump is not text. Name a file, or redirect the output.');
      const { dumpDatabase } = await import('../transfer/dump/dump-database.js');
      const { describeCounts } = await import('../transfer/dump/dump-format.js');
      const { writeOutput } = await import('../transfer/write-output.js');
      // Only its owner may read the file, as it holds everything.
      const counts = await withDatabase(options, ({ url }) =>
        dumpDatabase(url, (chunks) => writeOutput(file, chunks, 0o600)),
      );
      if (file !== '-') console.log(`Dumped ${describeCounts(counts)} to ${printable(file)}.`);
    });
}
