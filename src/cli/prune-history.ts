import type { Command } from 'commander';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';
import { parseDate } from './parse-date';

export function addPruneHistoryCommand(program: Command): void {
  addDatabaseOptions(program.command('prune-history'))
    .description('remove the history of changes made before a date, for good')
    .requiredOption('--before <date>', 'a day in UTC (2030-01-31) or an instant (2030-01-31T12:00+01:00)', parseDate)
    .action(async (options: DatabaseOptions & { before: Date }) => {
      const { NO_TIME_LIMIT, withRuntime } = await import('./with-runtime.js');
      const count = await withDatabase(options, ({ url }) =>
        withRuntime(url, NO_TIME_LIMIT, (runtime) => runtime.pruneHistory(options.before)),
      );
      console.log(`Removed ${count} change${count === 1 ? '' : 's'} made before ${options.before.toISOString()}.`);
    });
}
