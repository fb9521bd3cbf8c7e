import { useState, type ReactNode } from 'react';
import { UpdateDialog } from '../edits/update-dialog';
import { useEdit } from '../edits/use-edit';
import { RenameCategoryDocument, RenameItemDocument } from '../generated/operations';
import { FormDialog } from '../ui/dialog';

const renames = { Category: RenameCategoryDocument, Item: RenameItemDocument };

export interface Renamable {
  __typename: keyof typeof renames;
  id: string;
  name: string;
  key: string | null;
  version: number;
}

function NameFields({ record }: { record?: Renamable }): ReactNode {
  return (
    <>
      <label>
        Name
        <input
          name="name"
          required
          autoComplete="off"
          defaultValue={record?.name}
          onFocus={({ target }) => target.select()}
        />
      </label>
      <label>
        Key (optional)
        <input name="key" autoComplete="off" defaultValue={record?.key ?? ''} placeholder="Your own unique reference" />
      </label>
    </>
  );
}

interface AddProps {
  title: string;
  onAdd: (values: { name: string; key?: string }) => Promise<unknown>;
  onClose: () => void;
}

export function AddDialog({ title, onAdd, onClose }: AddProps): ReactNode {
  return (
    <FormDialog
      title={title}
      submitLabel="Add"
      onSubmit={(field) => onAdd({ name: field('name'), key: field('key') || undefined })}
      onClose={onClose}
    >
      <NameFields />
    </FormDialog>
  );
}

export function RenameDialog({ record: current, onClose }: { record: Renamable; onClose: () => void }): ReactNode {
  const edit = useEdit();
  const [record] = useState(current);

  function rename(field: (name: string) => string, expectedVersion: number): Promise<unknown> {
    const name = field('name') === record.name.trim() ? undefined : field('name');
    const key = field('key') === (record.key ?? '').trim() ? undefined : field('key') || null;
    const keyOnly = key === undefined ? 'Nothing was changed' : `Changed the key of “${record.name}”`;
    return edit({
      mutation: renames[record.__typename] as typeof RenameItemDocument,
      variables: { id: record.id, name, key, expectedVersion },
      message: name === undefined ? keyOnly : `Renamed “${record.name}” to “${name}”`,
    });
  }

  return (
    <UpdateDialog
      title={`Rename “${record.name}”`}
      submitLabel="Rename"
      record={record}
      onSubmit={rename}
      onClose={onClose}
    >
      <NameFields record={record} />
    </UpdateDialog>
  );
}
