import type { Logger } from 'pino';
import { describeError } from '../monitoring/logger';
import { Refusal, unauthenticated, unavailable } from '../refusal';
import type { ServerSettings } from '../settings';
import type { Principal } from './principal';

export async function createJwtVerifier(
  jwksUrl: string,
  settings: ServerSettings,
  logger: Logger,
): Promise<(token: string) => Promise<Principal>> {
  const { createRemoteJWKSet, jwtVerify, errors } = await import('jose');
  const remoteKeys = createRemoteJWKSet(new URL(jwksUrl));
  const options = { issuer: settings.jwtIssuer, audience: settings.jwtAudience, requiredClaims: ['exp', 'sub'] };

  // An outage of the key server is not the caller's fault, and must not make clients discard good tokens.
  async function findKey(...args: Parameters<typeof remoteKeys>): ReturnType<typeof remoteKeys> {
    try {
      return await remoteKeys(...args);
    } catch (error) {
      const tokenFaults = [errors.JWKSNoMatchingKey, errors.JWKSMultipleMatchingKeys, errors.JOSENotSupported];
      if (tokenFaults.some((fault) => error instanceof fault)) throw error;
      logger.warn({ error: describeError(error, settings) }, 'could not fetch the JWKS');
      throw unavailable('The keys that verify tokens cannot be fetched.');
    }
  }

  function refuse(error: unknown): never {
    if (error instanceof Refusal) throw error;
    if (error instanceof errors.JWTExpired) throw unauthenticated('The token has expired.');
    if (error instanceof errors.JWTClaimValidationFailed) {
      throw unauthenticated(`The token's "${error.claim}" claim is missing or not accepted.`);
    }
    throw unauthenticated('The token is not valid.');
  }

  return async (token) => {
    const { payload } = await jwtVerify(token, findKey, options).catch(refuse);
    if (typeof payload.sub !== 'string' || !/^[^\0]+$/.test(payload.sub)) {
      throw unauthenticated('The token\'s "sub" claim is missing or not accepted.');
    }
    const scopes = [payload.scope, payload.scp]
      .flat()
      .flatMap((part) => (typeof part === 'string' ? part.split(' ') : []));
    const canWrite = scopes.includes(settings.jwtWriteScope);
    const canRead = canWrite || settings.publicRead || scopes.includes(settings.jwtReadScope);
    return { kind: 'jwt', subject: payload.sub, claims: payload, canRead, canWrite, expiresAt: payload.exp! * 1000 };
  };
}
