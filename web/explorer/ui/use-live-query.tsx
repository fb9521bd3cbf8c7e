import type { OperationVariables, TypedDocumentNode } from '@apollo/client';
import { useQuery } from '@apollo/client/react';
import type { ReactNode } from 'react';
import { ErrorState, Loading } from './states';

interface LiveQuery<Data, Variables> {
  data: Data | undefined;
  /** What to show in place of the data: a spinner, or an error with a way to retry. */
  fallback: ReactNode;
  error: unknown;
  fetchMore: (variables: Partial<Variables>) => Promise<unknown>;
}

/** `useQuery` that keeps the last result on screen while a change, or a new search term, is being fetched. */
export function useLiveQuery<Data, Variables extends OperationVariables>(
  query: TypedDocumentNode<Data, Variables>,
  /** Without them, nothing is fetched. */
  variables: NoInfer<Variables> | undefined,
): LiveQuery<Data, Variables> {
  const { data, previousData, error, refetch, fetchMore } = useQuery<Data, OperationVariables>(query, {
    variables,
    skip: !variables,
  });
  return {
    data: error ? undefined : ((data ?? previousData) as Data | undefined),
    // A retry that fails shows as `error` again.
    fallback: error ? <ErrorState error={error} onRetry={() => void refetch().catch(() => {})} /> : <Loading />,
    error,
    fetchMore: (more) => fetchMore({ variables: more }),
  };
}
