import { GraphQLError } from 'graphql';
import { CommitOutcomeUnknown, isConflict, isUnavailable, sqlFailure, type SqlFailure } from '../database/failures';

export type ErrorCode =
  | 'NOT_FOUND'
  | 'BAD_USER_INPUT'
  | 'DUPLICATE_KEY'
  | 'CYCLE'
  | 'TOO_MANY_PARENTS'
  | 'ALREADY_LINKED'
  | 'HAS_CHILDREN'
  | 'IN_USE'
  | 'VERSION_CONFLICT'
  | 'LIMIT_EXCEEDED'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'UNAVAILABLE';

/** A failure that a client may see, with its `extensions.code`. */
export class StemmaError extends GraphQLError {
  constructor(
    readonly code: ErrorCode,
    message: string,
    extensions?: object,
  ) {
    super(message, { extensions: { ...extensions, code } });
  }
}

/** Quotes a user's text for a message, cut to a readable length. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 80 ? `${text.slice(0, 80)}…` : text);
}

/** Sorts a failure of PostgreSQL or of the connection. Anything else is a fault of the program, and gives undefined. */
export function toStemmaError(error: unknown): StemmaError | undefined {
  if (error instanceof StemmaError) return error;
  const sorted = sortFailure(error);
  // Not enumerable, so that the SQL behind it is never serialized.
  return sorted && Object.defineProperty(sorted, 'cause', { value: error });
}

function sortFailure(error: unknown): StemmaError | undefined {
  if (error instanceof CommitOutcomeUnknown) {
    return new StemmaError(
      'UNAVAILABLE',
      'The database connection broke during the commit, so the write may or may not have happened. ' +
        'A retry is safe if the request had an Idempotency-Key header.',
    );
  }
  if (isUnavailable(error)) return new StemmaError('UNAVAILABLE', 'The database is unavailable. Try again shortly.');
  const failure = sqlFailure(error);
  if (!failure) return undefined;
  if (isConflict(failure)) {
    return new StemmaError('UNAVAILABLE', 'Other writes kept getting in the way, and nothing was written. Try again.');
  }
  return sortSqlState(failure);
}

function sortSqlState({ code, constraint, detail = '', column }: SqlFailure): StemmaError | undefined {
  const [, columns, value] = /\((.+?)\)=\((.*)\)/s.exec(detail) ?? [];
  if (code === '23505') {
    const what = columns ? `The ${columns.replaceAll('"', '')} ${quoted(value)}` : 'That value';
    return new StemmaError('DUPLICATE_KEY', `${what} is already taken.`);
  }
  if (code === '23001' || (code === '23503' && detail.includes('still referenced'))) {
    return new StemmaError('IN_USE', 'Other records still refer to this one.');
  }
  if (code === '23503') return new StemmaError('NOT_FOUND', 'A record that this write refers to no longer exists.');
  if (code === '23502') return new StemmaError('BAD_USER_INPUT', `The ${column} cannot be null.`);
  if (code === '23514') return new StemmaError('BAD_USER_INPUT', `The write breaks the rule ${constraint}.`);
  if (code.startsWith('22'))
    return new StemmaError('BAD_USER_INPUT', 'A value is malformed or does not fit its column.');
  if (code.startsWith('54')) return new StemmaError('LIMIT_EXCEEDED', 'A value is too large for the database.');
  if (code === '57014') return new StemmaError('LIMIT_EXCEEDED', 'A statement ran longer than the time limit allows.');
  return undefined;
}
