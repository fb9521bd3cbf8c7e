import { useState, type ReactNode } from 'react';
import { useEdit } from '../edits/use-edit';
import { DeleteItemDocument, ItemDocument, MoveItemDocument } from '../generated/operations';
import { AttributesCard } from '../records/attributes-card';
import { HistoryCard } from '../records/history-card';
import { MissingRecord } from '../records/missing-record';
import { RenameDialog } from '../records/name-dialogs';
import { PickDialog } from '../records/pick-dialog';
import { RecordHeader } from '../records/record-header';
import { RecordList } from '../records/record-list';
import type { Hit } from '../records/use-search';
import { ActionButton } from '../ui/action-button';
import { Card } from '../ui/card';
import { useLiveQuery } from '../ui/use-live-query';
import { useCategorize } from './item-edits';

const alone: Hit = { id: '', name: 'No other item', note: 'Leaves its series' };

export function ItemDetail({ id }: { id: string }): ReactNode {
  const edit = useEdit();
  const categorize = useCategorize();
  const [task, setTask] = useState<'rename' | 'categorize' | 'place'>();
  const { data, fallback, fetchMore } = useLiveQuery(ItemDocument, { id });
  if (!data) return fallback;
  const { item } = data;
  if (!item) return <MissingRecord noun="item" />;
  const { name, categories, series } = item;
  const close = (): void => setTask(undefined);

  const remove = (): unknown =>
    edit({
      mutation: DeleteItemDocument,
      variables: { id },
      message: `Deleted “${name}”`,
      goTo: () => '/items',
      failure: 'The item was not deleted',
    });
  const place = (previous: Hit): Promise<unknown> =>
    edit({
      mutation: MoveItemDocument,
      variables: { input: { item: { id }, previous: previous === alone ? null : { id: previous.id } } },
      message: previous === alone ? `Took “${name}” out of its series` : `Put “${name}” after “${previous.name}”`,
    });
  const parts = series.nodes.map((record, index) => ({
    record,
    note: `Part ${index + 1}${record.id === id ? ' · this item' : ''}`,
  }));

  return (
    <>
      <RecordHeader title={name} record={item} query={ItemDocument}>
        <ActionButton icon="edit" label="Rename" onClick={() => setTask('rename')} />
        <ActionButton icon="trash" label="Delete" onClick={remove} />
      </RecordHeader>
      <div className="columns">
        <div>
          <Card
            title="Categories"
            count={categories.totalCount}
            action={<ActionButton icon="plus" label="Add category" onClick={() => setTask('categorize')} />}
          >
            <RecordList
              rows={categories.nodes.map((record) => ({
                record,
                remove: { label: `Take out of ${record.name}`, onClick: () => void categorize.remove(item, record) },
              }))}
              total={categories.totalCount}
              loadMore={() => fetchMore({ categoriesAfter: categories.pageInfo.endCursor })}
              empty="In no category."
            />
          </Card>
          <Card title="Series" action={<ActionButton icon="move" label="Place" onClick={() => setTask('place')} />}>
            <RecordList
              rows={parts.length > 1 ? parts : []}
              total={series.totalCount}
              loadMore={() => fetchMore({ seriesAfter: series.pageInfo.endCursor })}
              empty="Not part of a series."
            />
          </Card>
        </div>
        <div>
          <AttributesCard record={item} />
          <HistoryCard id={id} />
        </div>
      </div>
      {task === 'rename' && <RenameDialog record={item} onClose={close} />}
      {task === 'categorize' && (
        <PickDialog
          title={`Put “${name}” in a category`}
          submitLabel="Add"
          type="Category"
          label="Category"
          onPick={(category) => categorize.add(item, category)}
          onClose={close}
        />
      )}
      {task === 'place' && (
        <PickDialog
          title={`Place “${name}” in a series`}
          submitLabel="Place"
          type="Item"
          label="It comes after"
          excludeId={id}
          fixedChoice={alone}
          onPick={place}
          onClose={close}
        />
      )}
    </>
  );
}
