import { useState, type ReactNode } from 'react';
import { CategoryDocument, CategoryItemsDocument } from '../generated/operations';
import { AttributesCard } from '../records/attributes-card';
import { HistoryCard } from '../records/history-card';
import { MissingRecord } from '../records/missing-record';
import { RecordHeader } from '../records/record-header';
import { RecordLink, type NamedRecord } from '../records/record-link';
import { RecordList } from '../records/record-list';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/card';
import { plural } from '../ui/format';
import { MoreButton } from '../ui/more-button';
import { useLiveQuery } from '../ui/use-live-query';
import type { CategoryTask } from './category-dialogs';

export function CategoryDetail({ id, onTask }: { id: string; onTask: (task: CategoryTask) => void }): ReactNode {
  const { data, fallback } = useLiveQuery(CategoryDocument, { id });
  if (!data) return fallback;
  const { category } = data;
  if (!category) return <MissingRecord noun="category" />;
  const { path, parents, children } = category;
  const otherParents = parents.nodes.filter((parent) => parent.id !== path.at(-2)?.id);

  return (
    <>
      <Breadcrumbs path={path} />
      <RecordHeader title={category.name} record={category} query={CategoryDocument}>
        <ActionButton icon="plus" label="Add subcategory" onClick={() => onTask({ kind: 'add', category })} />
        <ActionButton icon="edit" label="Rename" onClick={() => onTask({ kind: 'rename', category })} />
        <ActionButton icon="move" label="Move" onClick={() => onTask({ kind: 'move', category })} />
        <ActionButton icon="trash" label="Delete" onClick={() => onTask({ kind: 'delete', category })} />
      </RecordHeader>
      <div className="columns">
        <div>
          {otherParents.length > 0 && (
            <Card title="Other parents" count={parents.totalCount - 1}>
              <RecordList rows={otherParents.map((record) => ({ record }))} total={parents.totalCount - 1} empty="" />
            </Card>
          )}
          <Card title="Subcategories" count={children.totalCount}>
            <RecordList
              rows={children.nodes.map((record) => ({ record }))}
              total={children.totalCount}
              empty="No subcategories."
            />
          </Card>
          <ItemsCard id={id} hasChildren={children.totalCount > 0} />
        </div>
        <div>
          <AttributesCard record={category} />
          <HistoryCard id={id} />
        </div>
      </div>
    </>
  );
}

function Breadcrumbs({ path }: { path: NamedRecord[] }): ReactNode {
  if (path.length === 1) return <p className="breadcrumbs">Top level</p>;
  const steps = path.length > 9 ? [...path.slice(0, 2), path.length - 7, ...path.slice(-5)] : path;
  return (
    <nav aria-label="Breadcrumbs">
      <ol className="breadcrumbs">
        {steps.map((step, index) => (
          <li key={index} aria-current={index === steps.length - 1 ? 'page' : undefined}>
            {typeof step === 'number' ? (
              plural(step, 'level')
            ) : index < steps.length - 1 ? (
              <RecordLink record={step} />
            ) : (
              step.name
            )}
          </li>
        ))}
      </ol>
    </nav>
  );
}

function ItemsCard({ id, hasChildren }: { id: string; hasChildren: boolean }): ReactNode {
  const [deep, setDeep] = useState(false);
  const { data, fallback, fetchMore } = useLiveQuery(CategoryItemsDocument, { id, deep });
  const items = data?.category?.items;
  const toggle = hasChildren && (
    <label className="check">
      <input type="checkbox" checked={deep} onChange={(event) => setDeep(event.target.checked)} />
      With subcategories
    </label>
  );
  return (
    <Card title="Items" count={items?.totalCount} action={toggle}>
      {items ? (
        <RecordList rows={items.nodes.map((record) => ({ record, note: record.key }))} empty="No items." />
      ) : (
        fallback
      )}
      {items?.pageInfo.hasNextPage && <MoreButton load={() => fetchMore({ after: items.pageInfo.endCursor })} />}
    </Card>
  );
}
