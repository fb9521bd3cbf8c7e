import { ApolloProvider } from '@apollo/client/react';
import { useCallback, useEffect, useState, type ReactNode } from 'react';
import { saveToken } from '../../shared/token';
import { ErrorState, Loading } from '../ui/states';
import { AccessContext, fetchAccess, type Access } from './access';
import { createApolloClient } from './apollo-client';
import { ContentsContext, fetchContents, type Contents } from './contents';
import { TokenForm } from './token-form';

/** Shows its children once the server lets this browser read, and asks for a token until then. */
export function AccessGate({ children }: { children: ReactNode }): ReactNode {
  const [access, setAccess] = useState<Access>();
  const [contents, setContents] = useState<Contents>();
  const [error, setError] = useState<unknown>();
  const [isAsking, setAsking] = useState(false);

  const check = useCallback(() => {
    setError(undefined);
    fetchAccess()
      .then(async (granted) => {
        const found = granted.read ? await fetchContents() : undefined;
        // Queries are built from the contents, so those keep their identity.
        setContents((known) => known ?? found);
        setAccess(granted);
      })
      .catch(setError);
  }, []);
  useEffect(check, [check]);
  const [client] = useState(() => createApolloClient(check));

  // Reloading leaves nothing behind that was read with the other token.
  function switchToken(token: string | undefined): void {
    saveToken(token);
    location.reload();
  }

  if (!access)
    return <main className="centered">{error ? <ErrorState error={error} onRetry={check} /> : <Loading />}</main>;
  if (!access.read || isAsking) {
    return <TokenForm onAccepted={switchToken} onCancel={access.read ? () => setAsking(false) : undefined} />;
  }
  return (
    <AccessContext
      value={{ canWrite: access.write, askForToken: () => setAsking(true), signOut: () => switchToken(undefined) }}
    >
      <ContentsContext value={contents!}>
        <ApolloProvider client={client}>{children}</ApolloProvider>
      </ContentsContext>
    </AccessContext>
  );
}
