import type { ReactNode } from 'react';
import { useEdit } from '../edits/use-edit';
import { AddCategoryParentDocument, CreateCategoryDocument } from '../generated/operations';
import { AddDialog, RenameDialog, type Renamable } from '../records/name-dialogs';
import { PickDialog } from '../records/pick-dialog';
import { recordPath } from '../records/record-link';
import { finderOf } from '../records/use-search';
import { MoveDialog } from '../tree/move-dialog';
import { DeleteDialog } from './delete-dialog';
import { useMoveCategory } from './use-move-category';

export type CategoryTask =
  { kind: 'add'; category?: Renamable } | { kind: 'rename' | 'move' | 'addParent' | 'delete'; category: Renamable };

export function CategoryDialogs({ task, onClose }: { task: CategoryTask; onClose: () => void }): ReactNode {
  const edit = useEdit();
  const move = useMoveCategory();

  if (task.kind === 'add') {
    const parent = task.category;
    return (
      <AddDialog
        title={parent ? `Add a subcategory to “${parent.name}”` : 'Add a top-level category'}
        onAdd={(values) =>
          edit({
            mutation: CreateCategoryDocument,
            variables: { input: { ...values, parent: parent && { id: parent.id } } },
            message: `Added “${values.name}”`,
            goTo: (data) => recordPath('Category', data.createCategory.category.id),
          })
        }
        onClose={onClose}
      />
    );
  }

  const { kind, category } = task;
  if (kind === 'rename') return <RenameDialog record={category} onClose={onClose} />;
  if (kind === 'delete') return <DeleteDialog category={category} onClose={onClose} />;
  if (kind === 'move') {
    return <MoveDialog record={category} finder={finderOf('Category')} canReorder onMove={move} onClose={onClose} />;
  }
  return (
    <PickDialog
      title={`Add a parent to “${category.name}”`}
      submitLabel="Add"
      type="Category"
      label="Also under"
      excludeId={category.id}
      onPick={(parent, field) =>
        edit({
          mutation: AddCategoryParentDocument,
          variables: { id: category.id, parentId: parent.id, primary: field('primary') ? true : undefined },
          message: `Put “${category.name}” under “${parent.name}” too`,
        })
      }
      onClose={onClose}
    >
      <label className="check">
        <input type="checkbox" name="primary" />
        Make it the primary parent, which the breadcrumbs follow
      </label>
    </PickDialog>
  );
}
