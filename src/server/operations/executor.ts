import {
  execute,
  getVariableValues,
  OperationTypeNode,
  separateOperations,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import {
  compileQuery,
  findQueryTraits,
  type CompiledQuery,
  type QueryTraits,
  type Variables,
} from '../internals/graphql-jit';
import type { Prepared } from './documents';
import { ResolverReplay } from './resolver-replay';

/** Calls `execute` with a fresh context, as `Runtime.run` does. */
type Run<Outcome> = (execute: (context: object) => ExecutionResult | Promise<ExecutionResult>) => Promise<Outcome>;

interface Usage {
  id: number;
  /** Runs by graphql-js still to come before the next compilation. */
  countdown: number;
  /** Runs to leave to graphql-js although compiled code exists. */
  pause: number;
  candidate?: { document: DocumentNode; traits: QueryTraits };
}

/** Compiling takes as long as many runs save, so a query must run this often first, and again after an eviction. */
export const runsBeforeCompiling = 20;
/** A response with errors is built twice, so a query that has just failed is left to graphql-js for a while. */
const runsPausedAfterError = 10;
/** Compiling blocks the process for a time that grows with the size of the code. */
const maxCompiledBytes = 4 * 2 ** 20;

/** Executes an operation: by compiled code if it is a query seen often, and by graphql-js otherwise. */
export class Executor {
  private readonly usage = new WeakMap<OperationDefinitionNode, Usage>();
  private readonly compiled = new LRUCache<string, CompiledQuery>({ max: 250, maxSize: 48 * 2 ** 20 });
  private lastId = 0;

  private readonly replay: ResolverReplay;

  constructor(private readonly schema: GraphQLSchema) {
    this.replay = new ResolverReplay(schema);
  }

  get compiledCount(): number {
    return this.compiled.size;
  }

  async execute<Outcome extends { result: ExecutionResult }>(
    prepared: Prepared,
    operation: OperationDefinitionNode,
    variableValues: Variables | undefined,
    run: Run<Outcome>,
    needsGraphqlJs: boolean = false,
  ): Promise<Outcome | { result: ExecutionResult }> {
    const { schema } = this;
    const { coerced, errors } = getVariableValues(schema, operation.variableDefinitions ?? [], variableValues ?? {}, {
      maxErrors: 20,
    });
    if (errors) return { result: { errors } };

    const request = { document: prepared.document, operationName: operation.name?.value, variableValues };
    const usage = needsGraphqlJs ? undefined : this.usageOf(prepared, operation);
    const query = usage && this.findCompiled(usage, prepared, operation, coerced);
    if (!query) return run((contextValue) => execute({ ...request, schema, contextValue }));
    const onFailure = (): typeof request => {
      usage.pause = runsPausedAfterError;
      return request;
    };
    return run((context) => this.replay.run(context, () => query(context, coerced), onFailure));
  }

  private usageOf(prepared: Prepared, operation: OperationDefinitionNode): Usage | undefined {
    if (operation.operation !== OperationTypeNode.QUERY || compiledBytes(prepared) > maxCompiledBytes) return undefined;
    let usage = this.usage.get(operation);
    if (!usage) this.usage.set(operation, (usage = { id: ++this.lastId, countdown: runsBeforeCompiling, pause: 0 }));
    return usage;
  }

  private findCompiled(
    usage: Usage,
    prepared: Prepared,
    operation: OperationDefinitionNode,
    variables: Variables,
  ): CompiledQuery | undefined {
    if (usage.pause > 0) return void usage.pause--;
    if (!usage.candidate) {
      if (usage.countdown > 0) return void usage.countdown--;
      const document = separateOperations(prepared.document)[operation.name?.value ?? ''];
      const traits = findQueryTraits(this.schema, document);
      if (!traits) return void (usage.pause = Infinity);
      usage.candidate = { document, traits };
    }

    const { document, traits } = usage.candidate;
    for (const name of traits.nested) if (variables[name] === undefined || variables[name] === null) return undefined;
    let key = `${usage.id}:`;
    for (const name of traits.conditions) {
      if (typeof variables[name] !== 'boolean') return undefined;
      key += variables[name] ? '1' : '0';
    }
    const known = this.compiled.get(key);
    if (known) return known;
    if (usage.countdown > 0) return void usage.countdown--;

    usage.countdown = runsBeforeCompiling;
    const query = compileQuery(this.replay, document, operation, variables);
    if (!query) return void (usage.pause = Infinity);
    this.compiled.set(key, query, { size: compiledBytes(prepared) });
    return query;
  }
}

/** An estimate. The generated code spells out each field's whole path, several times. */
function compiledBytes({ bytes, fields, pathCharacters }: Prepared): number {
  return bytes + fields * 10_000 + pathCharacters * 50;
}
