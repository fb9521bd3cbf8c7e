import { CombinedGraphQLErrors } from '@apollo/client';
import type { ReactNode } from 'react';
import { formatNumber } from './format';

export function extensionsOf(error: unknown): Record<string, unknown> | undefined {
  return CombinedGraphQLErrors.is(error) ? error.errors[0]?.extensions : undefined;
}

export function messageOf(error: unknown): string {
  if (extensionsOf(error)?.currentVersion !== undefined) {
    return 'Someone else changed this record while you were editing it, so nothing was saved.';
  }
  // This is how fetch reports a network failure, in words that differ from browser to browser.
  if (error instanceof TypeError) return 'The server cannot be reached.';
  return error instanceof Error ? error.message : String(error);
}

function loopOf(error: unknown): string[] | undefined {
  const extensions = extensionsOf(error);
  return extensions?.code === 'CYCLE' ? (extensions.cycleNames as string[] | undefined) : undefined;
}

export function ErrorMessage({ error }: { error: unknown }): ReactNode {
  if (!error) return null;
  const loop = loopOf(error);
  if (!loop) {
    return (
      <p role="alert" className="error-message">
        {messageOf(error)}
      </p>
    );
  }
  const shown =
    loop.length > 12 ? [...loop.slice(0, 5), `${formatNumber(loop.length - 10)} more`, ...loop.slice(-5)] : loop;
  return (
    <div role="alert" className="error-message">
      <p>That would make a loop, so nothing was changed. Each of these would be the parent of the next:</p>
      <ol className="loop" aria-label="The loop">
        {[...shown, loop[0]].map((name, index) => (
          <li key={index}>
            <span>{name}</span>
          </li>
        ))}
      </ol>
    </div>
  );
}
