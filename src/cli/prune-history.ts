import { type Command, InvalidArgumentError } from 'commander';
import { addDatabaseOptions, type DatabaseOptions, withDatabase } from './database-options';

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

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

/** Strict, because `new Date` guesses at "1/2/30" and rolls 30 February over, and what is pruned is gone. */
function parseDate(text: string): Date {
  const day = ISO_DATE.exec(text)?.[1];
  const date = new Date(text);
  if (day === undefined || Number.isNaN(date.getTime()) || !new Date(day).toISOString().startsWith(day)) {
    throw new InvalidArgumentError('It must be a day such as 2030-01-31, or a time with its zone: 2030-01-31T12:00Z.');
  }
  return date;
}
