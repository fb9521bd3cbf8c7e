import {
  CommitOutcomeUnknown,
  isConflict,
  isUnavailable,
  LockTimeout,
  sqlFailure,
  type SqlFailure,
} from '../../database/failures';
import { quoted, StemmaError } from './stemma-error';

/** Whether a message may name a column of the table that a statement failed on, and give its value. */
type MayName = (column: string) => boolean;

/** Sorts a failure of PostgreSQL or of the connection. Anything else is a fault of the program, and gives undefined. */
export function toStemmaError(error: unknown, mayName: MayName = () => false): StemmaError | undefined {
  if (error instanceof StemmaError) return error;
  const sorted = sortFailure(error, mayName);
  // Not enumerable, so that the SQL behind it is never serialized.
  return sorted && Object.defineProperty(sorted, 'cause', { value: error });
}

function sortFailure(error: unknown, mayName: MayName): StemmaError | undefined {
  if (error instanceof CommitOutcomeUnknown) {
    return new StemmaError(
      'UNAVAILABLE',
      'The database connection broke during the commit, so the write may or may not have happened. ' +
        'A retry is safe if the request had an Idempotency-Key header.',
    );
  }
  if (error instanceof LockTimeout) return new StemmaError('LIMIT_EXCEEDED', error.message);
  if (isUnavailable(error)) return new StemmaError('UNAVAILABLE', 'The database is unavailable. Try again shortly.');
  const failure = sqlFailure(error);
  if (!failure) return undefined;
  if (isConflict(failure)) {
    return new StemmaError('UNAVAILABLE', 'Other writes kept getting in the way, and nothing was written. Try again.');
  }
  return sortSqlState(failure, mayName);
}

function sortSqlState(
  { code, constraint, detail = '', column, routine, message }: SqlFailure,
  mayName: MayName,
): StemmaError | undefined {
  if (code === '23505') return new StemmaError('DUPLICATE_KEY', `${takenValue(detail, mayName)} is already taken.`);
  // Under row-level security, PostgreSQL leaves the key out of the detail but still says which side failed.
  if (code === '23001' || (code === '23503' && detail.includes('still referenced'))) {
    return new StemmaError('IN_USE', 'Other records still refer to this one.');
  }
  if (code === '23503') return new StemmaError('NOT_FOUND', 'A record that this write refers to no longer exists.');
  if (code === '23502')
    return new StemmaError(
      'BAD_USER_INPUT',
      column && mayName(column) ? `The ${column} cannot be null.` : 'A required value is missing.',
    );
  if (constraint === 'stemma_same_scope')
    return new StemmaError('BAD_USER_INPUT', `${message.slice(message.lastIndexOf('Linked '))}.`);
  if (code === '23514') return new StemmaError('BAD_USER_INPUT', `The write breaks the rule ${constraint}.`);
  if (code === '42501' && routine === 'ExecWithCheckOptions')
    return new StemmaError('FORBIDDEN', 'Row-level security does not let you write this.');
  if (code.startsWith('22'))
    return new StemmaError('BAD_USER_INPUT', 'A value is malformed or does not fit its column.');
  if (code.startsWith('54')) return new StemmaError('LIMIT_EXCEEDED', 'A value is too large for the database.');
  if (code === '57014') return new StemmaError('LIMIT_EXCEEDED', 'A statement ran longer than the time limit allows.');
  return undefined;
}

/** PostgreSQL gives a key's values as one text, so they are repeated only if all its columns may be named. */
function takenValue(detail: string, mayName: MayName): string {
  const [, list = '', value] = /\((.+?)\)=\((.*)\)/s.exec(detail) ?? [];
  const columns = list.replaceAll('"', '').split(', ');
  const named = columns.filter(mayName);
  if (named.length === 0) return 'That value';
  return named.length === columns.length ? `The ${named.join(', ')} ${quoted(value)}` : `That ${named.join(', ')}`;
}
