import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useCanWrite } from '../app/access';
import { EditLog, type EditLogOptions } from './edit-log';
import { MessageBar } from './message-bar';
import { EditLogContext } from './use-edit';

/** In a text field the keys undo typing, and behind a dialog the user would not see what they had undone. */
function kindOf(event: KeyboardEvent): 'undo' | 'redo' | undefined {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || document.querySelector('dialog[open]')) return undefined;
  if ((event.target as Element).matches('textarea, input:not([type=checkbox], [type=radio], [type=file])'))
    return undefined;
  const key = event.key.toLowerCase();
  if (key === 'z') return event.shiftKey ? 'redo' : 'undo';
  return key === 'y' && event.ctrlKey ? 'redo' : undefined;
}

export function EditsProvider({
  revert,
  children,
}: Pick<EditLogOptions, 'revert'> & { children: ReactNode }): ReactNode {
  const canWrite = useCanWrite();
  const [path, navigate] = useLocation();
  const currentPath = useRef(path);
  currentPath.current = path;
  const [log] = useState(
    () => new EditLog({ revert, follow: ({ from, to }) => currentPath.current === from && navigate(to) }),
  );

  useEffect(() => {
    function handleKey(event: KeyboardEvent): void {
      const kind = canWrite && kindOf(event);
      if (!kind) return;
      event.preventDefault();
      void log.takeBack(kind);
    }
    document.addEventListener('keydown', handleKey);
    return () => document.removeEventListener('keydown', handleKey);
  }, [log, canWrite]);

  return (
    <EditLogContext value={log}>
      {children}
      <MessageBar />
    </EditLogContext>
  );
}
