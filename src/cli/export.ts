import { Argument, type Command, Option } from 'commander';
import {
  checkExportOptions,
  exportFormats,
  fileStartOf,
  formatOfFile,
  type ExportOptions,
} from '../transfer/export-options';
import { importKinds, type ImportKind } from '../transfer/import-options';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';
import { parseMoment } from './parse-date';

export function addExportCommand(program: Command): void {
  addDatabaseOptions(program.command('export'))
    .description('write categories, people, connections or items as a file or a picture')
    .addArgument(new Argument('<kind>', 'what to write').choices(importKinds))
    .option('-o, --output <file>', 'where to write, in place of standard output')
    .addOption(
      new Option('--format <name>', "by default what the file's extension says, or csv").choices(exportFormats),
    )
    .option('--root <key>', 'keep to this category or person and all below; for items, to those in that subtree')
    .option('--type <name>', 'keep to one type of connection')
    .option('--language <tag>', 'the language of the names in SKOS, such as en')
    .option(
      '--as-of <moment>',
      "write the data as it was after a commit, or at a day's start or an instant",
      parseMoment,
    )
    .action(async (kind: ImportKind, flags: Partial<ExportOptions> & DatabaseOptions & { output?: string }) => {
      const { output } = flags;
      const options = { ...flags, format: flags.format ?? formatOfFile(output ?? '') };
      checkExportOptions(kind, options);
      const { exportData } = await import('../transfer/export-data.js');
      const { writeOutput } = await import('../transfer/write-output.js');

      async function* adapted(text: AsyncIterable<string>): AsyncGenerator<string> {
        const toFile = output !== undefined && output !== '-';
        if (toFile) yield fileStartOf(options.format);
        const toTerminal = !toFile && process.stdout.isTTY;
        for await (const piece of text) yield toTerminal ? piece.replace(/[^\P{Cc}\n\t]/gu, '\ufffd') : piece;
      }
      await withDatabase(flags, ({ url }) =>
        exportData(url, kind, options, (text) => writeOutput(output, adapted(text))),
      );
    });
}
