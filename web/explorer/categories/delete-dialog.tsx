import { useState, type ReactNode } from 'react';
import { useLocation } from 'wouter';
import { useEdit } from '../edits/use-edit';
import { DeleteCategoryDocument, DeletionCountsDocument, type DeleteStrategy } from '../generated/operations';
import { recordPath, type NamedRecord } from '../records/record-link';
import { FormDialog } from '../ui/dialog';
import { plural } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';

const strategies: { value: DeleteStrategy; label: string; note: string }[] = [
  { value: 'PROMOTE', label: 'Move them up', note: 'They take its place under its parents.' },
  { value: 'DETACH', label: 'Detach them', note: 'Those with no other parent go to the top level.' },
  { value: 'CASCADE', label: 'Delete them too', note: 'With all below them, except what has a parent elsewhere.' },
];

export function DeleteDialog({ category, onClose }: { category: NamedRecord; onClose: () => void }): ReactNode {
  const edit = useEdit();
  const [path] = useLocation();
  const { data, fallback } = useLiveQuery(DeletionCountsDocument, { id: category.id });
  const [choice, setChoice] = useState<DeleteStrategy>('PROMOTE');

  const counts = data?.category;
  const childCount = counts?.children.totalCount ?? 0;
  // RESTRICT makes the server refuse if a child has arrived that this dialog did not show.
  const strategy = childCount > 0 ? choice : 'RESTRICT';
  const count = plural(strategy === 'CASCADE' ? (counts?.cascadeCount ?? 1) : 1, 'category', 'categories');

  const parentPath = counts?.parent ? recordPath('Category', counts.parent.id) : '/categories';
  const remove = (): Promise<unknown> =>
    edit({
      mutation: DeleteCategoryDocument,
      variables: { id: category.id, strategy },
      message: `Deleted “${category.name}”${strategy === 'CASCADE' ? ' and what was below it' : ''}`,
      goTo: ({ deleteCategory }) =>
        deleteCategory.deletedIds.some((id) => recordPath('Category', id) === path) ? parentPath : undefined,
    });

  return (
    <FormDialog
      title={`Delete “${category.name}”`}
      submitLabel={`Delete ${count}`}
      isDangerous
      isDisabled={!counts}
      onSubmit={remove}
      onClose={onClose}
    >
      {!data && fallback}
      {childCount > 0 && (
        <fieldset className="options">
          <legend>It has {plural(childCount, 'subcategory', 'subcategories')}. What should happen to them?</legend>
          {strategies.map(({ value, label, note }) => (
            <label key={value}>
              <input type="radio" name="strategy" checked={choice === value} onChange={() => setChoice(value)} />
              <span className="name">{label}</span>
              <span className="note">{note}</span>
            </label>
          ))}
        </fieldset>
      )}
      {data && (
        <p role="status">
          {counts ? (
            <>
              <strong>{count}</strong> will be deleted. Items are kept.
            </>
          ) : (
            'It has been deleted already.'
          )}
        </p>
      )}
    </FormDialog>
  );
}
