import { forbidden, unauthenticated } from '../refusal';

/** Who is calling, and what they may do. */
export interface Principal {
  kind: 'anonymous' | 'token' | 'jwt';
  /** Recorded in history as the author of a change. */
  subject: string | undefined;
  claims: Readonly<Record<string, unknown>>;
  canRead: boolean;
  canWrite: boolean;
  /** In milliseconds since the epoch. */
  expiresAt?: number;
}

export function requireRead(principal: Principal): void {
  if (principal.canRead) return;
  throw principal.kind === 'anonymous'
    ? unauthenticated('This server needs a bearer token.')
    : forbidden('This token lacks the scope to read.');
}

export function requireWrite(principal: Principal): void {
  if (principal.canWrite) return;
  throw principal.kind === 'anonymous'
    ? unauthenticated('Writing needs a bearer token.')
    : forbidden('This token may read but not write.');
}
