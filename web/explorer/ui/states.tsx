import type { ReactNode } from 'react';
import { messageOf } from './error-message';

export function Loading(): ReactNode {
  return (
    <div className="state" role="status" aria-label="Loading">
      <span className="spinner" />
    </div>
  );
}

export function ErrorState({ error, onRetry }: { error: unknown; onRetry: () => void }): ReactNode {
  return (
    <div className="state" role="alert">
      <h2>This could not be loaded</h2>
      <p>{messageOf(error)}</p>
      <button className="button" onClick={onRetry}>
        Try again
      </button>
    </div>
  );
}

export function EmptyState({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="state">
      <h2>{title}</h2>
      {children}
    </div>
  );
}
