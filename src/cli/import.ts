import { setFlagsFromString } from 'node:v8';
import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import { importFlags } from '../transfer/import-flags';
import { importFormats, importKinds, type ImportKind, type ImportOptions } from '../transfer/import-options';
import { Report } from '../transfer/report';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';
import { printSummary, showProgress } from './import-summary';

export function addImportCommand(program: Command): void {
  const command = addDatabaseOptions(program.command('import'))
    .description('read a table, outline, thesaurus, family tree or network from a file, in one transaction')
    .addArgument(new Argument('<kind>', 'what the file holds').choices(importKinds))
    .argument('<file>', 'the file, or - for standard input');

  const kindsByOption = new Map<Option, readonly ImportKind[]>();
  for (const [heading, flags] of Object.entries(importFlags)) {
    for (const [flag, help, kinds] of flags) {
      const option = new Option(flag, help).helpGroup(heading);
      if (option.long === '--format') option.choices(importFormats);
      else if (option.long === '--header-row') option.argParser(parseLine);
      else if (option.required) option.argParser(parseText);
      command.addOption(option);
      kindsByOption.set(option, kinds);
    }
  }

  command.action(async (kind: ImportKind, file: string, options: ImportOptions & DatabaseOptions) => {
    for (const [option, kinds] of kindsByOption) {
      if (option.attributeName() in options && !kinds.includes(kind))
        throw new Error(`${option.long} is not for ${kind}, but for ${kinds.join(' and ')}.`);
    }
    // V8 lets a heap grow to several times its live data, which for a million records is over a gigabyte.
    setFlagsFromString('--heap-growing-percent=25');
    const { importFile } = await import('../transfer/import-file.js');
    const progress = showProgress();
    const report = new Report(options.strict, progress.update);
    const lendDatabase = (work: (url: string) => Promise<void>): Promise<void> => {
      progress.clear();
      return withDatabase(options, ({ url }) => work(url));
    };
    // A Ctrl-C after the commit only cuts the statistics short, and must not pass for a cancelled import.
    const confirmCommit = (): unknown => report.committed && console.error('\nThe import was already committed.');
    process.once('exit', confirmCommit);
    try {
      await importFile(lendDatabase, kind, file, options, report);
    } catch (error) {
      if (report.committed || !(error instanceof Error) || !/\.$/.test(error.message)) throw error;
      throw new Error(`${error.message} Nothing was imported.`, { cause: error });
    } finally {
      process.off('exit', confirmCommit);
      progress.clear();
    }
    printSummary(file, report, options.dryRun === true);
  });
}

function parseLine(value: string): number {
  if (!/^\d{1,9}$/.test(value)) throw new InvalidArgumentError('It must be a line number, or 0.');
  return Number(value);
}

function parseText(value: string): string {
  if (value === '') throw new InvalidArgumentError('It must not be empty.');
  return value;
}
