import { useState, type ReactNode } from 'react';
import { CategoryItemsDocument } from '../generated/operations';
import { AddItemDialog, useCategorize } from '../items/item-edits';
import { PickDialog } from '../records/pick-dialog';
import type { NamedRecord } from '../records/record-link';
import { RecordList } from '../records/record-list';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/card';
import { useLiveQuery } from '../ui/use-live-query';

export function ItemsCard({ category, hasChildren }: { category: NamedRecord; hasChildren: boolean }): ReactNode {
  const categorize = useCategorize();
  const [deep, setDeep] = useState(false);
  const [adding, setAdding] = useState<'new' | 'existing'>();
  const { data, fallback, fetchMore } = useLiveQuery(CategoryItemsDocument, { id: category.id, deep });
  const items = data?.category?.items;
  const close = (): void => setAdding(undefined);
  const actions = (
    <>
      <ActionButton icon="plus" label="New item" onClick={() => setAdding('new')} />
      <ActionButton icon="search" label="Add existing" onClick={() => setAdding('existing')} />
    </>
  );
  return (
    <Card title="Items" count={items?.totalCount} action={actions}>
      {hasChildren && (
        <label className="check">
          <input type="checkbox" checked={deep} onChange={(event) => setDeep(event.target.checked)} />
          With subcategories
        </label>
      )}
      {items ? (
        <RecordList
          rows={items.nodes.map((record) => ({
            record,
            note: record.key,
            // An item of a subcategory may have no link to this one.
            remove: deep
              ? undefined
              : { label: `Take out ${record.name}`, onClick: () => void categorize.remove(record, category) },
          }))}
          total={items.totalCount}
          loadMore={() => fetchMore({ after: items.pageInfo.endCursor })}
          empty="No items."
        />
      ) : (
        fallback
      )}
      {adding === 'new' && <AddItemDialog category={category} onClose={close} />}
      {adding === 'existing' && (
        <PickDialog
          title={`Add an item to “${category.name}”`}
          submitLabel="Add"
          type="Item"
          label="Item"
          onPick={(item) => categorize.add(item, category)}
          onClose={close}
        />
      )}
    </Card>
  );
}
