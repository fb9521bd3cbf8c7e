import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { addAttachCommand } from './attach';
import { addCheckCommand } from './check';
import { describeError } from './describe-error';
import { addDumpCommand } from './dump';
import { addExportCommand } from './export';
import { addImportCommand } from './import';
import { addLogCommand } from './log';
import { addMigrateCommand } from './migrate';
import { addPruneHistoryCommand } from './prune-history';
import { addRestoreCommand } from './restore';
import { addRevertCommand } from './revert';
import { addSchemaCommand } from './schema';
import { addServeCommand } from './serve';

/** Each command loads its heavy modules only when it runs, so that the others start fast. */
const COMMANDS = [
  addServeCommand,
  addAttachCommand,
  addImportCommand,
  addExportCommand,
  addLogCommand,
  addRevertCommand,
  addDumpCommand,
  addRestoreCommand,
  addCheckCommand,
  addPruneHistoryCommand,
  addMigrateCommand,
  addSchemaCommand,
];

export async function main(argv: string[]): Promise<void> {
  // graphql reads this as it loads, and otherwise spends time looking for a second copy of itself.
  process.env.NODE_ENV ??= 'production';
  // Writers hear of the failure too. Without a listener it would end the process with the database still held.
  process.stdout.on('error', reportOutputFailure);
  process.stderr.on('error', () => {});

  const { version } = JSON.parse(readFileSync(require.resolve('stemma-graphql/package.json'), 'utf8'));
  const program = new Command('stemma')
    .description('A GraphQL server for trees, taxonomies, family graphs, org charts and typed connections')
    .version(version)
    .configureOutput({ outputError: (text) => printError(text.replace(/^error: /, '')) });
  for (const addCommand of COMMANDS) addCommand(program);
  await program.parseAsync(argv).catch(reportFailure);
}

let outputError: Error | undefined;

function reportFailure(error: unknown): void {
  // It is reported once, although both the stream and its writer bring it here.
  if (outputError) return;
  printError(error);
  process.exitCode = 1;
}

function reportOutputFailure(error: NodeJS.ErrnoException): void {
  // A reader that has had enough, such as `head`, is no failure.
  if (error.code !== 'EPIPE') reportFailure(error);
  outputError = error;
}

function printError(error: unknown): void {
  console.error(`stemma: ${describeError(error)}`);
}
