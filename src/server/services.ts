import type { Logger } from 'pino';
import type { Runtime } from '../core/engine/runtime';
import { createAuthenticator, type Authenticate } from './access/authenticate';
import { createSiteCheck, type CheckSite } from './access/check-site';
import { Admission } from './admission';
import { PersistedQueries } from './apollo/persisted-queries';
import { startPlainApollo, type PlainApollo } from './apollo/plain-apollo';
import { PluginPipeline } from './apollo/plugin-pipeline';
import { Backlog } from './backlog';
import { ResponseCache } from './http/response-cache';
import { createLogger } from './monitoring/logger';
import { Metrics } from './monitoring/metrics';
import { Documents } from './operations/documents';
import { Executor } from './operations/executor';
import type { ServerSettings } from './settings';

/** What the routes and WebSockets of one server share. */
export interface Services {
  runtime: Runtime;
  settings: ServerSettings;
  logger: Logger;
  metrics: Metrics;
  admission: Admission;
  backlog: Backlog;
  checkSite: CheckSite;
  authenticate: Authenticate;
  documents: Documents;
  persistedQueries: PersistedQueries;
  executor: Executor;
  cache: ResponseCache;
  /** Apollo Server, which has been started and must be stopped. */
  apollo: PlainApollo | PluginPipeline;
}

export async function createServices(runtime: Runtime, settings: ServerSettings): Promise<Services> {
  const logger = createLogger(settings);
  const admission = new Admission(settings.maxRequests);
  const { schema } = runtime;
  const { plugins = [] } = settings;
  const documents = new Documents(schema, settings);
  // A traced response is meant to show its statements, and a cached one has none.
  const cache = new ResponseCache(runtime, settings.trace ? 0 : settings.cacheMb * 2 ** 20);
  const authenticate = await createAuthenticator(settings, logger);
  const persistedQueries = new PersistedQueries();
  const apollo = await (plugins.length === 0
    ? startPlainApollo(schema, logger, persistedQueries)
    : PluginPipeline.start({ schema, documents, persistedQueries, settings, logger }, plugins));
  // The executor copies the schema's resolvers, which a plugin may have wrapped as it started.
  const executor = new Executor(schema);
  return {
    runtime,
    settings,
    logger,
    metrics: new Metrics({ runtime, admission, cache, executor }),
    admission,
    backlog: new Backlog(settings.maxUnsentBytes),
    checkSite: createSiteCheck(settings),
    authenticate,
    documents,
    persistedQueries,
    executor,
    cache,
    apollo,
  };
}

export function pluginsOf({ apollo }: Services): PluginPipeline | undefined {
  return apollo instanceof PluginPipeline ? apollo : undefined;
}
