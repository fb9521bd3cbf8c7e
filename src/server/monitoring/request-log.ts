import { randomBytes } from 'node:crypto';
import type { OperationDefinitionNode } from 'graphql';
import type { Logger } from 'pino';
import type { Metrics } from './metrics';

/** What is known of one GraphQL request, filled in as it is served. */
export interface RequestLog {
  id: string;
  startedAt: number;
  type: 'query' | 'mutation' | 'subscription' | 'invalid';
  operationName: string | undefined;
  actor: string | undefined;
  cached: boolean;
  /** The code of the first error in the response. */
  errorCode: string | undefined;
}

const slowRequestMs = 1000;
const idPrefix = randomBytes(6).toString('base64url');
let lastId = 0;

/** Keeps the id that a proxy or client gave, if it is fit for a header and a log. */
export function startLog(givenId?: string | string[]): RequestLog {
  return {
    id: typeof givenId === 'string' && /^[\w.:=+/-]{1,128}$/.test(givenId) ? givenId : `${idPrefix}-${++lastId}`,
    startedAt: performance.now(),
    type: 'invalid',
    operationName: undefined,
    actor: undefined,
    cached: false,
    errorCode: undefined,
  };
}

export function logOperation(log: RequestLog, { operation, name }: OperationDefinitionNode): void {
  log.type = operation;
  log.operationName = name?.value;
}

/** Quick, successful queries are logged at `debug` only, since writing the line is a good part of their cost. */
export function finishLog(log: RequestLog, status: number | undefined, logger: Logger, metrics: Metrics): void {
  const { id, type, operationName, actor, cached, errorCode } = log;
  const elapsed = performance.now() - log.startedAt;
  metrics.observeRequest(type, elapsed, errorCode);
  const level = type === 'query' && errorCode === undefined && elapsed < slowRequestMs ? 'debug' : 'info';
  if (!logger.isLevelEnabled(level)) return;
  const durationMs = Math.round(elapsed * 100) / 100;
  logger[level]({ requestId: id, type, operationName, actor, status, errorCode, cached, durationMs }, 'request');
}
