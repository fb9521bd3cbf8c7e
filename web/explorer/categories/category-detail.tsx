import type { ReactNode } from 'react';
import { useEdit } from '../edits/use-edit';
import { CategoryDocument, RemoveCategoryParentDocument } from '../generated/operations';
import { AttributesCard } from '../records/attributes-card';
import { HistoryCard } from '../records/history-card';
import { MissingRecord } from '../records/missing-record';
import { RecordHeader } from '../records/record-header';
import { recordPath, type NamedRecord } from '../records/record-link';
import { RecordList, type RecordRow } from '../records/record-list';
import { Breadcrumbs } from '../tree/breadcrumbs';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/card';
import { useLiveQuery } from '../ui/use-live-query';
import type { CategoryTask } from './category-dialogs';
import { ItemsCard } from './items-card';

export function CategoryDetail({ id, onTask }: { id: string; onTask: (task: CategoryTask) => void }): ReactNode {
  const edit = useEdit();
  const { data, fallback, fetchMore } = useLiveQuery(CategoryDocument, { id });
  if (!data) return fallback;
  const { category } = data;
  if (!category) return <MissingRecord noun="category" />;
  const { path, parents, children } = category;

  const parentRow = (parent: NamedRecord): RecordRow => ({
    record: parent,
    remove: {
      label: `Remove the parent ${parent.name}`,
      onClick: () =>
        void edit({
          mutation: RemoveCategoryParentDocument,
          variables: { id, parentId: parent.id },
          message: `Took “${category.name}” out of “${parent.name}”`,
          failure: 'The parent was not removed',
        }),
    },
  });

  return (
    <>
      <Breadcrumbs path={path} pathOf={(stepId) => recordPath('Category', stepId)} />
      <RecordHeader title={category.name} record={category} query={CategoryDocument}>
        <ActionButton icon="plus" label="Add subcategory" onClick={() => onTask({ kind: 'add', category })} />
        <ActionButton icon="edit" label="Rename" onClick={() => onTask({ kind: 'rename', category })} />
        <ActionButton icon="move" label="Move" onClick={() => onTask({ kind: 'move', category })} />
        <ActionButton icon="trash" label="Delete" onClick={() => onTask({ kind: 'delete', category })} />
      </RecordHeader>
      <div className="columns">
        <div>
          <Card
            title="Parents"
            count={parents.totalCount}
            action={
              <ActionButton icon="plus" label="Add parent" onClick={() => onTask({ kind: 'addParent', category })} />
            }
          >
            <RecordList
              rows={parents.nodes.map((parent, index) =>
                parents.totalCount === 1
                  ? { record: parent }
                  : { ...parentRow(parent), note: index === 0 && 'primary' },
              )}
              total={parents.totalCount}
              loadMore={() => fetchMore({ parentsAfter: parents.pageInfo.endCursor })}
              empty="At the top level."
            />
          </Card>
          <Card title="Subcategories" count={children.totalCount}>
            <RecordList
              rows={children.nodes.map((record) => ({ record }))}
              total={children.totalCount}
              loadMore={() => fetchMore({ childrenAfter: children.pageInfo.endCursor })}
              empty="No subcategories."
            />
          </Card>
          <ItemsCard category={category} hasChildren={children.totalCount > 0} />
        </div>
        <div>
          <AttributesCard record={category} />
          <HistoryCard id={id} />
        </div>
      </div>
    </>
  );
}
