import { GraphQLError, OperationTypeNode, type ExecutionResult, type OperationDefinitionNode } from 'graphql';
import { isConflict, isUnavailable } from '../../database/failures';
import type { ReadPool } from '../../database/read-pool';
import { SharingSession } from '../../database/sharing-session';
import type { Snapshot } from '../../database/snapshot';
import { StemmaError } from '../errors/stemma-error';
import { Footprint } from '../footprint/footprint';
import { markCommitted } from './after-commit';
import { findAsOf, readAsOf, timelineOf, withCommits } from './as-of';
import { isAtomic } from './atomic';
import { claimKey, storeResponse, type Idempotency } from './idempotency';
import type { Operation } from './operation';

// The life of one query or mutation. `stemma serve`, `createServer` and the Apollo plugin all come through here, and
// differ only in what executes the document.

/** Executes the document. It is called again if the whole operation must be retried. */
export type Execute = () => ExecutionResult | Promise<ExecutionResult>;

export interface RunOptions {
  /** The definition of the query or mutation in its document. */
  operation: OperationDefinitionNode;
  /** As the client sent them. A query with `@asOf` needs them. */
  variables?: object;
  /** A WAL position that a replica must have reached to answer. */
  readAfter?: string;
  /** Skips the replicas. */
  primary?: boolean;
  /** False spares the look-up of `RunOutcome.revision`. */
  revision?: boolean;
  /** Asks for `RunOutcome.facts`. They tell the whole story only of a query that runs no foreign code. */
  footprint?: boolean;
  /** Lets a small query share its snapshot with other requests. Only for one that runs no foreign code. */
  mayShare?: boolean;
  idempotency?: Idempotency;
  /** False where the executor answers the client itself, so that an operation cannot be ended ahead of it. */
  abortable?: boolean;
}

export interface RunOutcome {
  result: ExecutionResult;
  /** The snapshot that a query read on the primary. Equal revisions mean equal data. */
  revision?: string;
  /** What the result rests on, where that is known. */
  facts?: Int32Array;
  /** After a mutation, where there are replicas. */
  walPosition?: string;
  /** Whether the result is the stored answer to an earlier request with the same idempotency key. */
  replayed?: boolean;
  /** Whether a replica failed to answer. The query should then run again, as a new operation, on the primary. */
  replicaFailed?: boolean;
}

export function runOperation(operation: Operation, options: RunOptions, execute: Execute): Promise<RunOutcome> {
  return operation.caller.use(() => run(operation, options, execute));
}

async function run(operation: Operation, options: RunOptions, execute: Execute): Promise<RunOutcome> {
  const { database } = operation.options;
  const { replicas } = database;
  const start = options.abortable === false ? execute : (): ReturnType<Execute> => executeOrAbort(operation, execute);
  if (options.operation.operation === OperationTypeNode.MUTATION) {
    const outcome = await runMutation(operation, start, options);
    // The write stands even if its position cannot be read.
    if (replicas.pools.length > 0) outcome.walPosition = await database.walPosition().catch(() => undefined);
    return outcome;
  }
  if (findAsOf(options.operation) && timelineOf(operation.catalog)) {
    operation.asOf = readAsOf.bind(undefined, options.operation, options.variables);
    operation.forget();
  }
  if (options.footprint) operation.footprint = new Footprint(operation.catalog);
  const replica = replicas.pools.length > 0 && !options.primary ? await replicas.pick(options.readAfter) : undefined;
  return runQuery(operation, start, replica, options);
}

/** Carries a result out of a transaction that must be rolled back. */
class Undone extends Error {
  constructor(readonly result: ExecutionResult) {
    super('The operation was undone.');
  }
}

function failed(error: unknown): ExecutionResult {
  const { message } = error as Error;
  return { data: null, errors: [new GraphQLError(message, { originalError: error as Error })] };
}

/** Executes, but gives up as soon as the operation aborts. */
function executeOrAbort(operation: Operation, execute: Execute): Promise<ExecutionResult> {
  return new Promise((resolve, reject) => {
    const giveUp = (error: unknown): void => {
      if (isConflict(error)) operation.conflict = error;
      resolve(failed(error));
    };
    operation.onAbort = giveUp;
    Promise.resolve(execute()).then(resolve, reject);
  });
}

/** Runs a query on one snapshot. */
async function runQuery(
  operation: Operation,
  execute: Execute,
  replica: ReadPool | undefined,
  { revision = true, mayShare }: RunOptions,
): Promise<RunOutcome> {
  const { database } = operation.options;
  const { settings } = operation.caller;
  const open = (): Snapshot => database.snapshot(settings, { replica, revision });
  const snapshot = mayShare && !replica && settings.length === 0 ? new SharingSession(database.orm, open) : open();
  operation.sessions.readFrom(snapshot);
  operation.budget.joinShared();
  try {
    const result = await execute();
    const replicaFailed = !!replica && (isUnavailable(snapshot.failure) || isConflict(snapshot.failure));
    if (replicaFailed) database.replicas.rest(replica);
    return { result, revision: snapshot.revision, facts: operation.footprint?.finish(), replicaFailed };
  } finally {
    operation.budget.leaveShared();
    snapshot.end();
    operation.dropResults();
  }
}

/** Runs a mutation. Each field is its own transaction, unless `@atomic` or an idempotency key needs one around them all. */
async function runMutation(operation: Operation, execute: Execute, options: RunOptions): Promise<RunOutcome> {
  const { idempotency } = options;
  const atomic = isAtomic(options.operation);
  const reported = (result: ExecutionResult): ExecutionResult => {
    markCommitted(result.errors ?? [], operation.written, result.data != null);
    return withCommits(result, operation);
  };
  if (!atomic && !idempotency) return { result: reported(await execute()) };
  try {
    return await operation.allOrNothing(async () => {
      operation.conflict = undefined;
      operation.budget.reset();
      operation.written.clear();
      operation.commits.clear();
      const earlier = idempotency && (await claimKey(operation, idempotency));
      if (earlier) return { result: earlier, replayed: true };
      const result = await execute();
      if (operation.conflict) throw operation.conflict;
      if (result.errors?.some((error) => atomic || !isFinal(error))) throw new Undone({ ...result, data: null });
      if (idempotency) await storeResponse(operation, idempotency, reported(result));
      return { result: withCommits(result, operation) };
    });
  } catch (error) {
    operation.commits.clear();
    return { result: error instanceof Undone ? error.result : failed(operation.explain(error)) };
  }
}

/** Whether a field refused its input, which a retry should be told again rather than try anew. */
function isFinal({ originalError, path }: GraphQLError): boolean {
  return path !== undefined && originalError instanceof StemmaError && originalError.code !== 'UNAVAILABLE';
}
