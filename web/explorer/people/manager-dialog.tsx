import { useState, type ReactNode } from 'react';
import { UpdateDialog } from '../edits/update-dialog';
import { useEdit } from '../edits/use-edit';
import { SetManagerDocument } from '../generated/operations';
import { RecordPicker } from '../records/record-picker';
import type { Hit } from '../records/use-search';

interface Props {
  person: { id: string; name: string; version: number };
  /** Chosen at the start: the present manager, or the one whom the person's card was dropped on. */
  proposed: { id: string; name: string } | null;
  onChanged?: () => void;
  onClose: () => void;
}

const nobody: Hit = { id: '', name: 'Nobody', note: 'The top of a chart' };

export function ManagerDialog({ person, proposed, onChanged, onClose }: Props): ReactNode {
  const edit = useEdit();
  const [manager, setManager] = useState(proposed ? { ...proposed, note: '' } : nobody);
  async function save(_field: unknown, expectedVersion: number): Promise<void> {
    await edit({
      mutation: SetManagerDocument,
      variables: { id: person.id, expectedVersion, manager: manager.id ? { id: manager.id } : null },
      message: `“${person.name}” now reports to ${manager.id ? `“${manager.name}”` : 'nobody'}`,
    });
    onChanged?.();
  }
  return (
    <UpdateDialog title={`Change the manager of ${person.name}`} record={person} onSubmit={save} onClose={onClose}>
      <RecordPicker
        type="Person"
        label="Manager"
        excludeId={person.id}
        fixedChoice={nobody}
        value={manager}
        onChange={setManager}
      />
      <p className="muted">
        {person.name} will report to {manager.id ? manager.name : 'nobody'}, and keep any reports.
      </p>
    </UpdateDialog>
  );
}
