import type { IncomingHttpHeaders } from 'node:http';
import type { OperationRequest } from '../../graph/runtime';
import type { Principal } from '../access/principal';
import type { Services } from '../services';

export type UserContext = Pick<OperationRequest, 'context' | 'em'>;

export const noUserContext: UserContext = Object.freeze({});

/** Runs the `context` hook, if there is one. */
export async function createUserContext(
  { runtime, settings }: Services,
  headers: IncomingHttpHeaders,
  { subject, claims, canWrite }: Principal,
): Promise<UserContext> {
  if (!settings.context) return noUserContext;
  const em = runtime.orm.em.fork();
  return { context: await settings.context({ headers, principal: { subject, claims, canWrite }, em }), em };
}

/** Names the group of requests that may share responses with this one. `undefined` means that there is none. */
export function scopeOf({ settings }: Services, context: object | undefined): string | undefined {
  if (!settings.cacheScope) return settings.context ? undefined : '';
  const scope = settings.cacheScope(context ?? {});
  // A promise or an object would turn into the same text for every caller, and so put them all into one scope.
  return typeof scope === 'string' ? scope : undefined;
}
