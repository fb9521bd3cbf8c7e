import { useQuery, skipToken } from '@apollo/client/react';
import { useState, type ReactNode } from 'react';
import { CategoryPathDocument, ChildBranchDocument, RootBranchDocument } from '../generated/operations';
import type { Renamable } from '../records/name-dialogs';
import { recordPath } from '../records/record-link';
import { SectionStart } from '../records/section-start';
import { finderOf } from '../records/use-search';
import { TreePane } from '../tree/tree-pane';
import type { TreeRecord, TreeSource } from '../tree/tree-source';
import { ActionButton } from '../ui/action-button';
import { SplitPage } from '../ui/split-page';
import { CategoryDetail } from './category-detail';
import { CategoryDialogs, type CategoryTask } from './category-dialogs';
import { useMoveCategory } from './use-move-category';

const source: TreeSource = {
  label: 'Category tree',
  roots: RootBranchDocument,
  children: ChildBranchDocument,
  whereOf: ({ id }) => ({ id: { eq: id } }),
  canMove: true,
  canReorder: true,
};

export function CategoriesPage({ id }: { id?: string }): ReactNode {
  const move = useMoveCategory();
  const [task, setTask] = useState<CategoryTask>();
  const { data, previousData } = useQuery(CategoryPathDocument, id ? { variables: { id } } : skipToken);

  function handleKey(key: string, record: TreeRecord): boolean {
    const kind = key === 'F2' ? 'rename' : key === 'Delete' ? 'delete' : undefined;
    // A row's record has all that the BranchPage fragment selects.
    if (kind) setTask({ kind, category: record as Renamable });
    return kind !== undefined;
  }

  const sidebar = (
    <TreePane
      href="/categories"
      pathOf={(recordId) => recordPath('Category', recordId)}
      source={source}
      finder={finderOf('Category')}
      selectedId={id}
      path={id ? (data ?? previousData)?.category?.path : undefined}
      tools={<ActionButton icon="plus" label="New" onClick={() => setTask({ kind: 'add' })} />}
      onMove={move}
      onKey={handleKey}
    />
  );
  return (
    <>
      <SplitPage title="Categories" href="/categories" sidebar={sidebar} recordId={id}>
        {id ? <CategoryDetail id={id} onTask={setTask} /> : <SectionStart type="Category" />}
      </SplitPage>
      {task && <CategoryDialogs task={task} onClose={() => setTask(undefined)} />}
    </>
  );
}
