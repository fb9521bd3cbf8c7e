import type { Logger } from 'pino';
import type { Runtime } from '../graph/runtime';
import { createAuthenticator, type Authenticate } from './access/authenticate';
import { createSiteCheck, type CheckSite } from './access/check-site';
import { Admission } from './admission';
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
  executor: Executor;
  cache: ResponseCache;
}

export async function createServices(runtime: Runtime, settings: ServerSettings): Promise<Services> {
  const logger = createLogger(settings);
  const admission = new Admission(settings.maxRequests);
  const executor = new Executor(runtime.schema);
  // A traced response is meant to show its statements, and a cached one has none.
  const cache = new ResponseCache(runtime.database, settings.trace ? 0 : settings.cacheMb * 2 ** 20);
  return {
    runtime,
    settings,
    logger,
    metrics: new Metrics({ runtime, admission, cache, executor }),
    admission,
    backlog: new Backlog(settings.maxUnsentBytes),
    checkSite: createSiteCheck(settings),
    authenticate: await createAuthenticator(settings, logger),
    documents: new Documents(runtime.schema, settings),
    executor,
    cache,
  };
}
