import {
  extendSchema,
  getDirectiveValues,
  getNamedType,
  getNullableType,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  isAbstractType,
  isInputObjectType,
  isListType,
  isObjectType,
  Kind,
  parse,
  parseType,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLObjectType,
  type GraphQLSchema,
  type GraphQLType,
  type OperationDefinitionNode,
  type SelectionNode,
  type ValueNode,
} from 'graphql';
import { compileQuery as compile, isCompiledQuery } from 'graphql-jit';

// Where graphql-jit differs from graphql-js. It is handed a query whose variables, @skip and @include have been dealt
// with, and no query that it would still get wrong. test/server/internals.test.ts and executor.test.ts hold each point.

export type Variables = Record<string, unknown>;

/** Takes variables that graphql-js has coerced already. */
export type CompiledQuery = (context: object, coerced: Variables) => ExecutionResult | Promise<ExecutionResult>;

/** A scalar that takes any value. Every variable is given this type, so that graphql-jit does not coerce it again. */
const coercedType = '__Coerced';

/** A copy of a schema to compile queries against. Its resolvers may be replaced without touching the original. */
export function copyForCompiling(schema: GraphQLSchema): GraphQLSchema {
  return extendSchema(schema, parse(`scalar ${coercedType}`), { assumeValid: true });
}

/** Compiles a query for the values that `variables` gives its @skip and @include. */
export function compileQuery(
  { schema, copy }: { schema: GraphQLSchema; copy: GraphQLSchema },
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Variables,
): CompiledQuery | undefined {
  function decide(node: SelectionNode): SelectionNode | null | undefined {
    if (!node.directives?.length) return undefined;
    if (getDirectiveValues(GraphQLSkipDirective, node, variables)?.if === true) return null;
    if (getDirectiveValues(GraphQLIncludeDirective, node, variables)?.if === false) return null;
    return { ...node, directives: node.directives.filter(({ name }) => !['skip', 'include'].includes(name.value)) };
  }

  const plain = visit(document, {
    Field: decide,
    InlineFragment: decide,
    FragmentSpread: decide,
    VariableDefinition: (node) => ({ ...node, type: parseType(coercedType), defaultValue: undefined }),
  });

  const compiled = compile(copy, plain, operation.name?.value, {
    disablingCapturingStackErrors: true,
    // This option is meant to add to a resolver's `info`, but it can also replace. Resolvers must see the real schema
    // and operation, not the copies.
    resolverInfoEnricher({ parentType: { name }, fieldName }) {
      const parentType = schema.getType(name) as GraphQLObjectType;
      return { schema, operation, parentType, returnType: parentType.getFields()[fieldName].type };
    },
  });
  return isCompiledQuery(compiled) ? (context, coerced) => compiled.query(undefined, context, coerced) : undefined;
}

export interface QueryTraits {
  /** The variables of @skip and @include. Each combination of their values is compiled apart. */
  conditions: string[];
  /** Variables within a list or object literal. Compiled code turns a missing one into null, and checks no null. */
  nested: string[];
}

/** Looks a valid query over for what graphql-jit treats unlike graphql-js. `undefined` means: do not compile it. */
export function findQueryTraits(schema: GraphQLSchema, document: DocumentNode): QueryTraits | undefined {
  const types = new TypeInfo(schema);
  const conditions = new Set<string>();
  const nested = new Set<string>();
  let compilable = true;

  /** `type` is undefined inside the literal of a scalar such as JSONObject, where compiled code loses variables. */
  function inspect(value: ValueNode, type: GraphQLType | undefined): void {
    if (value.kind === Kind.VARIABLE) {
      nested.add(value.name.value);
      if (!type) compilable = false;
    } else if (value.kind === Kind.LIST) {
      const list = getNullableType(type);
      for (const item of value.values) inspect(item, isListType(list) ? list.ofType : undefined);
    } else if (value.kind === Kind.OBJECT) {
      const object = getNamedType(type);
      const fields = isInputObjectType(object) ? object.getFields() : undefined;
      for (const field of value.fields) inspect(field.value, fields?.[field.name.value].type);
    }
  }

  const visitor = visitWithTypeInfo(types, {
    Field(node) {
      const type = getNamedType(types.getType());
      // Compiled code cannot wait for `resolveType` or `isTypeOf`, nor survive their throwing.
      if (isAbstractType(type) || (isObjectType(type) && type.isTypeOf)) compilable = false;
      // graphql-jit names each field by its path joined with "_", so `a_b` and `a { b }` would get mixed up.
      const name = (node.alias ?? node.name).value;
      if (name.includes('_') && name !== '__typename') compilable = false;
      // Introspection would describe the copy of the schema that queries are compiled against.
      if (node.name.value === '__schema' || node.name.value === '__type') compilable = false;
    },
    Directive({ name, arguments: args }) {
      const condition = name.value === 'skip' || name.value === 'include' ? args?.[0].value : undefined;
      if (condition?.kind === Kind.VARIABLE) conditions.add(condition.name.value);
    },
    Argument({ value }) {
      if (value.kind !== Kind.VARIABLE) inspect(value, types.getInputType() ?? undefined);
    },
    VariableDefinition({ variable }) {
      // graphql-jit keeps variables in a plain object, where a missing $constructor would seem to have a value.
      if (variable.name.value in Object.prototype) compilable = false;
    },
  });
  visit(document, visitor);
  return compilable ? { conditions: [...conditions], nested: [...nested] } : undefined;
}
