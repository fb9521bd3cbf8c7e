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

/** Names the view of the data that a request gets; `undefined` if it may share responses with no other. */
export function viewOf({ settings }: Services, { context }: UserContext): string | undefined {
  if (!settings.cacheScope) return settings.context ? undefined : '';
  const view = settings.cacheScope(context ?? {});
  // Anything else, a promise for one, would be spelled alike for every caller.
  return typeof view === 'string' ? view : undefined;
}
