import { useState, type ReactNode } from 'react';
import { enterResults, SearchResults } from '../records/search-results';
import { SectionStart } from '../records/section-start';
import { ActionButton } from '../ui/action-button';
import { SearchBox } from '../ui/search-box';
import { SplitPage } from '../ui/split-page';
import { ItemDetail } from './item-detail';
import { AddItemDialog } from './item-edits';

export function ItemsPage({ id }: { id?: string }): ReactNode {
  const [text, setText] = useState('');
  const [isAdding, setAdding] = useState(false);
  const sidebar = (
    <>
      <div className="sidebar-tools">
        <SearchBox label="Search items" onSearch={setText} onKeyDown={enterResults} />
        <ActionButton icon="plus" label="New" onClick={() => setAdding(true)} />
      </div>
      <SearchResults type="Item" text={text} selectedId={id} />
    </>
  );
  return (
    <>
      <SplitPage title="Items" href="/items" sidebar={sidebar} recordId={id}>
        {id ? <ItemDetail id={id} /> : <SectionStart type="Item" />}
      </SplitPage>
      {isAdding && <AddItemDialog onClose={() => setAdding(false)} />}
    </>
  );
}
