import { type Command, Option } from 'commander';
import type { AttachOptions, ColumnFlag } from '../attach/attach-options';
import type { AttachMode } from '../attach/attach-tables';
import { readSettings } from '../server/settings';
import { printable } from './describe-error';
import { addSettingOptions } from './serve';
import { stopSignal } from './stop-signal';
import { tuneForServing } from './tune-for-serving';

type AttachFlags = Omit<AttachOptions, 'tables'> & {
  databaseUrl?: string;
  check?: boolean;
  printGuards?: boolean;
  write?: boolean;
};

const COLUMN_FLAG_HELP: Record<ColumnFlag, string> = {
  parent: 'the parent column, where it has no foreign key or is one of several',
  id: 'the column that tells rows apart, where the table has no primary key of one column',
  position: 'the column that orders siblings',
  name: 'the text column that `search` looks in',
  scope: 'the column, such as a tenant, that linked rows have in common',
  show: 'serve a column that looks like a secret',
  hide: 'leave a column out',
};

export function addAttachCommand(program: Command): void {
  const command = program
    .command('attach')
    .description('serve tables that you already have; with no table, list the trees and link tables')
    .argument('[tables...]', 'tables with a parent column, or link tables, as `table` or `schema.table`')
    .addOption(new Option('--database-url <url>', 'the PostgreSQL that has the tables').env('DATABASE_URL'))
    .addOption(
      new Option('--check', 'list the loops and orphans, and serve nothing').conflicts(['printGuards', 'write']),
    )
    .addOption(new Option('--print-guards', 'print the SQL that --write needs, and serve nothing').conflicts('write'))
    .option('--write', 'add the mutations')
    .action(attach);
  for (const [flag, help] of Object.entries(COLUMN_FLAG_HELP)) {
    command.option(`--${flag} <column>`, help, (next, earlier: string[] = []) => [...earlier, ...next.split(',')]);
  }
  command.addHelpText(
    'after',
    '\nA column is `column` or `table.column`. Repeat a flag, or separate columns with commas.',
  );
  addSettingOptions(command, 'maxUploadBytes');
}

async function attach(names: string[], flags: AttachFlags): Promise<void> {
  tuneForServing();
  const { databaseUrl } = flags;
  if (databaseUrl === undefined)
    throw new Error('Name the database that has the tables with --database-url or DATABASE_URL.');
  const mode: AttachMode = flags.check ? 'check' : flags.printGuards ? 'print-guards' : flags.write ? 'write' : 'read';
  const say = (line: string): void => console.log(printable(line));
  // Where nothing is served, only what is not looked at matters, and standard output is for the result.
  const sayLeftOut = (line: string): void => void (line.startsWith('Left out. ') && console.error(printable(line)));
  const { withFirstContact } = await import('./open-database.js');
  if (names.length === 0) {
    const flag = mode === 'read' ? Object.keys(COLUMN_FLAG_HELP).find((name) => name in flags) : mode;
    if (flag) throw new Error(`--${flag} needs a table. Without the flag, this lists the tables to choose from.`);
    const { readCatalogue } = await import('../attach/read-catalogue.js');
    const { listHierarchies } = await import('../attach/list-hierarchies.js');
    const lines = listHierarchies(await withFirstContact(databaseUrl, readCatalogue));
    return lines.forEach((line) => console.log(/^ */.exec(line)![0] + printable(line)));
  }

  // A timestamp without a zone is taken as UTC, wherever this runs.
  process.env.TZ = 'UTC';
  const settings = mode === 'read' || mode === 'write' ? readSettings(flags, process.env) : undefined;
  const { checkTables, guardsScript, prepareTables, serveTables } = await import('../attach/attach-tables.js');
  const tables = await withFirstContact(databaseUrl, async (client) => {
    const tables = await prepareTables(client, { ...flags, tables: names }, mode, settings ? say : sayLeftOut);
    if (mode === 'print-guards') process.stdout.write(await guardsScript(client, databaseUrl, tables));
    if (mode === 'check') {
      const problems = await checkTables(client, tables, say);
      problems.forEach(say);
      if (problems.length > 0) throw new Error('Found loops or orphans.');
      say('No loops and no orphans found.');
    }
    return tables;
  });
  if (!settings) return;

  const stopRequested = stopSignal();
  const server = await serveTables(tables, mode === 'write', { ...settings, databaseUrl }, say);
  if (mode === 'read') say('It only reads. For mutations, see --print-guards and --write.');
  say(`Stemma is ready at ${server.url}`);
  await stopRequested;
  await server.stop();
}
