import { useApolloClient } from '@apollo/client/react';
import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { CreateCategoryDocument, MoveCategoryDocument, RenameCategoryDocument } from '../generated/operations';
import { recordPath } from '../records/record-link';
import { RecordPicker } from '../records/record-picker';
import type { Hit } from '../records/use-search';
import { Dialog, FormDialog } from '../ui/dialog';
import { ErrorMessage } from '../ui/error-message';
import { DeleteDialog } from './delete-dialog';

interface Category {
  id: string;
  name: string;
}

export type CategoryTask =
  | { kind: 'add'; category?: Category }
  | { kind: 'rename' | 'move' | 'delete'; category: Category }
  | { kind: 'refusal'; error: unknown };

export interface CategoryDialogProps {
  category: Category;
  onClose: () => void;
}

export function CategoryDialogs({ task, onClose }: { task: CategoryTask; onClose: () => void }): ReactNode {
  if (task.kind === 'add') return <AddDialog parent={task.category} onClose={onClose} />;
  if (task.kind === 'refusal') {
    return (
      <Dialog title="The category was not moved" onClose={onClose}>
        <form method="dialog" className="form">
          <ErrorMessage error={task.error} />
          <div className="actions end">
            <button className="button primary">Close</button>
          </div>
        </form>
      </Dialog>
    );
  }
  const TaskDialog = { rename: RenameDialog, move: MoveDialog, delete: DeleteDialog }[task.kind];
  return <TaskDialog category={task.category} onClose={onClose} />;
}

function AddDialog({ parent, onClose }: { parent?: Category; onClose: () => void }): ReactNode {
  const client = useApolloClient();
  const [, navigate] = useLocation();
  async function add(field: (name: string) => string): Promise<void> {
    const input = { name: field('name'), key: field('key') || undefined, parent: parent && { id: parent.id } };
    const { data } = await client.mutate({ mutation: CreateCategoryDocument, variables: { input } });
    if (data) navigate(recordPath('Category', data.createCategory.category.id));
  }
  return (
    <FormDialog
      title={parent ? `Add a subcategory to “${parent.name}”` : 'Add a top-level category'}
      submitLabel="Add"
      onSubmit={add}
      onClose={onClose}
    >
      <label>
        Name
        <input name="name" required autoComplete="off" />
      </label>
      <label>
        Key (optional)
        <input name="key" autoComplete="off" placeholder="Your own unique reference" />
      </label>
    </FormDialog>
  );
}

function RenameDialog({ category, onClose }: CategoryDialogProps): ReactNode {
  const client = useApolloClient();
  const rename = (name: string): Promise<unknown> =>
    client.mutate({ mutation: RenameCategoryDocument, variables: { id: category.id, name } });
  return (
    <FormDialog
      title={`Rename “${category.name}”`}
      submitLabel="Rename"
      onSubmit={(field) => rename(field('name'))}
      onClose={onClose}
    >
      <label>
        Name
        <input
          name="name"
          required
          autoComplete="off"
          defaultValue={category.name}
          onFocus={(event) => event.target.select()}
        />
      </label>
    </FormDialog>
  );
}

const topLevel: Hit = { id: '', name: 'Top level', note: 'Leaves all its parents' };

/** Moving without dragging, for the keyboard, for touch, and for a parent that is far away in the tree. */
function MoveDialog({ category, onClose }: CategoryDialogProps): ReactNode {
  const client = useApolloClient();
  const [parent, setParent] = useState<Hit>();
  function move(field: (name: string) => string): Promise<unknown> {
    const to = parent?.id ? { id: parent.id } : null;
    const input = { category: { id: category.id }, to, position: field('place') === 'first' ? { index: 0 } : {} };
    return client.mutate({ mutation: MoveCategoryDocument, variables: { input } });
  }
  return (
    <FormDialog
      title={`Move “${category.name}”`}
      submitLabel="Move"
      isDisabled={!parent}
      onSubmit={move}
      onClose={onClose}
    >
      <RecordPicker
        type="Category"
        label="New parent"
        excludeId={category.id}
        fixedChoice={topLevel}
        value={parent}
        onChange={setParent}
      />
      <label>
        Place
        <select name="place">
          <option value="last">Last among its siblings</option>
          <option value="first">First among its siblings</option>
        </select>
      </label>
    </FormDialog>
  );
}
