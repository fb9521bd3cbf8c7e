import { setFlagsFromString } from 'node:v8';
import { Argument, type Command, InvalidArgumentError, Option } from 'commander';
import { importFormats, importKinds, type ImportKind, type ImportOptions } from '../transfer/import-options';
import { Report } from '../transfer/report';
import { addDatabaseOptions, withDatabase } from './database-options';
import type { DatabaseOptions } from './open-database';
import { printSummary, showProgress } from './import-summary';

const ALL = importKinds;
const RECORDS = ['categories', 'people', 'items'] as const;

/** Each flag, its help, and the kinds of import that it means something for. */
const FLAGS: Record<string, [string, string, readonly ImportKind[]][]> = {
  'Import:': [
    ['--type <name>', 'the type of every connection; created if it is unknown', ['connections']],
    ['--symmetric', 'a new type has no direction', ['connections']],
    ['--repeatable', 'a new type may connect the same two people more than once', ['connections']],
    ['--create-categories', 'create the categories that items name and the database lacks', ['items']],
    ['--language <tag>', 'the language of the names, where a file has several', ['categories']],
    ['--key-prefix <text>', 'put before every key, to keep two sources apart', ALL],
    ['--strict', 'refuse the file where it would otherwise give a warning', ALL],
    ['--dry-run', 'report what would change, and change nothing', ALL],
  ],
  'Overriding what is detected:': [
    ['--format <name>', 'the format of the file', ALL],
    ['--encoding <name>', 'such as utf-8, utf-16le, windows-1252, shift_jis or ansel', ALL],
    ['--separator <text>', 'between cells: a character, or tab or space', ALL],
    ['--header-row <line>', 'the line of the header; 0 for none', ALL],
    ['--sheet <name>', "a workbook's sheet, by name or number", ALL],
    ['--path-separator <text>', 'between the names in a path, or none', ['categories', 'items']],
    ['--key-separator <text>', 'between the id and the path in a path list, or none', ['categories']],
    ['--list-separator <text>', 'between several parents, spouses or categories in a cell, or none', RECORDS],
  ],
  'Columns (a header, a number from 1, or none):': [
    ['--key-column <column>', "each record's id", RECORDS],
    ['--name-column <column>', "each record's name", RECORDS],
    ['--parent-column <column>', "a category's parents", ['categories']],
    ['--path-column <column>', "a category's path", ['categories']],
    ['--level-columns <columns>', 'one for each level, with commas between', ['categories']],
    ['--code-column <column>', 'codes that spell the hierarchy, as 11 and 111 do', ['categories']],
    ['--depth-column <column>', "each row's level, in a list in outline order", ['categories']],
    ['--children-column <field>', 'where nested JSON or YAML holds the children', ['categories', 'people']],
    ['--first-name-column <column>', "a person's first name", ['people']],
    ['--last-name-column <column>', "a person's last name", ['people']],
    ['--manager-column <column>', "a person's manager", ['people']],
    ['--father-column <column>', "a person's father", ['people']],
    ['--mother-column <column>', "a person's mother", ['people']],
    ['--spouse-column <column>', "a person's spouses", ['people']],
    ['--family-column <column>', 'the family within which the ids of a pedigree are unique', ['people']],
    ['--category-column <column>', "an item's categories, by key or path", ['items']],
    ['--previous-column <column>', 'the item before this one in a series', ['items']],
    ['--refers-to <column>', 'the column that parents, managers or previous items name, if not the ids', RECORDS],
    ['--from-column <column>', 'the first person of a connection', ['connections']],
    ['--to-column <column>', 'the second person of a connection', ['connections']],
    ['--type-column <column>', "a connection's type", ['connections']],
  ],
};

export function addImportCommand(program: Command): void {
  const command = addDatabaseOptions(program.command('import'))
    .description('read a table, outline, thesaurus, family tree or network from a file, in one transaction')
    .addArgument(new Argument('<kind>', 'what the file holds').choices(importKinds))
    .argument('<file>', 'the file, or - for standard input');

  const kindsByOption = new Map<Option, readonly ImportKind[]>();
  for (const [heading, flags] of Object.entries(FLAGS)) {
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
