import type { IncomingHttpHeaders } from 'node:http';
import type { OperationRequest } from '../../core/engine/runtime';
import { StemmaError } from '../../core/errors/stemma-error';
import type { Principal } from '../access/principal';
import type { Services } from '../services';

export type UserContext = Pick<OperationRequest, 'context' | 'em' | 'databaseSettings' | 'emFollows'>;

export const noUserContext: UserContext = Object.freeze({});

/** Runs the `context` hook, if there is one. */
export async function createUserContext(
  { runtime, settings }: Services,
  headers: IncomingHttpHeaders,
  { subject, claims, canWrite }: Principal,
): Promise<UserContext> {
  if (!settings.context) return noUserContext;
  const em = runtime.orm.em.fork();
  const context = await settings.context({ headers, principal: { subject, claims, canWrite }, em });
  if (em.isInTransaction()) {
    await em.rollback();
    throw new StemmaError(
      'FORBIDDEN',
      'The `context` hook left its EntityManager in a transaction, which nobody would end. Give the role and the settings as `databaseSettings` instead.',
    );
  }
  if (!settings.databaseSettings) return { context, em };
  return { context, em, databaseSettings: settings.databaseSettings(context), emFollows: true };
}

/** Names the group of requests that may share responses with this one. `undefined` means that there is none. */
export function scopeOf({ settings }: Services, context: object | undefined): string | undefined {
  if (!settings.cacheScope) return settings.context ? undefined : '';
  const scope = settings.cacheScope(context ?? {});
  // A promise or an object would turn into the same text for every caller, and so put them all into one scope.
  if (typeof scope !== 'string') return undefined;
  return settings.databaseSettings ? JSON.stringify([scope, settings.databaseSettings(context ?? {})]) : scope;
}
