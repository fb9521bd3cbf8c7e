import type { Logger } from 'pino';
import { describeError } from '../monitoring/logger';
import { Refusal, unauthenticated, unavailable } from '../refusal';
import type { ServerSettings } from '../settings';
import { claimAt, rightsIn } from './claims';
import type { Principal } from './principal';

export async function createJwtVerifier(
  jwksUrl: string,
  settings: ServerSettings,
  logger: Logger,
): Promise<(token: string) => Promise<Principal>> {
  const { createRemoteJWKSet, jwtVerify, errors } = await import('jose');
  const remoteKeys = createRemoteJWKSet(new URL(jwksUrl));
  const options = {
    issuer: settings.jwtIssuer,
    requiredClaims: ['exp', 'sub'],
    clockTolerance: settings.jwtClockSkewSeconds,
  };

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
    if (error instanceof errors.JWTExpired) throw expired();
    if (error instanceof errors.JWTClaimValidationFailed) throw badClaim(error.claim);
    throw unauthenticated('The token is not valid.');
  }

  return async (token) => {
    const { payload } = await jwtVerify(token, findKey, options).catch(refuse);
    const audiences = [claimAt(payload, settings.jwtAudienceClaim)].flat();
    if (!audiences.includes(settings.jwtAudience)) throw badClaim(settings.jwtAudienceClaim);
    // The skew lets a new token in early. It does not lengthen a token's life, as jose's tolerance alone would.
    if (payload.exp! * 1000 <= Date.now()) throw expired();
    if (typeof payload.sub !== 'string' || !/^[^\0]+$/.test(payload.sub)) throw badClaim('sub');
    const scopes = settings.jwtRightsClaims.flatMap((claim) => rightsIn(payload, claim));
    const canWrite = scopes.includes(settings.jwtWriteScope);
    const canRead = canWrite || settings.publicRead || scopes.includes(settings.jwtReadScope);
    return { kind: 'jwt', subject: payload.sub, claims: payload, canRead, canWrite, expiresAt: payload.exp! * 1000 };
  };
}

const expired = (): Refusal => unauthenticated('The token has expired.');
const badClaim = (claim: string): Refusal =>
  unauthenticated(`The token's "${claim}" claim is missing or not accepted.`);
