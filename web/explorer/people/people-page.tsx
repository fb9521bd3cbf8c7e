import { useState, type ReactNode } from 'react';
import { enterResults, SearchResults } from '../records/search-results';
import { SectionStart } from '../records/section-start';
import { ActionButton } from '../ui/action-button';
import { SearchBox } from '../ui/search-box';
import { SplitPage } from '../ui/split-page';
import { PersonDetail } from './person-detail';
import { AddPersonDialog } from './person-dialogs';

export function PeoplePage({ id, view, otherId }: { id?: string; view?: string; otherId?: string }): ReactNode {
  const [text, setText] = useState('');
  const [isAdding, setAdding] = useState(false);
  const sidebar = (
    <>
      <div className="sidebar-tools">
        <SearchBox label="Search people" onSearch={setText} onKeyDown={enterResults} />
        <ActionButton icon="plus" label="New" onClick={() => setAdding(true)} />
      </div>
      <SearchResults type="Person" text={text} selectedId={id} pathSuffix={view ? `/${view}` : ''} />
    </>
  );
  return (
    <>
      <SplitPage title="People" href="/people" sidebar={sidebar} recordId={id}>
        {id ? <PersonDetail id={id} view={view} otherId={otherId} /> : <SectionStart type="Person" />}
      </SplitPage>
      {isAdding && <AddPersonDialog onClose={() => setAdding(false)} />}
    </>
  );
}
