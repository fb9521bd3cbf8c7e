import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { OrgChart } from '../diagram/org-chart';
import { chartPath, everyoneId, useChartOptions } from '../diagram/use-chart-options';
import { enterResults, SearchResults } from '../records/search-results';
import { SectionStart } from '../records/section-start';
import { ActionButton } from '../ui/action-button';
import { Icon } from '../ui/icon';
import { SearchBox } from '../ui/search-box';
import { SplitPage } from '../ui/split-page';
import { PersonDetail } from './person-detail';
import { AddPersonDialog } from './person-dialogs';

export function PeoplePage({ id, view }: { id?: string; view?: string }): ReactNode {
  const isWide = useChartOptions(id ?? '', view ?? '').get('wide') !== undefined;
  if (id === everyoneId) {
    return (
      <main className="chart-page everyone">
        <title>Org chart · Stemma</title>
        <h1>Org chart</h1>
        <OrgChart id={everyoneId} name="everyone" />
      </main>
    );
  }
  if (id && isWide) {
    return (
      <main className="chart-page" key={id}>
        <PersonDetail id={id} view={view} isWide />
      </main>
    );
  }
  return <PeopleBrowser id={id} view={view} />;
}

function PeopleBrowser({ id, view }: { id?: string; view?: string }): ReactNode {
  const [text, setText] = useState('');
  const [isAdding, setAdding] = useState(false);
  const sidebar = (
    <>
      <div className="sidebar-tools">
        <SearchBox label="Search people" onSearch={setText} onKeyDown={enterResults} />
        <ActionButton icon="plus" label="New" onClick={() => setAdding(true)} />
      </div>
      <Link className="button everyone-link" href={chartPath(everyoneId, 'org')}>
        <Icon name="tree" />
        Org chart of everyone
      </Link>
      <SearchResults type="Person" text={text} selectedId={id} pathSuffix={view ? `/${view}` : ''} />
    </>
  );
  return (
    <>
      <SplitPage title="People" href="/people" sidebar={sidebar} recordId={id}>
        {id ? <PersonDetail id={id} view={view} isWide={false} /> : <SectionStart type="Person" />}
      </SplitPage>
      {isAdding && <AddPersonDialog onClose={() => setAdding(false)} />}
    </>
  );
}
