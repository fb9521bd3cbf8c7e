import type { ApolloClient, OperationVariables, TypedDocumentNode } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import { createContext, useContext } from 'react';
import { useLocation } from 'wouter';
import type { EditLog, Reversal } from './edit-log';

export const EditLogContext = createContext<EditLog | undefined>(undefined);

export function useEditLog(): EditLog {
  return useContext(EditLogContext)!;
}

export interface Edit<Data, Variables> {
  mutation: TypedDocumentNode<Data, Variables>;
  variables: NoInfer<Variables>;
  /** What was done, as a sentence without its full stop. It is shown beside Undo. */
  message: string;
  /** The page to show afterwards. Undo leads back from it. */
  goTo?: (data: Data) => string | undefined;
  /** For an edit without a dialog: the heading under which a failure is shown. The promise then never rejects. */
  failure?: string;
  /** For a table without history. It runs first, and gives the variables that would take the mutation back, if any. */
  findInverse?: () => Promise<NoInfer<Variables> | undefined>;
}

export type RunEdit = <Data, Variables extends OperationVariables>(edit: Edit<Data, Variables>) => Promise<boolean>;

/** Every mutation of the explorer runs through this, and so can be undone. The promise says whether it succeeded. */
export function useEdit(): RunEdit {
  const client = useApolloClient();
  const log = useEditLog();
  const [from, navigate] = useLocation();

  return ({ mutation, variables, message, goTo, failure, findInverse }) =>
    log.inTurn(async () => {
      try {
        const mutate = (values: object): Promise<ApolloClient.MutateResult> =>
          client.mutate({ mutation, variables: values } as never);
        const swap =
          (next: object, other: object): Reversal =>
          () =>
            mutate(next).then(() => swap(other, next));
        const inverse = await findInverse?.();
        const { data, extensions } = await mutate(variables);
        const to = goTo?.(data as never);
        if (to) navigate(to);
        const commits = (extensions?.commits ?? []) as string[];
        for (const commit of commits) log.ownCommits.add(commit);
        const reverse = findInverse ? inverse && swap(inverse, variables) : log.reversalOf(commits);
        log.record({ text: message, reverse, route: to ? { from, to } : undefined });
        return true;
      } catch (error) {
        if (!failure) throw error;
        log.show({ text: failure, error });
        return false;
      }
    });
}
