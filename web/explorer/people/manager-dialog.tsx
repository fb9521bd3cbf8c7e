import { useApolloClient } from '@apollo/client/react';
import { useState, type ReactNode } from 'react';
import { useEdit } from '../edits/use-edit';
import { ManagerOfDocument, SetManagerDocument } from '../generated/operations';
import { RecordPicker } from '../records/record-picker';
import type { Hit } from '../records/use-search';
import { FormDialog } from '../ui/dialog';

interface Props {
  person: { id: string; name: string; manager: { id: string } | null };
  /** Chosen at the start: the present manager, or the one whom the person's card was dropped on. */
  proposed: { id: string; name: string } | null;
  onChanged?: () => void;
  onClose: () => void;
}

const nobody: Hit = { id: '', name: 'Nobody', note: 'The top of a chart' };

export function ManagerDialog({ person, proposed, onChanged, onClose }: Props): ReactNode {
  const client = useApolloClient();
  const edit = useEdit();
  const [manager, setManager] = useState(proposed ? { ...proposed, note: '' } : nobody);
  const [seen, setSeen] = useState({ managerId: person.manager?.id, hasChanged: false });

  /** A new manager does not raise a person's version, so `expectedVersion` cannot tell that a colleague was first. */
  async function refuseIfChanged(): Promise<void> {
    const { data } = await client.query({
      query: ManagerOfDocument,
      variables: { id: person.id },
      fetchPolicy: 'no-cache',
    });
    const current = data?.person?.manager;
    if (!data?.person || current?.id === seen.managerId) return;
    setSeen({ managerId: current?.id, hasChanged: true });
    throw new Error(
      `Someone else has since made ${person.name} report to ${current?.name ?? 'nobody'}, so nothing was saved.`,
    );
  }

  async function save(): Promise<void> {
    await refuseIfChanged();
    await edit({
      mutation: SetManagerDocument,
      variables: { id: person.id, manager: manager.id ? { id: manager.id } : null },
      message: `“${person.name}” now reports to ${manager.id ? `“${manager.name}”` : 'nobody'}`,
    });
    onChanged?.();
  }

  return (
    <FormDialog
      title={`Change the manager of ${person.name}`}
      submitLabel={seen.hasChanged ? 'Save anyway' : 'Save'}
      isDangerous={seen.hasChanged}
      onSubmit={save}
      onClose={onClose}
    >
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
    </FormDialog>
  );
}
