import { GraphQLError } from 'graphql';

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
