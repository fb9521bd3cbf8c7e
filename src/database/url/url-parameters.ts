/** A database URL that Stemma cannot follow. The message never quotes the URL, which may hold a password. */
export class DatabaseUrlError extends Error {}

/** Named as in libpq, PostgreSQL's own client library. The parts before the `?` are among them. */
export type UrlParameters = Partial<Record<keyof typeof ACCEPTED, string>>;

const ANY = /(?:)/;
const NUMBER = /^\d+$/;
const TLS_VERSIONS = ['TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3'];

/** Each parameter that is honoured, with the values for which it is. */
const ACCEPTED = {
  host: ANY,
  hostaddr: ANY,
  port: /^[\d,]*$/,
  dbname: ANY,
  user: ANY,
  password: ANY,
  options: ANY,
  application_name: ANY,
  fallback_application_name: ANY,
  client_encoding: /^(utf-?8|unicode|auto)$/i,
  connect_timeout: NUMBER,
  keepalives: ['0', '1'],
  keepalives_idle: NUMBER,
  target_session_attrs: ['any', 'read-write', 'read-only', 'primary', 'standby', 'prefer-standby'],
  load_balance_hosts: ['disable', 'random'],
  sslmode: ['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify'],
  sslrootcert: ANY,
  sslcrl: ANY,
  sslcert: ANY,
  sslkey: ANY,
  sslpassword: ANY,
  sslcertmode: ['allow', 'disable'],
  ssl_min_protocol_version: TLS_VERSIONS,
  ssl_max_protocol_version: TLS_VERSIONS,
  channel_binding: ['disable', 'prefer', 'require'],
  // With these values, a parameter asks for what happens anyway.
  gssencmode: ['disable', 'prefer'],
  sslnegotiation: ['postgres'],
  sslcompression: ['0'],
  sslsni: ['1'],
  pgbouncer: ['true'],
  schema: ['public'],
  // These are not libpq's, but those of `pg`.
  ssl: ['true', '1', 'false', '0', 'no-verify'],
  uselibpqcompat: ['true', 'false'],
  statement_timeout: NUMBER,
  lock_timeout: NUMBER,
  idle_in_transaction_session_timeout: NUMBER,
  query_timeout: NUMBER,
} satisfies Record<string, RegExp | string[]>;

/**
 * These tune a client, and change neither where it connects nor how safely. Providers hand out URLs that have them, and
 * Stemma has always started with those, so they get a warning and no refusal.
 */
const TUNING = new Set([
  ...['keepalives_interval', 'keepalives_count', 'tcp_user_timeout'],
  ...['connection_limit', 'pool_timeout', 'socket_timeout', 'statement_cache_size'],
  ...['pool', 'pool_max_conns', 'reconnect', 'serverVersion', 'supa', 'workaround'],
]);
const warned = new Set<string>();

const EXPECTED: Record<string, string> = { client_encoding: 'UTF8', port: 'a port number' };

export function malformedUrl(): DatabaseUrlError {
  return new DatabaseUrlError(
    'The database URL must look like postgresql://user:password@host:5432/database, ' +
      'with special characters percent-encoded.',
  );
}

/**
 * Splits a URL as libpq does, and refuses each parameter that would have no effect. Neither `URL` nor the parser of
 * `pg` can do this, since they fail on a list of hosts.
 */
export function readUrlParameters(url: string): UrlParameters {
  const parts = /^[a-z]+:\/\/(?:([^/?]*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/i.exec(url.trim());
  if (!parts) return socketParameters(url);
  const [, login = '', addresses, dbname = '', query = ''] = parts;
  const [user, password] = splitOnce(login, ':');
  const hosts = addresses.split(',').map((address) => {
    const match = /^(?:\[([^\]]+)\]|([^:[\]]*))(?::(\d*))?$/.exec(address);
    if (!match) throw malformedUrl();
    return { name: match[1] ?? match[2], port: match[3] ?? '' };
  });
  const host = hosts.map(({ name }) => name).join();
  const port = hosts.some((each) => each.port) ? hosts.map((each) => each.port).join() : '';
  const parameters: Record<string, string> = {};
  for (const [name, value] of Object.entries({ user, password, host, port, dbname })) {
    if (value) parameters[name] = decode(value);
  }
  for (const pair of query.split('&').filter(Boolean)) {
    const [name, text] = splitOnce(pair, '=');
    // `URLSearchParams` writes a space as a plus. In a password or a path, a plus stays one, as in psql.
    const value = decode(/^options$|application_name$/.test(name) ? text.replaceAll('+', ' ') : text);
    if (TUNING.has(name)) {
      warnOnce(name);
      continue;
    }
    check(name, value);
    if (value) parameters[name] = value;
  }
  return parameters;
}

/** The two forms that `pg` has for a Unix socket: "/folder database" and "socket:/folder?db=database". */
function socketParameters(url: string): UrlParameters {
  const parts = /^(\/\S*)(?: (\S+))?$/.exec(url) ?? /^socket:(\/[^?]*)(?:\?db=([^&]*))?$/.exec(url);
  if (!parts) throw malformedUrl();
  return { host: parts[1], dbname: parts[2] };
}

function warnOnce(name: string): void {
  if (!warned.has(name)) process.emitWarning(`The parameter "${name}" of the database URL has no effect in Stemma.`);
  warned.add(name);
}

function check(name: string, value: string): void {
  // Anything else is more likely a piece of a password with a stray `?` than a parameter's name.
  if (!/^[\w.-]+$/.test(name)) throw malformedUrl();
  if (!Object.hasOwn(ACCEPTED, name)) {
    throw new DatabaseUrlError(`Stemma cannot honour the parameter "${name}" of the database URL. Remove it.`);
  }
  const accepted: RegExp | string[] = ACCEPTED[name as keyof typeof ACCEPTED];
  if (value === '' || (Array.isArray(accepted) ? accepted.includes(value) : accepted.test(value))) return;
  const expected = Array.isArray(accepted) ? accepted.join(' or ') : (EXPECTED[name] ?? 'a whole number');
  throw new DatabaseUrlError(`Stemma can honour the parameter "${name}" of the database URL only as ${expected}.`);
}

function splitOnce(text: string, separator: string): [string, string] {
  const at = text.indexOf(separator);
  return at === -1 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}

/** A percent sign that starts no escape stands for itself. */
function decode(text: string): string {
  try {
    return text.replace(/(%[\da-f]{2})+/gi, decodeURIComponent);
  } catch {
    throw malformedUrl();
  }
}
