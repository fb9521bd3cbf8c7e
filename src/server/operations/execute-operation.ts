import { OperationTypeNode } from 'graphql';
import type { OperationRequest, Outcome } from '../../core/engine/runtime';
import { requireWrite, type Principal } from '../access/principal';
import type { Services } from '../services';
import type { ResolvedRequest } from './resolved-request';

/** Runs a query or mutation for a caller who may read. HTTP and WebSocket both come through here. */
export async function executeOperation(
  { executor, runtime, settings }: Services,
  principal: Principal,
  { prepared, operation, variables, contextValue, needsGraphqlJs }: ResolvedRequest,
  options: Omit<OperationRequest, 'operation'>,
): Promise<Outcome> {
  if (operation.operation !== OperationTypeNode.QUERY) requireWrite(principal);
  const request = { ...options, operation, variables, actor: principal.subject, trace: settings.trace };
  // What a plugin has put into the context takes the place of what the `context` hook made.
  if (contextValue) request.context = contextValue;
  const outcome: Outcome = await executor.execute(
    prepared,
    operation,
    variables,
    (execute) => runtime.run(request, contextValue ? (made) => execute(Object.assign(contextValue, made)) : execute),
    needsGraphqlJs,
  );
  const { result, statements } = outcome;
  if (!statements) return outcome;
  return { ...outcome, result: { ...result, extensions: { ...result.extensions, sql: statements } } };
}
