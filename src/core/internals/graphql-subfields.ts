import type { FieldNode, GraphQLObjectType, GraphQLResolveInfo } from 'graphql';
import { collectSubfields } from 'graphql/execution/collectFields';

/** The fields that graphql-js will run on a value of `type`, by response key. It exports this for internal use only. */
export function fieldsByResponseKey(
  { schema, fragments, variableValues }: Pick<GraphQLResolveInfo, 'schema' | 'fragments' | 'variableValues'>,
  type: GraphQLObjectType,
  fieldNodes: readonly FieldNode[],
): Map<string, readonly FieldNode[]> {
  return collectSubfields(schema, fragments, variableValues, type, fieldNodes);
}
