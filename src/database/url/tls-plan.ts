import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { createSecureContext, rootCertificates, type ConnectionOptions, type SecureVersion } from 'node:tls';
import { DatabaseUrlError, type UrlParameters } from './url-parameters';

/** Where Debian, Red Hat, and macOS or Alpine keep the authorities that the system trusts. */
const SYSTEM_BUNDLES = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];

/** The ways to try a host, in order: with these TLS options, or (false) without TLS. */
export type TlsPlan = (ConnectionOptions | false)[];

/** Follows libpq's `sslmode`, except that `require` verifies the server's certificate and name. */
export function tlsPlan(given: UrlParameters): TlsPlan {
  const { PGSSLMODE, PGSSLROOTCERT, PGSSLCERT, PGSSLKEY } = process.env;
  const parameters = { sslrootcert: PGSSLROOTCERT, sslcert: PGSSLCERT, sslkey: PGSSLKEY, ...given };
  const { sslrootcert } = parameters;
  const mode = modeOf(given) ?? (PGSSLMODE || (sslrootcert === 'system' ? 'verify-full' : 'prefer'));
  if (mode === 'disable') return [false];

  const optional = mode === 'allow' || mode === 'prefer';
  const lenient = optional || (mode === 'require' && given.uselibpqcompat === 'true');
  // Anyone can get a certificate from a public authority, so with those only the name proves anything.
  const ownAuthority = Boolean(sslrootcert) && sslrootcert !== 'system';
  const verifies = mode !== 'no-verify' && (!lenient || Boolean(sslrootcert));
  const options: ConnectionOptions = {
    secureContext: secureContext(parameters, verifies),
    rejectUnauthorized: verifies,
  };
  if (ownAuthority && (lenient || mode === 'verify-ca')) options.checkServerIdentity = () => undefined;
  if (!optional || given.channel_binding === 'require') return [options];
  return mode === 'allow' ? [false, options] : [options, false];
}

/** Says what to add to the URL, if `error` is a certificate that was not accepted. */
export function certificateAdvice(error: Error): string | undefined {
  const { code = '' } = error as NodeJS.ErrnoException;
  if (code === 'ERR_TLS_CERT_ALTNAME_INVALID') {
    return 'Use the host name in the certificate, or add sslmode=verify-ca and sslrootcert=<file> to the URL.';
  }
  if (!/SELF_SIGNED|UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|CERT_UNTRUSTED/.test(code)) return undefined;
  return (
    "Add sslrootcert=<file> to the URL, naming the file with your provider's CA certificate. " +
    'To encrypt without verifying the server, use sslmode=no-verify.'
  );
}

function modeOf({ sslmode, ssl, sslrootcert, sslcert, sslkey }: UrlParameters): string | undefined {
  if (sslmode) return sslmode;
  if (sslrootcert || sslcert || sslkey || ssl === 'true' || ssl === '1') return 'verify-full';
  return ssl && (ssl === 'no-verify' ? ssl : 'disable');
}

function secureContext(parameters: UrlParameters, verifies: boolean): ConnectionOptions['secureContext'] {
  const read = (name: 'sslrootcert' | 'sslcrl' | 'sslcert' | 'sslkey', usual: string): string | undefined => {
    const path = parameters[name];
    try {
      return path ? readFileSync(path, 'utf8') : readIfPresent(join(homedir(), '.postgresql', usual));
    } catch (error) {
      if (!path) return undefined;
      throw new DatabaseUrlError(`The file that "${name}" names cannot be read: ${(error as Error).message}`);
    }
  };
  const authorities = (): string[] | undefined => {
    if (parameters.sslrootcert === 'system') return publicAuthorities();
    const own = read('sslrootcert', 'root.crt');
    if (parameters.sslrootcert) return [own!];
    return own === undefined ? undefined : [own, ...publicAuthorities()];
  };
  const identifies = parameters.sslcertmode !== 'disable';
  const options = {
    ca: verifies ? authorities() : [],
    crl: verifies ? read('sslcrl', 'root.crl') : undefined,
    cert: identifies ? read('sslcert', 'postgresql.crt') : undefined,
    key: identifies ? read('sslkey', 'postgresql.key') : undefined,
    passphrase: parameters.sslpassword,
    minVersion: parameters.ssl_min_protocol_version as SecureVersion | undefined,
    maxVersion: parameters.ssl_max_protocol_version as SecureVersion | undefined,
  };
  if (parameters.sslcrl && !verifies) throw new DatabaseUrlError('The parameter "sslcrl" needs "sslrootcert".');
  try {
    return createSecureContext(options);
  } catch (error) {
    throw new DatabaseUrlError(`"sslcert", "sslkey", "sslpassword" or "sslcrl" is wrong: ${(error as Error).message}`);
  }
}

/** Those of the operating system, which psql trusts, and those that Node.js trusts. */
function publicAuthorities(): string[] {
  const files = [process.env.SSL_CERT_FILE ?? SYSTEM_BUNDLES.find(existsSync), process.env.NODE_EXTRA_CA_CERTS];
  return [...files.flatMap((file) => readIfPresent(file) ?? []), ...rootCertificates];
}

function readIfPresent(path: string | undefined): string | undefined {
  return path && existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}
