import type { ApolloServerPlugin } from '@apollo/server';
import type { EntityClass, MikroORM } from '@mikro-orm/postgresql';
import type { AuthChecker } from 'type-graphql';
import type { Declaration, Model } from '../core/engine/declaration';
import { DeclarationError } from '../core/errors/declaration-error';
import type { Class } from '../core/metadata/class';
import type { DatabaseSettings } from '../core/operation/caller';
import { migrate } from '../database/run-migrations';
import { builtInModel } from '../model';
import type { ServerSettings } from '../server/settings';
import { serveModel } from './serve-model';
import { startReadOnly } from './start-read-only';
import { StemmaExtension } from './stemma-extension';

/**
 * Beside these, every setting of `stemma serve` is an option, except the one for uploads. The environment is not read.
 *
 * @example
 * ```ts
 * import { createServer, type ServerOptions } from 'stemma-graphql';
 *
 * const options: ServerOptions = { orm, declarations: [reporting], port: 8080, maxDepth: 20 };
 * await createServer(options);
 * ```
 */
export interface ServerOptions<Context extends object = object> extends Partial<
  Omit<ServerSettings, 'contents' | 'maxUploadBytes' | 'context' | 'cacheScope' | 'databaseSettings' | 'plugins'>
> {
  /** With `entities`. Stemma opens MikroORM itself, and closes it on `stop`. */
  databaseUrl?: string;
  entities?: EntityClass<object>[];
  /** Your own MikroORM, instead of `databaseUrl` and `entities`. It stays open. */
  orm?: MikroORM;
  /** TypeGraphQL resolver classes. Each mutation field runs in `context.stemma.write`. */
  resolvers?: Class[];
  declarations?: Declaration[];
  /** Also serves categories, people and items, and migrates their tables. Needs `databaseUrl`. */
  builtInModel?: boolean;
  /**
   * Offers no mutation and creates nothing, so the tables need no guards and the role only SELECT. A record whose parent
   * is itself, or does not exist, is then a root.
   */
  readOnly?: boolean;
  authChecker?: AuthChecker<Context, never>;
  /** Makes the values that resolvers find in their context, and sets filter parameters on `em`. */
  context?: (request: Parameters<NonNullable<ServerSettings['context']>>[0]) => Context | Promise<Context>;
  /**
   * Names the callers who get the same answers as this context, such as a tenant. Cached responses and idempotency keys
   * are shared within one scope. Without this, nothing of your own model is cached.
   */
  cacheScope?: (context: Context) => string | undefined;
  /** PostgreSQL settings for all statements of a request, such as `role` and `app.tenant` for row-level security. */
  databaseSettings?: (context: Context) => DatabaseSettings;
  /** Apollo Server plugins. They see every request, with your context as its `contextValue`. */
  plugins?: readonly ServerPlugin<Context>[];
}

/**
 * Apollo declares its plugin type once for CommonJS, which is the one that Stemma sees, and once for ES modules, and
 * TypeScript holds the two to be different. The first half types a plugin that is written in place, and the second
 * lets in one that was typed in an ES module.
 */
type ServerPlugin<Context extends object> =
  ApolloServerPlugin<Context> | { [Hook in keyof ApolloServerPlugin]?: CallableFunction };

/**
 * A running server, as `createServer` returns it.
 *
 * @example
 * ```ts
 * import { createServer, type Server } from 'stemma-graphql';
 *
 * const server: Server = await createServer({ orm, declarations: [reporting], port: 0 });
 * await fetch(`${server.url}?query={__typename}`);
 * await server.stop();
 * ```
 */
export interface Server {
  /** The GraphQL endpoint. */
  url: string;
  /** Lets running requests finish, then closes what `createServer` opened. */
  stop(): Promise<void>;
}

/**
 * Starts a whole server on your own entities: HTTP, WebSocket, playground, explorer, access, limits and metrics.
 *
 * @example
 * ```ts
 * import { createServer } from 'stemma-graphql';
 *
 * const server = await createServer({ databaseUrl, entities: [Employee], declarations: [reporting] });
 * console.log(server.url);
 * ```
 */
export async function createServer<Context extends object = object>(options: ServerOptions<Context>): Promise<Server> {
  const {
    databaseUrl,
    orm: ownOrm,
    entities = [],
    resolvers = [],
    declarations = [],
    builtInModel: builtIn = false,
    readOnly = false,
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
    ownResolvers: base.ownResolvers,
    declarations: [...base.declarations, ...declarations],
  };
  // Other people's resolvers and filters may depend on anything: the caller, the clock, another service.
  const isOwnCode = Boolean(ownOrm) || entities.length + resolvers.length + declarations.length > 0;
  const cacheScope = given.cacheScope ?? (isOwnCode ? (): undefined => undefined : undefined);
  const settings = { ...given, cacheScope } as Partial<ServerSettings>;
  const source = { database: ownOrm ?? databaseUrl!, model, authChecker: authChecker as AuthChecker<never, never> };
  return serveModel(source, settings, async (runtime) => {
    StemmaExtension.register(runtime.orm);
    if (readOnly) return startReadOnly(runtime, model.declarations);
    if (builtIn) await migrate(runtime.orm);
    await runtime.start(declarations);
  });
}
