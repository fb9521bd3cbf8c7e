import { useState, type ReactNode } from 'react';
import { ErrorMessage } from '../ui/error-message';
import { fetchAccess } from './access';

interface Props {
  onAccepted: (token: string) => void;
  onCancel?: () => void;
}

export function TokenForm({ onAccepted, onCancel }: Props): ReactNode {
  const [token, setToken] = useState('');
  const [error, setError] = useState<unknown>();

  async function submit(): Promise<void> {
    if (!(await fetchAccess(token.trim())).read) throw new Error('The server does not accept this token.');
    onAccepted(token.trim());
  }

  return (
    <main className="centered">
      <form
        className="card form token-form"
        onSubmit={(event) => {
          event.preventDefault();
          submit().catch(setError);
        }}
      >
        <img src="assets/explorer/icon.svg" alt="" width={40} height={40} />
        <h1>Sign in to Stemma</h1>
        <p className="muted">
          Enter a token of this server. A read token lets you look; a write token also lets you edit.
        </p>
        <label>
          Token
          <input
            type="password"
            autoComplete="off"
            autoFocus
            required
            value={token}
            onChange={(event) => setToken(event.target.value)}
          />
        </label>
        <ErrorMessage error={error} />
        <div className="actions">
          <button className="button primary">Sign in</button>
          {onCancel && (
            <button type="button" className="button" onClick={onCancel}>
              Cancel
            </button>
          )}
        </div>
      </form>
    </main>
  );
}
