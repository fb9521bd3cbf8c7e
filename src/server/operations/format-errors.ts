import { GraphQLError, isValueNode, Kind, locatedError, type GraphQLFormattedError } from 'graphql';
import { toStemmaError } from '../../core/errors/sort-failure';

import { commitNote } from '../../core/operation/after-commit';

/** One failure in a batch fails every field that waited for it, which can be many thousands. */
const maxErrors = 100;

/** Gives each error a code, and masks those that were not written for clients; `report` is told of these. */
export function formatErrors(errors: readonly unknown[], report: (cause: unknown) => void): GraphQLFormattedError[] {
  const reported = new Set<unknown>();
  return errors.slice(0, maxErrors).map((thrown) => {
    const error = thrown instanceof GraphQLError ? thrown : locatedError(thrown, undefined);
    const { locations, path } = error;
    const cause = error.originalError ?? error;
    // A scalar that refuses an input may throw a plain Error, whose message is still meant for the client.
    const meantForClient = cause instanceof GraphQLError || (path === undefined && blamesValue(error));
    const shown = meantForClient ? error : toStemmaError(cause);
    if (!shown) {
      if (!reported.has(cause)) report(cause);
      reported.add(cause);
    }
    if (shown !== error) {
      const { committed, committedFields } = error.extensions ?? {};
      const extensions = {
        ...(shown?.extensions ?? { code: 'INTERNAL_SERVER_ERROR' }),
        ...(committed === true && { committed, committedFields }),
      };
      return { message: (shown?.message ?? 'Internal server error') + commitNote(error), locations, path, extensions };
    }
    const code = shown.extensions?.code ?? (blamesValue(error) ? 'BAD_USER_INPUT' : 'INTERNAL_SERVER_ERROR');
    return { message: shown.message, locations, path, extensions: { ...shown.extensions, code } };
  });
}

/** Whether graphql-js raised the error over a literal or over a variable's value. */
export function blamesValue({ nodes, message }: GraphQLError): boolean {
  if (nodes?.length !== 1) return false;
  const [node] = nodes;
  if (node.kind === Kind.VARIABLE_DEFINITION)
    return /^Variable "\$\w+" (got invalid|of required|of non-null)/.test(message);
  if (node.kind === Kind.VARIABLE) return message.startsWith('Argument ');
  return node.kind === Kind.OBJECT_FIELD || isValueNode(node);
}

export function withCode(error: GraphQLError, code: string): GraphQLError {
  error.extensions.code = code;
  return error;
}
