import { useState, type ReactNode } from 'react';
import { parseKeepingDigits } from '../../../src/core/json/json-numbers';
import { UpdateDialog } from '../edits/update-dialog';
import { useEdit } from '../edits/use-edit';
import {
  ConnectDocument,
  CorrectConnectionDocument,
  DisconnectDocument,
  RelationshipTypesDocument,
} from '../generated/operations';
import { recordPath } from '../records/record-link';
import { RecordPicker } from '../records/record-picker';
import type { Hit } from '../records/use-search';
import { FormDialog } from '../ui/dialog';
import { formatConstant } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';

interface Named {
  id: string;
  name: string;
}

/** A relationship as `person` sees it. */
export interface Connection {
  relationship: { id: string; version: number; attributes: Record<string, unknown> };
  person: Named;
  other: Named;
  label: string;
}

function TypeSelect({ current }: { current?: string }): ReactNode {
  const { data, fallback } = useLiveQuery(RelationshipTypesDocument, {});
  if (!data) return fallback;
  const names = data.relationshipTypes.flatMap(({ name, inverseName }) => (inverseName ? [name, inverseName] : [name]));
  return (
    <label>
      Type
      <select name="type" defaultValue={current}>
        {names.map((name) => (
          <option key={name} value={name}>
            {formatConstant(name)}
          </option>
        ))}
      </select>
    </label>
  );
}

function parseAttributes(text: string): Record<string, unknown> | undefined {
  try {
    return text ? (parseKeepingDigits(text) as Record<string, unknown>) : undefined;
  } catch {
    throw new Error('The attributes are not JSON. Write them like {"since": 2020}.');
  }
}

export function AddConnectionDialog({ person, onClose }: { person: Named; onClose: () => void }): ReactNode {
  const edit = useEdit();
  const [other, setOther] = useState<Hit>();
  async function add(field: (name: string) => string): Promise<void> {
    const input = {
      from: { id: person.id },
      to: { id: other!.id },
      type: field('type'),
      attributes: parseAttributes(field('attributes')),
    };
    await edit({
      mutation: ConnectDocument,
      variables: { input },
      message: `Connected “${person.name}” and “${other!.name}”`,
    });
  }
  return (
    <FormDialog
      title={`Connect ${person.name}`}
      submitLabel="Connect"
      isDisabled={!other}
      onSubmit={add}
      onClose={onClose}
    >
      <RecordPicker type="Person" label="With" excludeId={person.id} value={other} onChange={setOther} />
      <TypeSelect />
      <label>
        Attributes as JSON (optional)
        <input name="attributes" autoComplete="off" placeholder='{"since": 2020}' />
      </label>
    </FormDialog>
  );
}

interface CorrectProps {
  connection: Connection;
  /** Whether to go to the corrected connection's page. */
  showsResult?: boolean;
  onClose: () => void;
}

/** A relationship's ends and type cannot change, so a new one with the same attributes takes its place. */
export function CorrectConnectionDialog({ connection, showsResult, onClose }: CorrectProps): ReactNode {
  const edit = useEdit();
  const { relationship, person, label } = connection;
  const [other, setOther] = useState<Hit>({ ...connection.other, note: '' });
  async function save(field: (name: string) => string, expectedVersion: number): Promise<void> {
    const type = field('type') || label;
    if (type === label && other.id === connection.other.id) return;
    const input = { from: { id: person.id }, to: { id: other.id }, type, attributes: relationship.attributes };
    await edit({
      mutation: CorrectConnectionDocument,
      variables: { id: relationship.id, expectedVersion, input },
      message: `Corrected a connection of “${person.name}”`,
      goTo: ({ connect }) => (showsResult ? recordPath('Relationship', connect.relationship.id) : undefined),
    });
  }
  return (
    <UpdateDialog
      title={`Correct a connection of ${person.name}`}
      record={relationship}
      onSubmit={save}
      onClose={onClose}
    >
      <RecordPicker type="Person" label="With" excludeId={person.id} value={other} onChange={setOther} />
      <TypeSelect current={label} />
    </UpdateDialog>
  );
}

/** Removes a connection without asking first, as Undo brings it back. */
export function useDisconnect(): (connection: Connection, nextPath?: string) => void {
  const edit = useEdit();
  return ({ relationship: { id, version }, person, other }, nextPath) =>
    void edit({
      mutation: DisconnectDocument,
      variables: { id, expectedVersion: version },
      message: `Removed a connection of “${person.name}” and “${other.name}”`,
      failure: 'The connection was not removed',
      goTo: () => nextPath,
    });
}
