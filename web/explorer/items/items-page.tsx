import { useState, type ReactNode } from 'react';
import { ItemDocument } from '../generated/operations';
import { AttributesCard } from '../records/attributes-card';
import { HistoryCard } from '../records/history-card';
import { MissingRecord } from '../records/missing-record';
import { RecordHeader } from '../records/record-header';
import { RecordList } from '../records/record-list';
import { enterResults, SearchResults } from '../records/search-results';
import { SectionStart } from '../records/section-start';
import { Card } from '../ui/card';
import { SearchBox } from '../ui/search-box';
import { SplitPage } from '../ui/split-page';
import { useLiveQuery } from '../ui/use-live-query';

export function ItemsPage({ id }: { id?: string }): ReactNode {
  const [text, setText] = useState('');
  const sidebar = (
    <>
      <div className="sidebar-tools">
        <SearchBox label="Search items" onSearch={setText} onKeyDown={enterResults} />
      </div>
      <SearchResults type="Item" text={text} selectedId={id} />
    </>
  );
  return (
    <SplitPage title="Items" href="/items" sidebar={sidebar} recordId={id}>
      {id ? <ItemDetail id={id} /> : <SectionStart type="Item" />}
    </SplitPage>
  );
}

function ItemDetail({ id }: { id: string }): ReactNode {
  const { data, fallback } = useLiveQuery(ItemDocument, { id });
  if (!data) return fallback;
  if (!data.item) return <MissingRecord noun="item" />;
  const { name, categories, series } = data.item;
  const parts = series.nodes.map((record, index) => ({
    record,
    note: `Part ${index + 1}${record.id === id ? ' · this item' : ''}`,
  }));
  return (
    <>
      <RecordHeader title={name} record={data.item} query={ItemDocument} />
      <div className="columns">
        <div>
          <Card title="Categories" count={categories.totalCount}>
            <RecordList
              rows={categories.nodes.map((record) => ({ record }))}
              total={categories.totalCount}
              empty="In no category."
            />
          </Card>
          <Card title="Series">
            <RecordList rows={parts.length > 1 ? parts : []} total={series.totalCount} empty="Not part of a series." />
          </Card>
        </div>
        <div>
          <AttributesCard record={data.item} />
          <HistoryCard id={id} />
        </div>
      </div>
    </>
  );
}
