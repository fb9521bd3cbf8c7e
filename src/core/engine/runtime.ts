import { subscribe, type ExecutionArgs, type ExecutionResult, type GraphQLSchema } from 'graphql';
import type { AuthChecker } from 'type-graphql';
import type { StatementReport } from '../../database/statement';
import type { CallerOptions } from '../operation/caller';
import { runOperation, type RunOptions, type RunOutcome } from '../operation/lifecycle';
import { buildSchema } from '../schema/build-schema';
import { Engine, type EngineOptions } from './engine';

export interface RuntimeOptions extends EngineOptions {
  authChecker?: AuthChecker<never, never>;
}

export interface OperationRequest extends RunOptions, CallerOptions {
  /** The user's own context values. */
  context?: object;
  trace?: boolean;
  /** The part of the result budget that earlier operations of the same batch have spent. */
  spent?: number;
}

export interface Outcome extends RunOutcome {
  /** With `trace`. */
  statements?: StatementReport[];
  /** Of the result budget, with `OperationRequest.spent` included. */
  spent?: number;
}

/** An engine with its schema: what a server runs operations on. */
export class Runtime extends Engine {
  schema!: GraphQLSchema;
  protected override readonly numbersChecked = true;

  static async create(options: RuntimeOptions): Promise<Runtime> {
    const runtime = new Runtime(options);
    runtime.schema = await buildSchema(runtime.catalog, options.model, options.authChecker);
    return runtime;
  }

  /** Runs one query or mutation. `execute` is called again if the whole operation must be retried. */
  async run(
    request: OperationRequest,
    execute: (context: object) => ExecutionResult | Promise<ExecutionResult>,
  ): Promise<Outcome> {
    const statements = request.trace ? [] : undefined;
    const operation = this.operation(request, statements);
    if (request.spent) operation.budget.startAt(request.spent);
    const outcome = await runOperation(operation, request, () => execute({ ...request.context, stemma: operation }));
    return outcome.replicaFailed
      ? this.run({ ...request, primary: true }, execute)
      : { ...outcome, statements, spent: operation.budget.spent };
  }

  /** Starts a subscription. History is read only as fast as the results are taken. */
  subscribe(
    args: ExecutionArgs,
    request: Omit<OperationRequest, 'operation'> = {},
  ): Promise<AsyncGenerator<ExecutionResult> | ExecutionResult> {
    return subscribe({ ...args, contextValue: { ...request.context, stemma: this.operation(request) } });
  }
}
