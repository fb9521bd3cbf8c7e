import {
  execute,
  getNullableType,
  isIntrospectionType,
  isListType,
  isObjectType,
  responsePathAsArray,
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  type GraphQLSchema,
  type ResponsePath,
} from 'graphql';
import { copyForCompiling } from '../internals/graphql-jit';

/** What one call of a resolver returned or threw. */
interface Answer {
  path: ResponsePath;
  value: unknown;
  threw: boolean;
}

/** The answers of one request: a list while the compiled code runs, and by path while they are replayed. */
type Answers = Answer[] | Map<string, Answer>;

/**
 * When a query fails, compiled code reports other errors than graphql-js, and can put a null in the wrong place.
 * graphql-js must then build the response, but no resolver may run a second time. So queries are compiled against a
 * copy of the schema whose resolvers note their answers, and graphql-js is given those answers.
 */
export class ResolverReplay {
  readonly copy: GraphQLSchema;
  private readonly answers = new WeakMap<object, Answers>();

  constructor(readonly schema: GraphQLSchema) {
    this.copy = copyForCompiling(schema);
    for (const type of Object.values(this.copy.getTypeMap())) {
      if (!isObjectType(type) || isIntrospectionType(type)) continue;
      const original = schema.getType(type.name) as GraphQLObjectType;
      for (const field of Object.values(type.getFields())) field.resolve &&= this.wrap(original, field);
    }
  }

  /** Runs compiled code. If that fails, `onFailure` gives the request, and graphql-js builds the response. */
  async run(
    context: object,
    compiled: () => ExecutionResult | Promise<ExecutionResult>,
    onFailure: () => Pick<ExecutionArgs, 'document' | 'operationName' | 'variableValues'>,
  ): Promise<ExecutionResult> {
    const noted: Answer[] = [];
    this.answers.set(context, noted);
    try {
      const result = await compiled();
      if (!result.errors) return result;
      this.answers.set(context, new Map(noted.map((answer) => [keyOf(answer.path), answer])));
      return await execute({ ...onFailure(), schema: this.copy, contextValue: context });
    } finally {
      // An operation that is retried may have started again with the same context.
      if (this.answers.get(context) === noted) this.answers.delete(context);
    }
  }

  private wrap(
    parentType: GraphQLObjectType,
    field: GraphQLField<unknown, object>,
  ): GraphQLFieldResolver<unknown, object> {
    const resolve = field.resolve!;
    const returnType = parentType.getFields()[field.name].type;
    const isList = isListType(getNullableType(returnType));
    return (source, args, context, info) => {
      const answers = this.answers.get(context);
      if (!Array.isArray(answers)) {
        const answer = answers?.get(keyOf(info.path));
        if (!answer) return resolve(source, args, context, { ...info, schema: this.schema, parentType, returnType });
        if (answer.threw) throw answer.value;
        return answer.value;
      }
      const answer: Answer = { path: info.path, value: undefined, threw: false };
      answers.push(answer);
      try {
        return keep(answer, resolve(source, args, context, info), isList);
      } catch (error) {
        answer.value = error;
        answer.threw = true;
        throw error;
      }
    };
  }
}

function keyOf(path: ResponsePath): string {
  return responsePathAsArray(path).join('.');
}

/** Notes a value in a form that can be read twice, which a generator or a lazy query builder cannot. */
function keep(answer: Answer, value: unknown, isList: boolean): unknown {
  if (typeof (value as PromiseLike<unknown> | undefined)?.then !== 'function') {
    return (answer.value = isList ? toArray(value) : value);
  }
  const promise = (answer.value = Promise.resolve(value));
  if (!isList) return promise;
  return promise.then((list) => {
    const array = toArray(list);
    if (array !== list) answer.value = Promise.resolve(array);
    return array;
  });
}

function toArray(list: unknown): unknown {
  const isOtherIterable = typeof list === 'object' && list !== null && !Array.isArray(list) && Symbol.iterator in list;
  return isOtherIterable ? [...(list as Iterable<unknown>)] : list;
}
