import { toStemmaError } from '../../core/errors/sort-failure';
import { StemmaError } from '../../core/errors/stemma-error';
import { ConnectionLost, LOST_MESSAGES } from '../../database/failures';

/**
 * What a client may be told of a failed import or export. Those report a fault of the file or the options as a plain
 * Error. Anything else may come from the system or the database, and gives `undefined`.
 */
export function explainTransferFailure(error: unknown): StemmaError | undefined {
  // The driver also reports a lost connection as a plain Error. Its message, unlike a file's fault, is no sentence.
  if (error instanceof Error && LOST_MESSAGES.test(error.message) && !error.message.endsWith('.')) {
    return toStemmaError(new ConnectionLost(error));
  }
  const isPlain = error instanceof Error && error.constructor === Error && !('code' in error);
  return toStemmaError(error) ?? (isPlain ? new StemmaError('BAD_USER_INPUT', error.message) : undefined);
}
