import { ApolloProvider } from '@apollo/client/react';
import { useCallback, useEffect, useState, type ReactNode } from 'react';
import { saveToken } from '../../shared/token';
import { ErrorState, Loading } from '../ui/states';
import { AccessContext, fetchAccess, type Access } from './access';
import { createApolloClient } from './apollo-client';
import { TokenForm } from './token-form';

/** Shows its children once the server lets this browser read, and asks for a token until then. */
export function AccessGate({ children }: { children: ReactNode }): ReactNode {
  const [access, setAccess] = useState<Access>();
  const [error, setError] = useState<unknown>();
  const [isAsking, setAsking] = useState(false);

  const check = useCallback(() => {
    setError(undefined);
    fetchAccess().then(setAccess, setError);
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
      <ApolloProvider client={client}>{children}</ApolloProvider>
    </AccessContext>
  );
}
