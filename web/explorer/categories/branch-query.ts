import type { TypedDocumentNode } from '@apollo/client';
import {
  ChildBranchDocument,
  RootBranchDocument,
  type BranchPageFragment,
  type ChildBranchQuery,
  type RootBranchQuery,
  type RootBranchQueryVariables,
} from '../generated/operations';

export type BranchData = RootBranchQuery | ChildBranchQuery;
export type BranchVariables = RootBranchQueryVariables & { id?: string };

/** The children of a category and the list of roots, as one query. */
export function branchQuery(
  parentId: string | null,
  variables: RootBranchQueryVariables,
): { query: TypedDocumentNode<BranchData, BranchVariables>; variables: BranchVariables } {
  if (parentId === null) return { query: RootBranchDocument, variables };
  const query = ChildBranchDocument as TypedDocumentNode<BranchData, BranchVariables>;
  return { query, variables: { ...variables, id: parentId } };
}

/** A parent that was deleted has an empty page. */
export function pageOf(data: BranchData | undefined): Omit<BranchPageFragment, '__typename'> {
  const page = data && ('rootCategories' in data ? data.rootCategories : data.category?.children);
  return (
    page ?? { totalCount: 0, edges: [], pageInfo: { __typename: 'PageInfo', hasNextPage: false, endCursor: null } }
  );
}
