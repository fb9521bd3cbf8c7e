import { createHash, timingSafeEqual } from 'node:crypto';
import type { Logger } from 'pino';
import { unauthenticated } from '../refusal';
import { restrictsAccess, type ServerSettings } from '../settings';
import type { Principal } from './principal';
import { createJwtVerifier } from './verify-jwt';

/** Takes an Authorization header. A wrong token is refused even where none is needed, so that mistakes show. */
export type Authenticate = (authorization: string | undefined) => Principal | Promise<Principal>;

export async function createAuthenticator(settings: ServerSettings, logger: Logger): Promise<Authenticate> {
  const open = !restrictsAccess(settings);
  const anonymous = fixedPrincipal('anonymous', undefined, open || settings.publicRead, open);
  // With no token to compare, the header is left to the `context` hook or a proxy.
  if (!settings.token && !settings.readToken && !settings.jwksUrl) return () => anonymous;

  const known: { digest: Buffer; principal: Principal }[] = [];
  if (settings.token) {
    known.push({ digest: digest(settings.token), principal: fixedPrincipal('token', 'token', true, true) });
  }
  if (settings.readToken) {
    known.push({ digest: digest(settings.readToken), principal: fixedPrincipal('token', 'read-token', true, false) });
  }
  const verifyJwt = settings.jwksUrl ? await createJwtVerifier(settings.jwksUrl, settings, logger) : undefined;

  return (authorization) => {
    if (!authorization) return anonymous;
    const token = /^Bearer +(\S+)$/i.exec(authorization)?.[1];
    if (token === undefined) throw unauthenticated('Send the token as "Bearer <token>".');
    const given = digest(token);
    const match = known.find((candidate) => timingSafeEqual(candidate.digest, given));
    if (match) return match.principal;
    if (verifyJwt) return verifyJwt(token);
    throw unauthenticated('The token is not valid.');
  };
}

function fixedPrincipal(
  kind: Principal['kind'],
  subject: string | undefined,
  canRead: boolean,
  canWrite: boolean,
): Principal {
  return { kind, subject, claims: Object.freeze({}), canRead, canWrite };
}

/** Digests have one length, so that comparing them reveals nothing of a token's. */
function digest(token: string): Buffer {
  return createHash('sha256').update(token).digest();
}
