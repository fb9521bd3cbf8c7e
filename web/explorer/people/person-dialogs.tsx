import { useState, type ReactNode } from 'react';
import { UpdateDialog } from '../edits/update-dialog';
import { useEdit } from '../edits/use-edit';
import {
  CreatePersonDocument,
  DeletePersonDocument,
  UpdatePersonDocument,
  type PersonQuery,
} from '../generated/operations';
import { recordPath } from '../records/record-link';
import { FormDialog } from '../ui/dialog';
import { plural } from '../ui/format';

export type Person = NonNullable<PersonQuery['person']>;

interface Props {
  person: Person;
  onClose: () => void;
}

export function AddPersonDialog({ onClose }: { onClose: () => void }): ReactNode {
  const edit = useEdit();
  async function add(field: (name: string) => string): Promise<void> {
    const input = {
      firstName: field('firstName'),
      lastName: field('lastName') || undefined,
      key: field('key') || undefined,
    };
    await edit({
      mutation: CreatePersonDocument,
      variables: { input },
      message: `Added “${joinedName(input)}”`,
      goTo: ({ createPerson }) => recordPath('Person', createPerson.person.id),
    });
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

function joinedName({ firstName, lastName }: { firstName?: string | null; lastName?: string | null }): string {
  return [firstName, lastName].filter(Boolean).join(' ');
}

export function CorrectPersonDialog({ person, onClose }: Props): ReactNode {
  const edit = useEdit();
  const [original] = useState({
    firstName: person.firstName ?? '',
    lastName: person.lastName ?? '',
    // A name that was made from the two others is left empty, so that it goes on following them.
    name: person.name === joinedName(person) ? '' : person.name,
    key: person.key ?? '',
  });
  async function save(field: (name: string) => string, expectedVersion: number): Promise<void> {
    const changed = Object.entries(original).filter(([name, value]) => field(name) !== value);
    const values = Object.fromEntries(changed.map(([name]) => [name, field(name) || null]));
    await edit({
      mutation: UpdatePersonDocument,
      variables: { input: { ...values, person: { id: person.id }, expectedVersion } },
      message: `Corrected “${person.name}”`,
    });
  }
  return (
    <UpdateDialog title={`Correct ${person.name}`} record={person} onSubmit={save} onClose={onClose}>
      <label>
        First name
        <input name="firstName" defaultValue={original.firstName} autoComplete="off" />
      </label>
      <label>
        Last name
        <input name="lastName" defaultValue={original.lastName} autoComplete="off" />
      </label>
      <label>
        Name to show, if not those two
        <input name="name" defaultValue={original.name} autoComplete="off" />
      </label>
      <label>
        Key
        <input name="key" defaultValue={original.key} autoComplete="off" />
      </label>
    </UpdateDialog>
  );
}

export function DeletePersonDialog({ person, onClose }: Props): ReactNode {
  const edit = useEdit();
  const { id, name, manager, reports } = person;
  async function remove(field: (name: string) => string, expectedVersion: number): Promise<void> {
    await edit({
      mutation: DeletePersonDocument,
      variables: { id, expectedVersion, promoteReports: field('promote') === 'on' },
      message: `Deleted “${name}”`,
      goTo: () => '/people',
    });
  }
  return (
    <UpdateDialog title={`Delete ${name}?`} submitLabel="Delete" record={person} onSubmit={remove} onClose={onClose}>
      <p>Their links to parents, children, colleagues and connections go too. Nobody else is deleted.</p>
      {manager && reports.totalCount > 0 && (
        <label className="tick">
          <input type="checkbox" name="promote" defaultChecked />
          Hand their {plural(reports.totalCount, 'report')} to {manager.name}
        </label>
      )}
    </UpdateDialog>
  );
}
