import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { afterTest, bearer } from './helpers';

/** Serves a signing key until `cleanUp`. `sign` makes the header for a token of one subject who may write. */
export async function startIssuer() {
  const { publicKey, privateKey } = await generateKeyPair('ES256');
  const keys = JSON.stringify({ keys: [await exportJWK(publicKey)] });
  const server = createServer((_, response) => response.end(keys));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterTest(() => server.close().closeAllConnections());
  const jwksUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const fixed = { iss: 'issuer', aud: 'api', sub: 'one', scope: 'read write' };
  return {
    settings: { jwksUrl, jwtIssuer: 'issuer', jwtAudience: 'api', jwtReadScope: 'read', jwtWriteScope: 'write' },
    async sign(claims: object, lifetime: string) {
      const token = new SignJWT({ ...fixed, ...claims }).setProtectedHeader({ alg: 'ES256' });
      return bearer(await token.setExpirationTime(lifetime).sign(privateKey));
    },
  };
}
