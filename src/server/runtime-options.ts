import type { Runtime } from '../core/engine/runtime';
import { createLogger, describeError } from './monitoring/logger';
import { observeStatement } from './monitoring/metrics';
import { resolveSettings, type ServerSettings } from './settings';

type RuntimeOptions = Omit<Parameters<typeof Runtime.create>[0], 'orm' | 'model'>;

/** The part of the settings that the Runtime enforces, with its statements and failures wired to metrics and logs. */
export function runtimeOptions(given: Partial<ServerSettings>): RuntimeOptions {
  const settings = resolveSettings(given);
  const logger = createLogger(settings);
  return {
    poolSize: settings.poolSize,
    replicaUrls: settings.replicaUrls,
    listenUrl: settings.listenUrl,
    limits: {
      resultSize: settings.maxResultSize,
      statementTimeoutMs: settings.statementTimeoutMs,
      inputDepth: settings.maxInputDepth,
    },
    onStatement: observeStatement,
    onError: (error) => logger.warn({ error: describeError(error, settings) }, 'background work failed'),
  };
}
