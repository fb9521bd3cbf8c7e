import type { EntityManager, MikroORM } from '@mikro-orm/postgresql';
import {
  OperationTypeNode,
  subscribe,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import type { AuthChecker } from 'type-graphql';
import { Database, type DatabaseOptions } from '../database/database';
import type { StatementObserver, StatementReport } from '../database/statement';
import { isAtomic } from './atomic';
import { buildSchema } from './build-schema';
import { Catalog } from './catalog';
import type { Idempotency } from './idempotency';
import { DEFAULT_LIMITS, type Limits } from './limits';
import { checkData, pruneHistory } from './maintenance';
import type { Model, Problem } from './model';
import { Operation } from './operation';
import { runMutation, runQuery } from './run-operation';

export interface EngineOptions extends Omit<DatabaseOptions, 'statementTimeoutMs'> {
  model: Model;
  limits?: Partial<Limits>;
  onStatement?: StatementObserver;
}

export interface RuntimeOptions extends EngineOptions {
  authChecker?: AuthChecker<never, never>;
}

export interface OperationRequest {
  operation: OperationDefinitionNode;
  /** The user's own context values. */
  context?: object;
  /** Supplies the parameters of MikroORM filters. */
  em?: EntityManager;
  actor?: string;
  trace?: boolean;
  /** A WAL position that a replica must have reached to answer. */
  readAfter?: string;
  /** Skips the replicas. */
  primary?: boolean;
  /** False spares the look-up of `Outcome.revision`. */
  revision?: boolean;
  idempotency?: Idempotency;
}

export interface Outcome {
  result: ExecutionResult;
  /** With `trace`. */
  statements?: StatementReport[];
  /** The snapshot that a query read on the primary. Equal revisions mean equal data. */
  revision?: string;
  /** After a mutation, where there are replicas. */
  walPosition?: string;
  /** Whether the result is the stored answer to an earlier request with the same idempotency key. */
  replayed?: boolean;
}

/** A model on a database: makes operations, and needs no connection until one runs. */
export class Engine {
  readonly orm: MikroORM;
  readonly catalog: Catalog;
  readonly database: Database;
  private readonly limits: Limits;

  constructor(private readonly options: EngineOptions) {
    const given = Object.entries(options.limits ?? {}).filter(([, value]) => value !== undefined);
    this.limits = { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
    this.orm = options.orm;
    this.catalog = new Catalog(options.orm, options.model.declarations);
    this.database = new Database({ ...options, statementTimeoutMs: this.limits.statementTimeoutMs });
  }

  operation(
    { em, actor }: Pick<OperationRequest, 'em' | 'actor'>,
    trace?: StatementReport[],
    limits = this.limits,
  ): Operation {
    const observe: StatementObserver = (report) => {
      trace?.push(report);
      this.options.onStatement?.(report);
    };
    return new Operation({ catalog: this.catalog, database: this.database, limits, observe, em, actor });
  }

  /** Every broken invariant in the stored data. */
  check(): Promise<Problem[]> {
    return checkData(this.maintenanceOperation(), this.options.model);
  }

  /** Returns how many changes were removed. */
  pruneHistory(before: Date): Promise<number> {
    return pruneHistory(this.maintenanceOperation(), before);
  }

  /** Closes the engine's own connections. The caller closes MikroORM. */
  close(): Promise<void> {
    return this.database.close();
  }

  private maintenanceOperation(): Operation {
    return this.operation({}, undefined, { ...this.limits, resultSize: Infinity, statementTimeoutMs: 0 });
  }
}

/** An engine with its schema: what a server runs operations on. */
export class Runtime extends Engine {
  schema!: GraphQLSchema;

  static async create(options: RuntimeOptions): Promise<Runtime> {
    const runtime = new Runtime(options);
    runtime.schema = await buildSchema(runtime.catalog, options.model.resolvers, options.authChecker);
    return runtime;
  }

  /** Runs one query or mutation. `execute` is called again if the whole operation must be retried. */
  async run(
    request: OperationRequest,
    execute: (context: object) => ExecutionResult | Promise<ExecutionResult>,
  ): Promise<Outcome> {
    const statements = request.trace ? [] : undefined;
    const operation = this.operation(request, statements);
    const start = (): ExecutionResult | Promise<ExecutionResult> => execute({ ...request.context, stemma: operation });
    const { replicas } = this.database;
    if (request.operation.operation === OperationTypeNode.MUTATION) {
      const outcome = await runMutation(operation, start, { ...request, atomic: isAtomic(request.operation) });
      // The write stands even if its position cannot be read.
      const position = replicas.pools.length > 0 ? this.database.walPosition().catch(() => undefined) : undefined;
      return { ...outcome, statements, walPosition: await position };
    }
    const replica = replicas.pools.length > 0 && !request.primary ? await replicas.pick(request.readAfter) : undefined;
    const { result, revision, replicaFailed } = await runQuery(operation, start, {
      replica,
      revision: request.revision !== false,
    });
    if (!replicaFailed) return { result, revision, statements };
    replicas.rest(replica!);
    return this.run({ ...request, primary: true }, execute);
  }

  /** Starts a subscription. History is read only as fast as the results are taken. */
  subscribe(
    args: ExecutionArgs,
    request: Omit<OperationRequest, 'operation'> = {},
  ): Promise<AsyncGenerator<ExecutionResult> | ExecutionResult> {
    return subscribe({ ...args, contextValue: { ...request.context, stemma: this.operation(request) } });
  }
}
