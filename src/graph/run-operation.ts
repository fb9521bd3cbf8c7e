import { GraphQLError, type ExecutionResult } from 'graphql';
import { isConflict, isUnavailable } from '../database/failures';
import type { ReadPool } from '../database/read-pool';
import { StemmaError } from './errors';
import { explainFailure } from './guard-errors';
import { claimKey, storeResponse, type Idempotency } from './idempotency';
import type { Operation } from './operation';

export type Execute = () => ExecutionResult | Promise<ExecutionResult>;

/** Carries a result out of a transaction that must be rolled back. */
class Undone extends Error {
  constructor(readonly result: ExecutionResult) {
    super('The operation was undone.');
  }
}

function failed(error: unknown): ExecutionResult {
  const { message } = error as Error;
  const located = error instanceof GraphQLError ? error : new GraphQLError(message, { originalError: error as Error });
  return { data: null, errors: [located] };
}

/** Executes, but gives up as soon as the operation aborts. */
function executeOrAbort(operation: Operation, execute: Execute): Promise<ExecutionResult> {
  return new Promise((resolve, reject) => {
    operation.onAbort = (error) => {
      if (isConflict(error)) operation.conflict = error;
      resolve(failed(error));
    };
    Promise.resolve(execute()).then(resolve, reject);
  });
}

/** Runs a query on one snapshot. After `replicaFailed`, the caller should ask the primary. */
export async function runQuery(
  operation: Operation,
  execute: Execute,
  source: { replica?: ReadPool; revision: boolean },
): Promise<{ result: ExecutionResult; revision?: string; replicaFailed: boolean }> {
  const { database } = operation.options;
  const snapshot = (operation.session = database.snapshot(source));
  operation.budget.joinShared();
  try {
    const result = await executeOrAbort(operation, execute);
    const replicaFailed = !!source.replica && (isUnavailable(snapshot.failure) || isConflict(snapshot.failure));
    return { result, revision: snapshot.revision, replicaFailed };
  } finally {
    operation.budget.leaveShared();
    snapshot.end();
  }
}

/** Runs a mutation. Each field is its own transaction, unless `atomic` or an idempotency key needs one around them all. */
export async function runMutation(
  operation: Operation,
  execute: Execute,
  { atomic, idempotency }: { atomic: boolean; idempotency?: Idempotency },
): Promise<{ result: ExecutionResult; replayed?: boolean }> {
  if (!atomic && !idempotency) return { result: await executeOrAbort(operation, execute) };
  try {
    return await operation.inTransaction(async () => {
      operation.conflict = undefined;
      operation.budget.reset();
      const earlier = idempotency && (await claimKey(operation, idempotency));
      if (earlier) return { result: earlier, replayed: true };
      const result = await executeOrAbort(operation, execute);
      if (operation.conflict) throw operation.conflict;
      if (result.errors?.some((error) => atomic || !isFinal(error))) throw new Undone({ ...result, data: null });
      if (idempotency) await storeResponse(operation, idempotency, result);
      return { result };
    });
  } catch (error) {
    return { result: error instanceof Undone ? error.result : failed(explainFailure(error, operation.catalog)) };
  }
}

/** Whether a field refused its input, which a retry should be told again rather than try anew. */
function isFinal({ originalError, path }: GraphQLError): boolean {
  return path !== undefined && originalError instanceof StemmaError && originalError.code !== 'UNAVAILABLE';
}
