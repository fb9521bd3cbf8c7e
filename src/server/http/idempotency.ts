import { createHash } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import type { GraphQLRequest } from '@apollo/server';
import type { OperationRequest } from '../../graph/runtime';
import type { Principal } from '../access/principal';
import { badRequest } from '../refusal';

/** A mutation's Idempotency-Key, made the caller's own so that nobody can replay another's response. */
export function readIdempotency(
  headers: IncomingHttpHeaders,
  principal: Principal,
  view: string | undefined,
  { query, operationName, variables }: GraphQLRequest,
): OperationRequest['idempotency'] {
  const key = headers['idempotency-key'];
  if (key === undefined) return undefined;
  if (typeof key !== 'string' || !/^[ -~]{1,255}$/.test(key)) {
    throw badRequest('Idempotency-Key must be 1 to 255 printable ASCII characters.');
  }
  // A `context` hook may tell anonymous callers apart by a header that is opaque here. In the key, a refreshed
  // token would make a retry write twice; in the fingerprint it is refused instead.
  const credentials = principal.kind === 'anonymous' ? headers.authorization : undefined;
  return {
    key: digest([principal.kind, principal.subject, view, key]),
    fingerprint: digest([query, operationName, variables ?? {}, credentials]),
  };
}

function digest(parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts, sortKeys)).digest('base64url');
}

/** A retry may serialize the same variables in another order. */
function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
