import type { MikroORM } from '@mikro-orm/postgresql';
import type { Client, ClientBase } from 'pg';
import { CommitListener } from './commit-listener';
import { untilSettled, type CommitReport } from './commit-report';
import { ConnectionChecks } from './connection-checks';
import { configuredValidation, contextOn, hookOrmPool, openLikeOrm, ormPoolStats } from './internals/orm-connections';
import { LockQueues } from './lock-queues';
import { DEFAULT_POOL_SIZE } from './orm';
import { closeClient, PipelinedClient, SHOW_READ_ONLY } from './pipelined-client';
import { ReadPool } from './read-pool';
import { Replicas } from './replicas';
import { Revisions } from './revisions';
import { Snapshot } from './snapshot';
import type { Session, Statement } from './statement';
import { CONNECT_DEFAULTS, DatabaseUrl } from './url/database-url';

export interface DatabaseOptions {
  orm: MikroORM;
  statementTimeoutMs: number;
  poolSize?: number;
  replicaUrls?: string[];
  /** A direct connection for LISTEN, where the main one goes through a pooler. */
  listenUrl?: string;
  onError?: (error: unknown) => void;
}

export interface PoolStats {
  pool: string;
  total: number;
  idle: number;
  waiting: number;
}

/** The connections beside MikroORM's own: reads on the primary and on replicas, and the listener. */
export class Database {
  readonly orm: MikroORM;
  readonly replicas: Replicas;
  readonly listener: CommitListener;
  readonly lockQueues: LockQueues;
  private readonly statementTimeoutMs: number;
  private readonly primary: ReadPool;
  /** Shared by the read pool, MikroORM's pool and the listener, so that what one learns of a failover serves all. */
  private readonly checks: ConnectionChecks;
  private readonly revisions: Revisions;
  private readonly unhookOrmPool: () => void;

  constructor({ orm, statementTimeoutMs, poolSize: size = DEFAULT_POOL_SIZE, ...options }: DatabaseOptions) {
    this.orm = orm;
    this.statementTimeoutMs = statementTimeoutMs;
    this.checks = new ConnectionChecks(this.opener());
    const configured = configuredValidation(orm);
    const validate = ({ client }: PipelinedClient): Promise<boolean> => configured(client as Client);
    const readPool = (checks: ConnectionChecks, url?: string): ReadPool =>
      new ReadPool({ open: this.opener(url), validate, checks, size, statementTimeoutMs });
    this.primary = readPool(this.checks);
    this.replicas = new Replicas((options.replicaUrls ?? []).map((url) => readPool(new ConnectionChecks(), url)));
    this.revisions = new Revisions(this.primary);
    this.lockQueues = new LockQueues(orm.config.get('pool')?.max ?? DEFAULT_POOL_SIZE);
    this.listener = new CommitListener({
      open: this.opener(options.listenUrl),
      checks: this.checks,
      notify: () => this.primary.send([{ text: 'notify stemma_change' }]),
      onError: options.onError ?? (() => undefined),
    });
    this.unhookOrmPool = hookOrmPool(orm, {
      accepts: (client) =>
        this.pipelined(client).then(
          (connection) => this.checks.accepts(connection),
          () => false,
        ),
      onBegin: (client) => PipelinedClient.known(client)?.expectAnswer('instant'),
      onLoneStatement: (client) => PipelinedClient.known(client)?.expectAnswer('statement'),
    });
  }

  /** The revision last seen. The current one may be newer. */
  get latestRevision(): string | undefined {
    return this.revisions.latest;
  }

  /** Only a snapshot of the primary has a revision. */
  snapshot(settings: Statement[], { replica, revision }: { replica?: ReadPool; revision?: boolean } = {}): Snapshot {
    const note = (seen: string | undefined): void => void (this.revisions.latest = seen);
    return new Snapshot(replica ?? this.primary, this.orm, settings, revision && !replica ? note : undefined);
  }

  /** Runs each round trip on any free connection to the primary, under the caller's role and settings. */
  anyConnection(settings: Statement[]): Session {
    return {
      send: async (statements) => (await this.primary.send([...settings, ...statements])).slice(settings.length),
      ormContext: () => (settings.length > 0 ? this.snapshotForEachStatement(settings) : undefined),
    };
  }

  /** The primary's revision as of some moment after this call, if it has one and gives it promptly. */
  revision(): Promise<string | undefined> {
    return this.revisions.current();
  }

  /** What follows a commit that wrote history. It resolves once history lists that commit. */
  async afterCommit(report: CommitReport): Promise<void> {
    await untilSettled(this.anyConnection([]), report);
    this.listener.announce();
  }

  /** A replica that has replayed this far holds every write committed until now. */
  walPosition(): Promise<string> {
    return this.value('select pg_current_wal_insert_lsn()');
  }

  /** Whether the database takes writes. It fails if the database does not answer. */
  async isWritable(): Promise<boolean> {
    return (await this.primary.value(SHOW_READ_ONLY, 'instant')) === 'off' || this.checks.findWritableServer();
  }

  poolStats(): PoolStats[] {
    return [
      { pool: 'read', ...this.primary.stats() },
      { pool: 'write', ...ormPoolStats(this.orm) },
      ...this.replicas.pools.map((pool, index) => ({ pool: `replica-${index + 1}`, ...pool.stats() })),
    ];
  }

  async close(): Promise<void> {
    this.unhookOrmPool();
    await this.listener.close();
    await Promise.all([this.primary, ...this.replicas.pools].map((pool) => pool.close()));
  }

  /** Settings last as long as a transaction, so an EntityManager that must keep to them gets one for each statement. */
  private snapshotForEachStatement(settings: Statement[]): unknown {
    const open = new Map<ClientBase, Snapshot>();
    const acquire = async (): Promise<ClientBase> => {
      const snapshot = this.snapshot(settings);
      const { client } = await snapshot.begun().catch((error: unknown) => {
        snapshot.end();
        throw error;
      });
      open.set(client, snapshot);
      return client;
    };
    return contextOn(this.orm, acquire, (client) => open.get(client)!.end());
  }

  /** Opens connections as MikroORM's pool does, to MikroORM's server or else to the one at `url`. */
  private opener(url?: string): () => Promise<PipelinedClient> {
    const target = url ? new DatabaseUrl(url) : undefined;
    const open = target?.connect.bind(target);
    return async () => this.pipelined(await openLikeOrm(this.orm, CONNECT_DEFAULTS, open));
  }

  private async pipelined(client: Client): Promise<PipelinedClient> {
    try {
      const connection = await PipelinedClient.of(client, this.statementTimeoutMs, 'idle');
      connection.statementTimeoutMs = this.statementTimeoutMs;
      return connection;
    } catch (error) {
      void closeClient(client);
      throw error;
    }
  }

  private async value(text: string): Promise<string> {
    return (await this.primary.value({ text }))!;
  }
}
