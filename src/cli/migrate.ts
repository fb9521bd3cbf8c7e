import type { Command } from 'commander';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';

export function addMigrateCommand(program: Command): void {
  addDatabaseOptions(program.command('migrate'))
    .description('bring the database up to date, as every other command does first')
    .action((options: DatabaseOptions) =>
      withDatabase(options, async ({ applied }) => {
        for (const name of applied) console.log(`Applied ${name}`);
        if (applied.length === 0) console.log('The database is up to date.');
      }),
    );
}
