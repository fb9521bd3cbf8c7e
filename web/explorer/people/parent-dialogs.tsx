import { useState, type ReactNode } from 'react';
import { useEdit } from '../edits/use-edit';
import { AddParentDocument, ChildOrderDocument, CorrectParentDocument, type ParentKind } from '../generated/operations';
import { RecordPicker } from '../records/record-picker';
import type { Hit } from '../records/use-search';
import { FormDialog } from '../ui/dialog';
import { formatConstant } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';

interface Named {
  id: string;
  name: string;
}

export interface ParentLink {
  parent: Named;
  child: Named;
  kind: ParentKind;
}

const parentKinds: ParentKind[] = ['BIRTH', 'ADOPTIVE', 'STEP', 'FOSTER', 'OTHER'];

function KindSelect({ kind }: { kind?: ParentKind }): ReactNode {
  return (
    <label>
      Kind
      <select name="kind" defaultValue={kind}>
        {parentKinds.map((one) => (
          <option key={one} value={one}>
            {formatConstant(one)}
          </option>
        ))}
      </select>
    </label>
  );
}

/** Links someone who is on record as the person's parent or child. */
export function AddRelativeDialog({
  person,
  role,
  onClose,
}: {
  person: Named;
  role: 'parent' | 'child';
  onClose: () => void;
}): ReactNode {
  const edit = useEdit();
  const [other, setOther] = useState<Hit>();
  async function add(field: (name: string) => string): Promise<void> {
    const [parent, child] = role === 'parent' ? [other!, person] : [person, other!];
    await edit({
      mutation: AddParentDocument,
      variables: { person: child.id, parent: parent.id, kind: field('kind') as ParentKind },
      message: `Made “${parent.name}” a parent of “${child.name}”`,
    });
  }
  return (
    <FormDialog
      title={`Add a ${role} of ${person.name}`}
      submitLabel="Add"
      isDisabled={!other}
      onSubmit={add}
      onClose={onClose}
    >
      <RecordPicker
        type="Person"
        label={role === 'parent' ? 'Parent' : 'Child'}
        excludeId={person.id}
        value={other}
        onChange={setOther}
      />
      <KindSelect />
    </FormDialog>
  );
}

export function CorrectParentDialog({ link, onClose }: { link: ParentLink; onClose: () => void }): ReactNode {
  const edit = useEdit();
  const { child } = link;
  const [parent, setParent] = useState<Hit>({ ...link.parent, note: '' });
  const { data, fallback } = useLiveQuery(ChildOrderDocument, { id: parent.id });
  const children = data?.person?.id === parent.id ? data.person.children.nodes : undefined;
  const siblings = children?.filter(({ id }) => id !== child.id);
  const index = children?.findIndex(({ id }) => id === child.id) ?? -1;

  async function save(field: (name: string) => string): Promise<void> {
    const kind = field('kind') as ParentKind;
    await edit({
      mutation: CorrectParentDocument,
      variables: {
        person: child.id,
        oldParent: link.parent.id,
        parent: parent.id,
        kind,
        relinks: parent.id !== link.parent.id || kind !== link.kind,
        position: field('after') ? { after: { id: field('after') } } : { index: 0 },
      },
      message: `Corrected a parent of “${child.name}”`,
    });
  }
  return (
    <FormDialog
      title={`Correct a parent of ${child.name}`}
      submitLabel="Save"
      isDisabled={!siblings}
      onSubmit={save}
      onClose={onClose}
    >
      <RecordPicker type="Person" label="Parent" excludeId={child.id} value={parent} onChange={setParent} />
      <KindSelect kind={link.kind} />
      {siblings ? (
        <label key={parent.id}>
          Place among the children
          <select name="after" defaultValue={index === 0 ? '' : siblings.at(index < 0 ? -1 : index - 1)?.id}>
            <option value="">First</option>
            {siblings.map(({ id, name }) => (
              <option key={id} value={id}>
                After {name}
              </option>
            ))}
          </select>
        </label>
      ) : (
        fallback
      )}
    </FormDialog>
  );
}
