import type { FormattedExecutionResult, ExecutionResult, GraphQLFormattedError } from 'graphql';
import type { Logger } from 'pino';
import { describeError } from '../monitoring/logger';
import type { RequestLog } from '../monitoring/request-log';
import type { ServerSettings } from '../settings';
import { formatErrors } from './format-errors';

interface Reporting {
  logger: Logger;
  settings: ServerSettings;
}

/** The result as the client gets it. */
export function presentResult(
  reporting: Reporting,
  log: RequestLog,
  { errors, data, extensions }: ExecutionResult,
): FormattedExecutionResult {
  return { errors: errors && presentErrors(reporting, log, errors), data, extensions };
}

/** The errors as the client gets them. Those that are masked go to the server's log. */
export function presentErrors(
  { logger, settings }: Reporting,
  log: RequestLog,
  errors: readonly unknown[],
): GraphQLFormattedError[] {
  const formatted = formatErrors(errors, (cause) =>
    logger.error({ requestId: log.id, error: describeError(cause, settings) }, 'unexpected error'),
  );
  log.errorCode ??= formatted[0] && String(formatted[0].extensions?.code);
  return formatted;
}
