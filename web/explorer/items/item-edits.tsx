import type { ReactNode } from 'react';
import { useEdit } from '../edits/use-edit';
import { CategorizeItemDocument, CreateItemDocument } from '../generated/operations';
import { AddDialog } from '../records/name-dialogs';
import { recordPath } from '../records/record-link';

interface Named {
  id: string;
  name: string;
}

export function useCategorize(): Record<'add' | 'remove', (item: Named, category: Named) => Promise<boolean>> {
  const edit = useEdit();
  return {
    add: (item, category) =>
      edit({
        mutation: CategorizeItemDocument,
        variables: { input: { item: { id: item.id }, add: [{ id: category.id }] } },
        message: `Put “${item.name}” in “${category.name}”`,
      }),
    remove: (item, category) =>
      edit({
        mutation: CategorizeItemDocument,
        variables: { input: { item: { id: item.id }, remove: [{ id: category.id }] } },
        message: `Took “${item.name}” out of “${category.name}”`,
        failure: 'The item was not taken out',
      }),
  };
}

/** From a category's page the user stays there, to add the next item. */
export function AddItemDialog({ category, onClose }: { category?: Named; onClose: () => void }): ReactNode {
  const edit = useEdit();
  return (
    <AddDialog
      title={category ? `New item in “${category.name}”` : 'New item'}
      onAdd={(values) =>
        edit({
          mutation: CreateItemDocument,
          variables: { input: { ...values, categories: category && [{ id: category.id }] } },
          message: `Added “${values.name}”`,
          goTo: (data) => (category ? undefined : recordPath('Item', data.createItem.item.id)),
        })
      }
      onClose={onClose}
    />
  );
}
