import { GraphQLError } from 'graphql';

/**
 * What a client finds in an error's `extensions.code`.
 *
 * @example
 * ```ts
 * import type { ErrorCode } from 'stemma-graphql';
 *
 * const hints: Partial<Record<ErrorCode, string>> = { CYCLE: 'Nobody can report to their own report.' };
 * ```
 */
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
  | 'HISTORY_GONE'
  | 'LIMIT_EXCEEDED'
  | 'UNAUTHENTICATED'
  | 'FORBIDDEN'
  | 'UNAVAILABLE';

/**
 * A failure that a client may see, with its `extensions.code`.
 *
 * @example
 * ```ts
 * import { StemmaError } from 'stemma-graphql';
 *
 * throw new StemmaError('FORBIDDEN', 'Only a manager may promote.', { needs: 'manager' });
 * ```
 */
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
