import type { ExecutionResult, GraphQLFormattedError } from 'graphql';
import { StemmaError, type ErrorCode } from '../errors/stemma-error';
import { sql } from '../sql/sql';
import type { Operation } from './operation';

export interface Idempotency {
  /** Already scoped to the caller. */
  key: string;
  /** Tells a retry from another request that reuses the key. */
  fingerprint: string;
  /** Where the key may not name one caller: `describe` is stored with the response, and `check` throws to refuse it. */
  caller?: { describe(): unknown; check(earlier: unknown): void };
}

const EXPIRED = sql`created_at < now() - interval '24 hours'`;

/** Takes the key for this transaction, or gives the response of the one that took it. Waits for one still running. */
export async function claimKey(
  operation: Operation,
  { key, fingerprint, caller }: Idempotency,
): Promise<ExecutionResult | undefined> {
  await operation.options.requireGuards(operation);
  const table = operation.catalog.shared('stemma_idempotency');
  const claimed = await operation.query(sql`
    insert into ${table} as old (key, fingerprint) values (${key}, ${fingerprint})
    on conflict (key) do update set fingerprint = excluded.fingerprint, created_at = now() where old.${EXPIRED}
    returning key`);
  if (claimed.length > 0) return undefined;
  const [earlier] = await operation.query<{ fingerprint: string; response: string }>(
    sql`select fingerprint, response from ${table} where key = ${key}`,
  );
  if (earlier.fingerprint !== fingerprint) {
    throw new StemmaError('BAD_USER_INPUT', 'This Idempotency-Key was already used for a different request.');
  }
  const { data, errors, extensions, storedBy } = JSON.parse(earlier.response) as {
    storedBy?: unknown;
    data: ExecutionResult['data'];
    errors?: GraphQLFormattedError[];
    extensions?: ExecutionResult['extensions'];
  };
  caller?.check(storedBy);
  return { data, ...(errors && { errors: errors.map(reviveError) }), ...(extensions && { extensions }) };
}

/** Keeps the response in the same transaction as the writes, and clears away a few old ones. */
export async function storeResponse(
  operation: Operation,
  { key, caller }: Idempotency,
  result: ExecutionResult,
): Promise<void> {
  const table = operation.catalog.shared('stemma_idempotency');
  await operation.query(sql`
    with cleared as (
      delete from ${table} where key in (
        select key from ${table} where ${EXPIRED} limit 10 for update skip locked))
    update ${table} set response = ${JSON.stringify({ ...result, storedBy: caller?.describe() })} where key = ${key}`);
}

function reviveError({ message, extensions, path, locations }: GraphQLFormattedError): StemmaError {
  return Object.assign(new StemmaError(extensions?.code as ErrorCode, message, extensions), { path, locations });
}
