import { useEffect, useRef, useSyncExternalStore, type ReactNode } from 'react';
import { ErrorMessage } from '../ui/error-message';
import { Icon } from '../ui/icon';
import { useEditLog } from './use-edit';

const shownMs = 15_000;

/** Says what the last edit did and offers to take it back. A failure stays until it is dismissed. */
export function MessageBar(): ReactNode {
  const log = useEditLog();
  const message = useSyncExternalStore(log.subscribe, () => log.message);
  const bar = useRef<HTMLElement>(null);

  useEffect(() => {
    if (!message || message.error) return;
    const timer = setInterval(() => bar.current?.matches(':hover, :focus-within') || log.show(undefined), shownMs);
    return () => clearInterval(timer);
  }, [log, message]);

  const offer = message?.offer;
  // The region is always there, because screen readers announce only what is added to one.
  return (
    <section ref={bar} className="message-bar" aria-label="Last edit" aria-live="polite">
      {message && (
        <div className="message">
          <p>{message.text}.</p>
          {offer && (
            <button className="button" onClick={() => void log.takeBack(offer)}>
              {offer === 'undo' ? 'Undo' : 'Redo'}
            </button>
          )}
          <button className="button quiet square" aria-label="Dismiss" onClick={() => log.show(undefined)}>
            <Icon name="close" />
          </button>
          <ErrorMessage error={message.error} />
        </div>
      )}
    </section>
  );
}
