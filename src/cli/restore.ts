import type { Command } from 'commander';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';

export function addRestoreCommand(program: Command): void {
  addDatabaseOptions(program.command('restore'))
    .description('fill an empty database from a dump, in one transaction')
    .argument('[file]', 'what stemma dump wrote, or - for standard input', '-')
    .action(async (file: string, options: DatabaseOptions) => {
      if (file === '-' && process.stdin.isTTY) throw new Error('Name the file that stemma dump wrote.');
      const { restoreDatabase } = await import('../transfer/dump/restore-database.js');
      const { describeCounts } = await import('../transfer/dump/dump-format.js');
      const { openForReading } = await import('../transfer/input/input-file.js');
      const input = file === '-' ? process.stdin : (await openForReading(file)).createReadStream();
      const counts = await withDatabase(options, ({ url }) => restoreDatabase(url, input));
      console.log(`Restored ${describeCounts(counts)}.`);
    });
}
