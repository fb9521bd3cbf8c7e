import { OperationTypeNode, type FormattedExecutionResult, type GraphQLFormattedError } from 'graphql';
import type { OperationRequest, Outcome } from '../../graph/runtime';
import { requireWrite, type Principal } from '../access/principal';
import { describeError } from '../monitoring/logger';
import type { RequestRecord } from '../monitoring/request-log';
import type { Services } from '../services';
import type { Variables } from './compile-query';
import type { Prepared } from './documents';
import { formatErrors } from './format-errors';

/** Runs a query or mutation for a caller who may read. HTTP and WebSocket both come through here. */
export function runOperation(
  { executor, runtime }: Services,
  principal: Principal,
  prepared: Prepared,
  variables: Variables | undefined,
  request: OperationRequest,
): Promise<Outcome> {
  if (request.operation.operation !== OperationTypeNode.QUERY) requireWrite(principal);
  return executor.execute(prepared, request.operation, variables, (execute) => runtime.run(request, execute));
}

/** The result as the client gets it. */
export function present(services: Services, record: RequestRecord, outcome: Outcome): FormattedExecutionResult {
  const { errors, data, extensions } = outcome.result;
  return {
    errors: errors && presentErrors(services, record, errors),
    data,
    extensions: outcome.statements ? { ...extensions, sql: outcome.statements } : extensions,
  };
}

export function presentErrors(
  { logger, settings }: Services,
  record: RequestRecord,
  errors: readonly unknown[],
): GraphQLFormattedError[] {
  const formatted = formatErrors(errors, (cause) =>
    logger.error({ requestId: record.id, error: describeError(cause, settings) }, 'unexpected error'),
  );
  record.errorCode ??= formatted[0] && String(formatted[0].extensions?.code);
  return formatted;
}
