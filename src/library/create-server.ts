import type { EntityClass, MikroORM } from '@mikro-orm/postgresql';
import type { AuthChecker } from 'type-graphql';
import { migrations } from '../../migrations';
import { migrate } from '../database/migrate';
import { openOrm } from '../database/orm';
import { DeclarationError, type Class, type Declaration, type Model } from '../graph/model';
import { Runtime } from '../graph/runtime';
import { builtInModel } from '../model';
import { runtimeOptions } from '../server/runtime-options';
import type { ServerSettings } from '../server/settings';
import { startServer } from '../server/start-server';
import { requireGuards } from './require-guards';

/** Beside these, every setting of `stemma serve` is an option. The environment is not read. */
export interface ServerOptions<Context extends object = object> extends Partial<
  Omit<ServerSettings, 'explorer' | 'context' | 'cacheScope'>
> {
  /** With `entities`. Stemma opens MikroORM itself, and closes it on `stop`. */
  databaseUrl?: string;
  entities?: EntityClass<object>[];
  /** Your own MikroORM, instead of `databaseUrl` and `entities`. It stays open. */
  orm?: MikroORM;
  /** TypeGraphQL resolver classes. Each mutation field runs in `context.stemma.write`. */
  resolvers?: Class[];
  declarations?: Declaration[];
  /** Also serves categories, people, items and the explorer, and migrates their tables. Needs `databaseUrl`. */
  builtInModel?: boolean;
  authChecker?: AuthChecker<Context, never>;
  /** Makes the values that resolvers find in their context, and sets filter parameters on `em`. */
  context?: (request: Parameters<NonNullable<ServerSettings['context']>>[0]) => Context | Promise<Context>;
  /** Names the view of the data that a context gets. Responses are cached within one view, and not at all without this. */
  cacheScope?: (context: Context) => string | undefined;
}

export interface Server {
  /** The GraphQL endpoint. */
  url: string;
  /** Lets running requests finish, then closes what `createServer` opened. */
  stop(): Promise<void>;
}

/** Starts a whole server on your own entities: HTTP, WebSocket, playground, access, limits and metrics. */
export async function createServer<Context extends object = object>(options: ServerOptions<Context>): Promise<Server> {
  const {
    databaseUrl,
    orm: ownOrm,
    entities = [],
    resolvers = [],
    declarations = [],
    builtInModel: builtIn = false,
    authChecker,
    ...given
  } = options;
  if (!databaseUrl === !ownOrm)
    throw new DeclarationError('createServer needs either `databaseUrl` with `entities`, or `orm`.');
  if (ownOrm && builtIn)
    throw new DeclarationError(
      'The built-in model has its own MikroORM settings. Give `databaseUrl` and `entities` instead of `orm`.',
    );
  const base: Model = builtIn ? builtInModel : { entities: [], resolvers: [], declarations: [] };
  const model: Model = {
    entities: [...base.entities, ...entities],
    resolvers: [...base.resolvers, ...resolvers],
    declarations: [...base.declarations, ...declarations],
  };
  // Other people's resolvers and filters may depend on anything: the caller, the clock, another service.
  const isOwnCode = Boolean(ownOrm) || entities.length + resolvers.length + declarations.length > 0;
  const cacheScope = given.cacheScope ?? (isOwnCode ? (): undefined => undefined : undefined);
  const settings = { ...given, cacheScope, explorer: builtIn } as Partial<ServerSettings>;
  const engineOptions = runtimeOptions(settings);

  const orm =
    ownOrm ?? (await openOrm({ url: databaseUrl!, entities: model.entities, poolSize: given.poolSize, migrations }));
  let runtime: Runtime | undefined;
  const close = async (): Promise<void> => {
    await runtime?.close();
    if (!ownOrm) await orm.close();
  };
  try {
    runtime = await Runtime.create({
      ...engineOptions,
      orm,
      model,
      authChecker: authChecker as AuthChecker<never, never>,
    });
    if (builtIn) await migrate(orm);
    await requireGuards(runtime, declarations);
    const server = await startServer(runtime, settings);
    let stopping: Promise<void> | undefined;
    return { url: server.url, stop: () => (stopping ??= server.stop().then(close)) };
  } catch (error) {
    await close();
    throw error;
  }
}
