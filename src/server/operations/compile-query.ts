import {
  getDirectiveValues,
  GraphQLIncludeDirective,
  GraphQLScalarType,
  GraphQLSkipDirective,
  Kind,
  visit,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionNode,
} from 'graphql';
import { compileQuery as compile, isCompiledQuery } from 'graphql-jit';

export type Variables = Record<string, unknown>;

/** Takes variables that graphql-js has coerced already. */
export type CompiledQuery = (context: object, coerced: Variables) => ExecutionResult | Promise<ExecutionResult>;

const coercedType = new GraphQLScalarType({ name: '__Coerced' });

/**
 * Compiles a query for the values that `variables` gives its @skip and @include. graphql-jit's own handling of those
 * directives, and of variables, differs from graphql-js, so it is handed a query that needs neither.
 */
export function compileQuery(
  schema: GraphQLSchema,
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
    VariableDefinition: (node) => ({
      ...node,
      type: { kind: Kind.NAMED_TYPE, name: { kind: Kind.NAME, value: coercedType.name } },
      defaultValue: undefined,
    }),
  });
  const extended = Object.create(schema) as GraphQLSchema;
  extended.getType = (name) => (name === coercedType.name ? coercedType : schema.getType(name));

  const compiled = compile(extended, plain, operation.name?.value, {
    disablingCapturingStackErrors: true,
    // Resolvers see the real schema and operation, not the stand-ins above.
    resolverInfoEnricher: () => ({ schema, operation }),
  });
  return isCompiledQuery(compiled) ? (context, coerced) => compiled.query(undefined, context, coerced) : undefined;
}
