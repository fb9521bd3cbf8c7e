import { useState, type ReactNode } from 'react';
import { HistoryDocument } from '../generated/operations';
import { ChangeSummary } from '../records/change-summary';
import { FormDialog } from '../ui/dialog';
import { extensionsOf } from '../ui/error-message';
import { formatTime } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';

interface Props {
  title: string;
  submitLabel?: string;
  record: { id: string; version: number };
  /** It should send only what the user changed, so that saving anyway keeps the rest of a colleague's work. */
  onSubmit: (field: (name: string) => string, expectedVersion: number) => Promise<unknown>;
  onClose: () => void;
  children: ReactNode;
}

/**
 * A form that changes a record's own values. It saves only if the record is as it was when the form opened. Otherwise
 * it keeps what was typed, shows what happened since, and lets the user decide.
 */
export function UpdateDialog({ title, submitLabel = 'Save', record, onSubmit, onClose, children }: Props): ReactNode {
  const [openedAt] = useState(record.version);
  const [expected, setExpected] = useState(openedAt);
  const hasConflict = expected !== openedAt;

  async function submit(field: (name: string) => string): Promise<void> {
    try {
      await onSubmit(field, expected);
    } catch (error) {
      const current = extensionsOf(error)?.currentVersion;
      if (typeof current === 'number') setExpected(current);
      throw error;
    }
  }

  return (
    <FormDialog
      title={title}
      submitLabel={hasConflict ? `${submitLabel} anyway` : submitLabel}
      isDangerous={hasConflict}
      onSubmit={submit}
      onClose={onClose}
    >
      {children}
      {hasConflict && <ChangesSince id={record.id} version={openedAt} />}
    </FormDialog>
  );
}

function ChangesSince({ id, version }: { id: string; version: number }): ReactNode {
  const { data } = useLiveQuery(HistoryDocument, { id });
  const changes = data?.changes.nodes.filter(({ link, after }) => !link && Number(after?.version) > version);
  return (
    <ol className="history" aria-label="Changed meanwhile">
      {changes?.map((change) => (
        <li key={change.cursor}>
          <div>
            <ChangeSummary change={change} recordId={id} />
          </div>
          <span className="note">{[formatTime(change.at), change.actor].filter(Boolean).join(' · ')}</span>
        </li>
      ))}
    </ol>
  );
}
