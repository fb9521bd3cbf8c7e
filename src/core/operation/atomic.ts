import { DirectiveLocation, GraphQLDirective, type OperationDefinitionNode } from 'graphql';

export const atomicDirective = new GraphQLDirective({
  name: 'atomic',
  description: 'Runs all fields of a mutation in one transaction. If one fails, none is kept and `data` is null.',
  locations: [DirectiveLocation.MUTATION],
});

export function isAtomic(operation: OperationDefinitionNode): boolean {
  return operation.directives?.some((directive) => directive.name.value === atomicDirective.name) ?? false;
}
