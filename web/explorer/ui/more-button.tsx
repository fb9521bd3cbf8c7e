import { useState, type ReactNode } from 'react';
import { ErrorMessage } from './error-message';

export function MoreButton({ load, label = 'Show more' }: { load: () => Promise<unknown>; label?: string }): ReactNode {
  const [isBusy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>();

  function start(): void {
    if (isBusy) return;
    setBusy(true);
    setError(undefined);
    load()
      .catch(setError)
      .finally(() => setBusy(false));
  }

  return (
    <>
      <ErrorMessage error={error} />
      <button type="button" className="button quiet more" aria-busy={isBusy} onClick={start}>
        {label}
      </button>
    </>
  );
}
