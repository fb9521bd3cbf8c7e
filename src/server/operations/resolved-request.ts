import type { OperationDefinitionNode } from 'graphql';
import type { Variables } from '../internals/graphql-jit';
import type { Prepared } from './documents';

/** A request whose document is valid, and whose operation has been picked from it. */
export interface ResolvedRequest {
  query: string;
  operationName: string | null | undefined;
  variables: Variables | undefined;
  prepared: Prepared;
  operation: OperationDefinitionNode;
  /** The context object that plugins hold. Resolvers must get that very object. */
  contextValue?: object;
  /** A plugin watches the fields or has replaced the document, so neither compiled code nor the cache may answer. */
  needsGraphqlJs?: boolean;
}
