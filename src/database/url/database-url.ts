import { isIP } from 'node:net';
import { Client, DatabaseError, type ClientConfig } from 'pg';
import { addLoginSettings, cutSocket, isLoginTimeout, lacksTls, requireChannelBinding } from '../internals/pg';
import { closeClient } from '../pipelined-client';
import { certificateAdvice, tlsPlan, type TlsPlan } from './tls-plan';
import { DatabaseUrlError, malformedUrl, readUrlParameters, type UrlParameters } from './url-parameters';

export const CONNECT_DEFAULTS = { connectionTimeoutMillis: 10_000, keepAlive: true } satisfies ClientConfig;
/** How long a host that timed out is tried last, so that not every new connection waits for it. */
const SILENT_HOST_MS = 60_000;

interface UrlHost {
  /** The name that its certificate must have. */
  name: string;
  address: string;
  port: number;
  timedOutAt?: number;
}

/** The one way from a URL to a connection. It reads the URL as psql does, and refuses at once what it cannot honour. */
export class DatabaseUrl {
  private readonly parameters: UrlParameters;
  private readonly hosts: UrlHost[];

  constructor(url: string) {
    this.parameters = readUrlParameters(url);
    this.hosts = hostsOf(this.parameters);
  }

  get database(): string {
    return new Client(this.config()).database ?? 'postgres';
  }

  /** The hosts and ports, which are safe to show. */
  get location(): string {
    return this.hosts.map(locationOf).join(', ');
  }

  /** Connects to the first host that answers and is of the kind that `target_session_attrs` asks for. */
  async connect(extra: Pick<ClientConfig, 'types'> = {}): Promise<Client> {
    // The files are read for each connection, since certificates are renewed under a running server.
    const plan = tlsPlan(this.parameters);
    const wanted = this.parameters.target_session_attrs ?? 'any';
    const failures = new Map<UrlHost, Error>();
    for (const kind of wanted === 'prefer-standby' ? ['standby', 'any'] : [wanted]) {
      for (const host of this.hostsInOrder()) {
        try {
          return await this.requireKind(await this.negotiate(host, plan, extra), kind);
        } catch (error) {
          if (isLoginTimeout(error as Error)) host.timedOutAt = Date.now();
          failures.set(host, error as Error);
        }
      }
    }
    if (this.hosts.length === 1) throw failures.get(this.hosts[0])!;
    const reasons = [...failures].map(([host, error]) => `${locationOf(host)}: ${error.message || codeOf(error)}`);
    throw new AggregateError(failures.values(), reasons.join('; '));
  }

  private hostsInOrder(): UrlHost[] {
    const shuffle = this.parameters.load_balance_hosts === 'random';
    const rank = ({ timedOutAt = 0 }: UrlHost): number =>
      (Date.now() - timedOutAt < SILENT_HOST_MS ? 1 : 0) + (shuffle ? Math.random() : 0);
    const ranked = this.hosts.map((host) => ({ host, rank: rank(host) }));
    return ranked.sort((a, b) => a.rank - b.rank).map(({ host }) => host);
  }

  /** Logs in with TLS, without it, or first one way and then the other. A Unix socket never has TLS. */
  private async negotiate(host: UrlHost, plan: TlsPlan, extra: ClientConfig): Promise<Client> {
    let failure: Error | undefined;
    for (const tls of host.address.startsWith('/') ? [false as const] : plan) {
      const ssl = tls && { ...tls, host: host.name, servername: isIP(host.name) ? undefined : host.name };
      try {
        return await this.logIn({ ...this.config(), ...extra, host: host.address, port: host.port, ssl });
      } catch (caught) {
        const error = caught as Error;
        const advice = certificateAdvice(error);
        if (advice) throw new Error(`Its certificate is not accepted (${error.message}). ${advice}`, { cause: caught });
        if (!failure || !lacksTls(error)) failure = error;
        if (!mayBeAboutTls(error)) break;
      }
    }
    throw failure!;
  }

  private async logIn(config: ClientConfig): Promise<Client> {
    // A lost connection also fails the statement under way or the next one, which is where it is reported.
    const client = new Client(config).on('error', () => undefined);
    // Of the text formats, this is the one that breaks most, and poolers accept it at login.
    addLoginSettings(client, { DateStyle: 'ISO' });
    if (this.parameters.channel_binding === 'require') {
      const reason = 'The URL has channel_binding=require, but the server offers no SCRAM login that is bound to TLS.';
      requireChannelBinding(client, new Error(reason));
    }
    try {
      await client.connect();
      return client;
    } catch (error) {
      cutSocket(client);
      throw error;
    }
  }

  private async requireKind(client: Client, kind: string): Promise<Client> {
    if (kind === 'any') return client;
    const limitMs = this.config().connectionTimeoutMillis;
    const timer = limitMs ? setTimeout(() => cutSocket(client), limitMs) : undefined;
    try {
      const setting = kind.startsWith('read-') ? 'transaction_read_only' : 'in_hot_standby';
      const { rows } = await client.query<Record<string, string>>(`show ${setting}`);
      if ((rows[0][setting] === 'on') === (kind === 'read-only' || kind === 'standby')) return client;
      throw new Error(`The server is not what target_session_attrs=${kind} asks for.`);
    } catch (error) {
      await closeClient(client);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** What is the same for every host. Where the URL is silent, `pg` reads PGUSER, PGPASSWORD and their like. */
  private config(): ClientConfig & { enableChannelBinding: boolean } {
    const given = this.parameters;
    const number = (text: string | undefined, unit = 1): number | undefined => (text ? Number(text) * unit : undefined);
    return {
      user: given.user,
      password: given.password,
      database: given.dbname,
      options: given.options,
      application_name: given.application_name,
      fallback_application_name: given.fallback_application_name,
      statement_timeout: number(given.statement_timeout),
      lock_timeout: number(given.lock_timeout),
      idle_in_transaction_session_timeout: number(given.idle_in_transaction_session_timeout),
      query_timeout: number(given.query_timeout),
      connectionTimeoutMillis: number(given.connect_timeout, 1000) ?? CONNECT_DEFAULTS.connectionTimeoutMillis,
      keepAlive: given.keepalives !== '0',
      keepAliveInitialDelayMillis: number(given.keepalives_idle, 1000),
      enableChannelBinding: given.channel_binding === 'prefer' || given.channel_binding === 'require',
    };
  }
}

function hostsOf({
  hostaddr,
  host = hostaddr ?? process.env.PGHOST,
  port = process.env.PGPORT,
}: UrlParameters): UrlHost[] {
  const [names, ports, addresses] = [(host ?? '').split(','), (port ?? '').split(','), hostaddr?.split(',')];
  if ((ports.length > 1 && ports.length !== names.length) || (addresses && addresses.length !== names.length)) {
    throw new DatabaseUrlError('The lists "host", "hostaddr" and "port" of the database URL differ in length.');
  }
  return names.map((given, index) => {
    const name = given || 'localhost';
    const number = Number((ports[index] ?? ports[0]) || 5432);
    if (!(number >= 1 && number <= 65535)) throw malformedUrl();
    return { name, address: addresses?.[index] || name, port: number };
  });
}

const locationOf = ({ address, port }: UrlHost): string => `${address}:${port}`;
const codeOf = (error: Error): string => (error as NodeJS.ErrnoException).code ?? '';

/** Whether a login that failed with TLS could succeed without it, or the other way round. */
function mayBeAboutTls(error: Error): boolean {
  // pg_hba.conf refuses with 28000. Poolers and proxies use a protocol violation or an internal error.
  if (error instanceof DatabaseError) return /^(28000|08|XX000)/.test(codeOf(error));
  return lacksTls(error) || /^(ERR_SSL_|EPROTO$|ECONNRESET$)/.test(codeOf(error));
}
