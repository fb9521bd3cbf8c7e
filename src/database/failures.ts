/** No answer came from PostgreSQL: it could not be reached, or the connection broke. */
export class ConnectionLost extends Error {
  constructor(cause: unknown) {
    super(cause instanceof Error ? cause.message : String(cause), { cause });
  }
}

/** The connection broke during COMMIT, so the transaction may or may not have taken effect. */
export class CommitOutcomeUnknown extends ConnectionLost {}

/** A transaction was undone to give its connection back while it waits for a lock. Running it again is safe. */
export class SteppedAside extends Error {
  constructor(readonly lock: string) {
    super(`The transaction gave its connection back to wait for the lock ${lock}.`);
  }
}

/** A write waited for a lock, or held one, for longer than the time limit, and was undone. */
export class LockTimeout extends Error {}

/** What `pg` reports of a failed statement. MikroORM copies these fields onto its own exceptions. */
export interface SqlFailure {
  code: string;
  message: string;
  detail?: string;
  constraint?: string;
  column?: string;
  table?: string;
  /** The function of PostgreSQL that raised it, which unlike the message is the same in every language. */
  routine?: string;
}

export function sqlFailure(error: unknown): SqlFailure | undefined {
  const { code, severity } = (error ?? {}) as { code?: unknown; severity?: unknown };
  return typeof code === 'string' && severity !== undefined ? (error as SqlFailure) : undefined;
}

/** A deadlock or serialization failure: PostgreSQL undid the transaction, and running it again is safe. */
export function isConflict(error: unknown): boolean {
  if (error instanceof SteppedAside) return true;
  const code = sqlFailure(error)?.code;
  if (code) return code === '40001' || code === '40P01';
  const cause = (error as { cause?: unknown } | undefined)?.cause;
  return cause !== undefined && isConflict(cause);
}

// Connection exceptions, exhausted resources, shutdown, a primary that turned read-only, a database that is gone.
const UNAVAILABLE_STATES = /^(08|53|57P|58|25006|3D000)/;
// The driver and its pool report a lost connection without a SQLSTATE.
export const LOST_MESSAGES = /Connection terminated|not queryable|Connection ended unexpectedly|ECONNRESET|EPIPE/;

export function isUnavailable(error: unknown): boolean {
  if (error instanceof ConnectionLost) return true;
  const code = sqlFailure(error)?.code;
  if (code) return UNAVAILABLE_STATES.test(code);
  return error instanceof Error && error.name === 'DriverException' && LOST_MESSAGES.test(error.message);
}

/** Whether PostgreSQL refused a value that it was sent, as one that is no date. */
export function isBadValue(error: unknown): boolean {
  return /^2[23]/.test(sqlFailure(error)?.code ?? '');
}

/** Whether the connection ended, so that nobody can tell how far the server had come with what was sent. */
export function wasCutOff(error: unknown): boolean {
  const code = sqlFailure(error)?.code;
  return code === undefined || /^(08|57P|58)/.test(code);
}
