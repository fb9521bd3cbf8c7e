import type { Result, Statement } from '../../database/statement';
import type { Transaction } from '../../database/transaction';
import type { Operation } from './operation';

/** Statements that need no answer from each other, and that change nothing unless all is well. */
export interface WriteAtOnce<T> {
  prepare(): Promise<Statement[]>;
  wrote(results: Result[]): boolean;
  /** It may run after the commit, so it must send no statement. */
  read(results: Result[]): Promise<T>;
}

/**
 * Sends a write in one round trip, and falls back on `otherwise` if that changed nothing. Where the write is a whole
 * transaction, the COMMIT goes in the same round trip, so that no lock is held while an answer travels or this process
 * is busy.
 */
export async function writeAtOnce<T>(
  operation: Operation,
  write: WriteAtOnce<T>,
  otherwise: () => Promise<T>,
): Promise<T> {
  const { sessions, written } = operation;
  // What an EntityManager has pending must stand or fall with `otherwise` too.
  if (sessions.inTransaction || sessions.hasOwnEm) {
    return operation.write(async () => {
      await operation.flush();
      const results = await operation.runTogether(await write.prepare());
      return write.wrote(results) ? write.read(results) : otherwise();
    });
  }
  const writtenBefore = new Set(written);
  const results = await operation.write(async () => {
    const statements = await write.prepare();
    (sessions.writing as Transaction).commitWithNext();
    return operation.runTogether(statements);
  });
  if (write.wrote(results)) return write.read(results);
  // An error of the second try must not say that the first has committed a write.
  for (const field of written) if (!writtenBefore.has(field)) written.delete(field);
  return otherwise();
}
