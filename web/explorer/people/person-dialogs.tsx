import { useApolloClient } from '@apollo/client/react';
import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import {
  AddParentDocument,
  ConnectDocument,
  CreatePersonDocument,
  RelationshipTypesDocument,
  type ParentKind,
} from '../generated/operations';
import { recordPath } from '../records/record-link';
import { RecordPicker } from '../records/record-picker';
import type { Hit } from '../records/use-search';
import { FormDialog } from '../ui/dialog';
import { formatConstant } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';

interface Props {
  person: { id: string; name: string };
  onClose: () => void;
}

const parentKinds: ParentKind[] = ['BIRTH', 'ADOPTIVE', 'STEP', 'FOSTER', 'OTHER'];

export function AddPersonDialog({ onClose }: { onClose: () => void }): ReactNode {
  const client = useApolloClient();
  const [, navigate] = useLocation();
  async function add(field: (name: string) => string): Promise<void> {
    const input = {
      firstName: field('firstName'),
      lastName: field('lastName') || undefined,
      key: field('key') || undefined,
    };
    const { data } = await client.mutate({ mutation: CreatePersonDocument, variables: { input } });
    if (data) navigate(recordPath('Person', data.createPerson.person.id));
  }
  return (
    <FormDialog title="Add a person" submitLabel="Add" onSubmit={add} onClose={onClose}>
      <label>
        First name
        <input name="firstName" required autoComplete="off" />
      </label>
      <label>
        Last name (optional)
        <input name="lastName" autoComplete="off" />
      </label>
      <label>
        Key (optional)
        <input name="key" autoComplete="off" placeholder="Your own unique reference" />
      </label>
    </FormDialog>
  );
}

export function AddParentDialog({ person, onClose }: Props): ReactNode {
  const client = useApolloClient();
  const [parent, setParent] = useState<Hit>();
  async function add(field: (name: string) => string): Promise<void> {
    if (!parent) return;
    const variables = { person: person.id, parent: parent.id, kind: field('kind') as ParentKind };
    await client.mutate({ mutation: AddParentDocument, variables });
  }
  return (
    <FormDialog
      title={`Add a parent of ${person.name}`}
      submitLabel="Add"
      isDisabled={!parent}
      onSubmit={add}
      onClose={onClose}
    >
      <RecordPicker type="Person" label="Parent" excludeId={person.id} value={parent} onChange={setParent} />
      <label>
        Kind
        <select name="kind">
          {parentKinds.map((kind) => (
            <option key={kind} value={kind}>
              {formatConstant(kind)}
            </option>
          ))}
        </select>
      </label>
    </FormDialog>
  );
}

function parseAttributes(text: string): Record<string, unknown> | undefined {
  try {
    return text ? (JSON.parse(text) as Record<string, unknown>) : undefined;
  } catch {
    throw new Error('The attributes are not JSON. Write them like {"since": 2020}.');
  }
}

export function AddConnectionDialog({ person, onClose }: Props): ReactNode {
  const client = useApolloClient();
  const { data, fallback } = useLiveQuery(RelationshipTypesDocument, {});
  const [other, setOther] = useState<Hit>();
  const typeNames = data?.relationshipTypes.flatMap(({ name, inverseName }) =>
    inverseName ? [name, inverseName] : [name],
  );
  async function add(field: (name: string) => string): Promise<void> {
    const input = {
      from: { id: person.id },
      to: { id: other?.id },
      type: field('type'),
      attributes: parseAttributes(field('attributes')),
    };
    await client.mutate({ mutation: ConnectDocument, variables: { input } });
  }
  return (
    <FormDialog
      title={`Connect ${person.name}`}
      submitLabel="Connect"
      isDisabled={!other || !typeNames}
      onSubmit={add}
      onClose={onClose}
    >
      <RecordPicker type="Person" label="With" excludeId={person.id} value={other} onChange={setOther} />
      {typeNames ? (
        <label>
          Type
          <select name="type">
            {typeNames.map((name) => (
              <option key={name} value={name}>
                {formatConstant(name)}
              </option>
            ))}
          </select>
        </label>
      ) : (
        fallback
      )}
      <label>
        Attributes as JSON (optional)
        <input name="attributes" autoComplete="off" placeholder='{"since": 2020}' />
      </label>
    </FormDialog>
  );
}
