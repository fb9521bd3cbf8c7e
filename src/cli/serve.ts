import { type Command, Option } from 'commander';
import { readSettings, type SettingDefinition, settingDefinitions } from '../server/settings';
import { addDatabaseOptions } from './database-options';
import type { DatabaseOptions } from './open-database';
import { describeError, printable } from './describe-error';
import { stopSignal } from './stop-signal';
import { tuneForServing } from './tune-for-serving';

type ServeOptions = DatabaseOptions & { sample?: boolean } & Record<string, unknown>;

export function addServeCommand(program: Command): void {
  const command = addDatabaseOptions(program.command('serve'))
    .description('run the GraphQL server, its playground and its explorer')
    .option('--sample', 'put a small invented data set into a brand-new embedded database')
    .action(serve);
  addSettingOptions(command);
}

/** The flags of every command that runs a server. */
export function addSettingOptions(command: Command, leftOut?: SettingDefinition['key']): void {
  for (const definition of settingDefinitions) {
    if (definition.flag && definition.key !== leftOut) command.addOption(toOption(definition.flag, definition));
  }
  const secrets = settingDefinitions.filter(({ flag }) => !flag).map(({ env, help }) => `  ${env.padEnd(19)}${help}`);
  command.addHelpText('after', ['', 'Secrets, which are read only from the environment:', ...secrets].join('\n'));
}

/** `readSettings` applies the default and the variable, so here they are only told of. */
function toOption(flag: string, { help, env, default: value, repeatable }: SettingDefinition): Option {
  const shownDefault = typeof value === 'number' || typeof value === 'string' ? `default: ${value}, ` : '';
  const option = new Option(flag, `${help} (${shownDefault}env: ${env})`);
  return repeatable ? option.argParser((next, earlier: string[] = []) => [...earlier, next]) : option;
}

async function serve(options: ServeOptions): Promise<void> {
  tuneForServing();
  const settings = readSettings(options, process.env);
  const stopRequested = stopSignal();
  const { openDatabase } = await import('./open-database.js');
  const { withRuntime } = await import('./with-runtime.js');
  const { loadSample } = await import('./load-sample.js');
  const { createLogger } = await import('../server/monitoring/logger.js');
  const { serveModel } = await import('../library/serve-model.js');
  const { fileRoutes } = await import('./file-routes/file-routes.js');
  const { builtInModel } = await import('../model/index.js');

  const database = await openDatabase(options, (error) =>
    createLogger(settings).error({ error: describeError(error) }, 'cannot restart the embedded database'),
  );
  try {
    // The sample gets a runtime of its own, because the server's limits are meant for clients.
    if (options.sample && database.isNew && database.dataFolder) await withRuntime(database.url, {}, loadSample);
    const routes = fileRoutes(database.url);
    const server = await serveModel({ database: database.url, model: builtInModel, routes }, settings);
    if (database.dataFolder) console.log(`Data is in ${printable(database.dataFolder)}`);
    console.log(`Stemma is ready at ${server.url}`);
    await stopRequested;
    await server.stop();
  } finally {
    await database.release();
  }
}
