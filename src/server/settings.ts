import type { IncomingHttpHeaders } from 'node:http';
import type { EntityManager } from '@mikro-orm/postgresql';
import type { Logger } from 'pino';
import type { DatabaseSettings } from '../core/operation/caller';
import { isLoopback } from './access/loopback';
import type { Contents } from './contents';
import { settingDefinitions, type SettingDefinition } from './setting-definitions';
import type { TextSettings } from './text-settings';

export { settingDefinitions, type SettingDefinition, type TextSettings };

/** What the `context` hook is told of a request. */
export interface ContextRequest {
  headers: IncomingHttpHeaders;
  principal: { subject: string | undefined; claims: Readonly<Record<string, unknown>>; canWrite: boolean };
  /** The operation's own EntityManager, on which to set filter parameters. */
  em: EntityManager;
}

export interface ServerSettings extends TextSettings {
  /** Makes the values that resolvers find in their context. It runs for each operation, cached ones too. */
  context?: (request: ContextRequest) => object | Promise<object>;
  /**
   * Names a context's scope: requests share cached responses and idempotency keys only within one scope.
   * `undefined` keeps a request out of the cache, as does a `context` hook without this one.
   */
  cacheScope?: (context: object) => string | undefined;
  /** Apollo Server plugins. */
  plugins?: readonly object[];
  /** PostgreSQL settings for all statements of a request. It needs the `context` hook. */
  databaseSettings?: (context: object) => DatabaseSettings;
  /** The playground's tabs on a first visit, one GraphQL document each, in the place of the built-in model's. */
  examples?: string[];
  /** `false` leaves the explorer out. */
  explorer?: boolean;
  /** Takes the place of the server's own logger, and of `logLevel`. */
  logger?: Logger;
  /** @internal The folder that holds the built pages. */
  webRoot?: string;
  /** @internal What the explorer shows; by default the built-in model. */
  contents?: Omit<Contents, 'routes'>;
}

/**
 * Reads the settings from parsed flags (keyed as commander keys them) and, where a flag is absent, the environment.
 * Throws one line that names the flag or variable at fault.
 */
export function readSettings(flags: Record<string, unknown>, env: NodeJS.ProcessEnv): ServerSettings {
  const settings: Record<string, unknown> = {};
  for (const definition of settingDefinitions) {
    const flag = definition.flag?.split(' ')[0];
    const given = flag && flags[flag.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())];
    const text = env[definition.env];
    if (flag && given !== undefined) settings[definition.key] = parseSetting(definition, given, flag);
    else if (text) {
      // One database URL may list several hosts, with commas of its own.
      const separator = definition.key === 'replicaUrls' ? /,(?=\s*[a-z]+:\/\/)/ : ',';
      const value = definition.repeatable ? text.split(separator).map((part) => part.trim()) : text;
      settings[definition.key] = parseSetting(definition, value, definition.env);
    }
  }
  return resolveSettings(settings);
}

/** Fills in the defaults, and refuses settings that are malformed or would leave the data open by accident. */
export function resolveSettings(given: Partial<ServerSettings>): ServerSettings {
  const values: Record<string, unknown> = { ...given };
  for (const definition of settingDefinitions) {
    const value = given[definition.key];
    values[definition.key] = value === undefined ? definition.default : parseSetting(definition, value, definition.key);
  }
  const settings = values as unknown as ServerSettings;

  const jwtParts = [settings.jwksUrl, settings.jwtIssuer, settings.jwtAudience];
  if (jwtParts.some(Boolean) && !jwtParts.every(Boolean)) {
    throw new Error('--jwks-url, --jwt-issuer and --jwt-audience must be set together.');
  }
  if (settings.databaseSettings && !settings.context) {
    throw new Error('`databaseSettings` is given the context, so it needs a `context` hook.');
  }
  if (settings.token !== undefined && settings.token === settings.readToken) {
    throw new Error('STEMMA_READ_TOKEN must differ from STEMMA_TOKEN.');
  }
  if (!isLoopback(settings.host) && !restrictsAccess(settings) && !settings.allowUnauthenticated) {
    throw new Error(
      `Refusing to listen on ${settings.host}, where anyone who can reach it could write. ` +
        'Set STEMMA_TOKEN, STEMMA_READ_TOKEN, --jwks-url or --public-read, or pass --allow-unauthenticated.',
    );
  }
  return settings;
}

/** Without any access setting, every caller may read and write. */
export function restrictsAccess(settings: TextSettings): boolean {
  return Boolean(settings.token ?? settings.readToken ?? settings.jwksUrl ?? settings.publicRead);
}

function parseSetting(definition: SettingDefinition, value: unknown, name: string): unknown {
  try {
    const parse = (part: unknown): unknown => definition.parse(String(part));
    return definition.repeatable ? [value].flat().map(parse) : parse(value);
  } catch (error) {
    // The value stays out of the message: it may be a secret.
    throw new Error(`${name} must be ${(error as Error).message}.`, { cause: error });
  }
}
