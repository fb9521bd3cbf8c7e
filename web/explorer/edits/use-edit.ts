import type { OperationVariables, TypedDocumentNode } from '@apollo/client';
import { useApolloClient } from '@apollo/client/react';
import { createContext, useContext } from 'react';
import { useLocation } from 'wouter';
import type { EditLog } from './edit-log';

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
}

export type RunEdit = <Data, Variables extends OperationVariables>(edit: Edit<Data, Variables>) => Promise<boolean>;

/** Every mutation of the explorer runs through this, and so can be undone. The promise says whether it succeeded. */
export function useEdit(): RunEdit {
  const client = useApolloClient();
  const log = useEditLog();
  const [from, navigate] = useLocation();

  return ({ mutation, variables, message, goTo, failure }) =>
    log.inTurn(async () => {
      try {
        const { data, extensions } = await client.mutate({ mutation, variables } as never);
        const to = goTo?.(data as never);
        if (to) navigate(to);
        const commits = (extensions?.commits ?? []) as string[];
        log.record({ text: message, commits: [...commits], route: to ? { from, to } : undefined });
        return true;
      } catch (error) {
        if (!failure) throw error;
        log.show({ text: failure, error });
        return false;
      }
    });
}
