import { type Command, InvalidArgumentError } from 'commander';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';
import { tabulate } from './describe-commit';
import { parseDate } from './parse-date';

export function addLogCommand(program: Command): void {
  addDatabaseOptions(program.command('log'))
    .description('list the latest commits, newest first: id, time, author and what changed')
    .option('-n, --limit <count>', 'how many to list', parseCount, 20)
    .option('--since <date>', 'only those from this day or instant on', parseDate)
    .action(async (options: DatabaseOptions & { limit: number; since?: Date }) => {
      const { NO_TIME_LIMIT, withRuntime } = await import('./with-runtime.js');
      const { readCommitLog } = await import('../shapes/history/commits/commit-log.js');
      const { limit, since } = options;
      const commits = await withDatabase(options, ({ url }) =>
        withRuntime(url, NO_TIME_LIMIT, (runtime) => readCommitLog(runtime.operation({}), { limit: limit + 1, since })),
      );
      for (const line of tabulate(commits.slice(0, limit))) console.log(line);
      if (commits.length === 0) console.error('There are no commits.');
      if (commits.length > limit) console.error('There are older commits. Raise --limit to list them.');
    });
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}
