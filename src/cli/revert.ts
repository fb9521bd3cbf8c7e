import type { Command } from 'commander';
import type { Runtime } from '../core/engine/runtime';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';
import { summarize } from './describe-commit';

export function addRevertCommand(program: Command): void {
  addDatabaseOptions(program.command('revert'))
    .description('undo one commit as a new commit, wholly or not at all')
    .argument('<id>', 'the commit, as stemma log or stemma import names it')
    .option('--dry-run', 'report what would change, and change nothing')
    .action(async (id: string, options: DatabaseOptions & { dryRun?: boolean }) => {
      const { NO_TIME_LIMIT, withRuntime } = await import('./with-runtime.js');
      const outcome = await withDatabase(options, ({ url }) =>
        withRuntime(url, NO_TIME_LIMIT, (runtime) => revert(runtime, id, options.dryRun === true)),
      );
      console.log(outcome);
    });
}

/** Carries a dry run's report out of the transaction that it rolls back. */
class DryRun extends Error {}

async function revert(runtime: Runtime, id: string, dryRun: boolean): Promise<string> {
  const { past } = await import('../model/past.js');
  const { readCommitLog } = await import('../shapes/history/commits/commit-log.js');
  const operation = runtime.operation({ actor: 'revert' });
  try {
    return await operation.write(async () => {
      const commit = await past.revert(operation, id);
      const summary = (await readCommitLog(operation, { limit: 1, commit })).map(summarize).at(0) ?? 'nothing changed';
      if (dryRun) throw new DryRun(`Reverting ${id} would mean: ${summary}.\nDry run: nothing was written.`);
      return `Reverted ${id} as commit ${commit}: ${summary}.`;
    });
  } catch (error) {
    if (error instanceof DryRun) return error.message;
    throw error;
  }
}
