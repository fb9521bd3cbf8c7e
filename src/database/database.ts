import type { MikroORM } from '@mikro-orm/postgresql';
import { CommitListener } from './commit-listener';
import { DEFAULT_POOL_SIZE, ormConfig, urlConfig } from './orm';
import { ormPoolStats } from './orm-context';
import { ReadPool } from './read-pool';
import { Replicas } from './replicas';
import { READ_REVISION, Snapshot } from './snapshot';
import type { Session } from './statement';

export const LAST_COMMIT = 'select coalesce(max(position), 0) from stemma_commit';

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
  /** Runs each statement on any free connection to the primary. */
  readonly anyConnection: Session;
  /** The revision last seen. The current one may be newer. */
  latestRevision: string | undefined;
  private readonly primary: ReadPool;
  private revisionUnderWay: Promise<unknown> = Promise.resolve();
  private nextRevision: Promise<string> | undefined;

  constructor({ orm, statementTimeoutMs, poolSize = DEFAULT_POOL_SIZE, ...options }: DatabaseOptions) {
    const config = ormConfig(orm);
    this.orm = orm;
    this.primary = new ReadPool({ ...config, max: poolSize }, statementTimeoutMs);
    this.replicas = new Replicas(options.replicaUrls ?? [], poolSize, statementTimeoutMs);
    this.anyConnection = { send: (statements) => this.primary.send(statements), ormContext: () => undefined };
    this.listener = new CommitListener(
      options.listenUrl ? urlConfig(options.listenUrl) : config,
      () => this.lastCommit(),
      options.onError ?? (() => undefined),
    );
  }

  /** A replica's snapshot does not list its running transactions, so it has no revision. */
  snapshot({ replica, revision }: { replica?: ReadPool; revision: boolean }): Snapshot {
    const note = revision && !replica ? (seen: string): string => (this.latestRevision = seen) : undefined;
    return new Snapshot(replica ?? this.primary, this.orm, note);
  }

  /**
   * The primary's revision, as of some moment after this call. Callers share a statement only if it has not been sent
   * yet: one that is under way may have missed a write that they know of.
   */
  revision(): Promise<string> {
    const ask = async (): Promise<string> => {
      this.nextRevision = undefined;
      return (this.latestRevision = (await this.primary.value(READ_REVISION))!);
    };
    if (!this.nextRevision) this.revisionUnderWay = this.nextRevision = this.revisionUnderWay.then(ask, ask);
    return this.nextRevision;
  }

  /** The place of the newest commit in history. */
  lastCommit(): Promise<string> {
    return this.value(LAST_COMMIT);
  }

  /** A replica that has replayed this far holds every write committed until now. */
  walPosition(): Promise<string> {
    return this.value('select pg_current_wal_insert_lsn()');
  }

  async ping(): Promise<void> {
    await this.value('select 1');
  }

  poolStats(): PoolStats[] {
    return [
      { pool: 'read', ...this.primary.stats() },
      { pool: 'write', ...ormPoolStats(this.orm) },
      ...this.replicas.pools.map((pool, index) => ({ pool: `replica-${index + 1}`, ...pool.stats() })),
    ];
  }

  async close(): Promise<void> {
    await this.listener.close();
    await Promise.all([this.primary, ...this.replicas.pools].map((pool) => pool.close()));
  }

  private async value(text: string): Promise<string> {
    return (await this.primary.value({ text }))!;
  }
}
