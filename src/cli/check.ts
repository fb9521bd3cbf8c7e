import type { Command } from 'commander';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';
import { printable } from './describe-error';

export function addCheckCommand(program: Command): void {
  addDatabaseOptions(program.command('check'))
    .description('verify every invariant on the stored data, and name each record or loop that breaks one')
    .action(async (options: DatabaseOptions) => {
      const { NO_TIME_LIMIT, withRuntime } = await import('./with-runtime.js');
      const problems = await withDatabase(options, ({ url }) =>
        withRuntime(url, NO_TIME_LIMIT, (runtime) => runtime.check()),
      );
      for (const { rule, message } of problems) console.log(printable(`${rule}: ${message}`));
      if (problems.length > 0) throw new Error(`Found ${problems.length} problem${problems.length > 1 ? 's' : ''}.`);
      console.log('No problems found.');
    });
}
