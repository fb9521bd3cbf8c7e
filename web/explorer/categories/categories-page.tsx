import { useApolloClient, useQuery, skipToken } from '@apollo/client/react';
import { useMemo, useState, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { CategoryPathDocument, MoveCategoryDocument, type MoveCategoryInput } from '../generated/operations';
import { RecordLink, recordPath } from '../records/record-link';
import { enterResults, SearchResults } from '../records/search-results';
import { SectionStart } from '../records/section-start';
import { ActionButton } from '../ui/action-button';
import { SearchBox } from '../ui/search-box';
import { SplitPage } from '../ui/split-page';
import { CategoryDetail } from './category-detail';
import { CategoryDialogs, type CategoryTask } from './category-dialogs';
import { CategoryTree } from './category-tree';

/** Deeper than this, rows would be indented out of sight, so the tree starts from an ancestor. */
const levelsShown = 12;

export function CategoriesPage({ id }: { id?: string }): ReactNode {
  const client = useApolloClient();
  const [, navigate] = useLocation();
  const [text, setText] = useState('');
  const [task, setTask] = useState<CategoryTask>();

  const { data, previousData } = useQuery(CategoryPathDocument, id ? { variables: { id } } : skipToken);
  const path = id ? (data ?? previousData)?.category?.path : undefined;
  // In steps, so that walking down a deep tree does not rebuild it at each click.
  const skipped = path && path.length > levelsShown ? Math.floor((path.length - 7) / 6) * 6 : 0;
  const top = path?.[skipped - 1];
  const topId = top?.id ?? null;
  // Only another place is revealed anew: a rename or a refetch must not scroll the tree.
  const place = path?.map((step) => step.id).join();
  const reveal = useMemo(() => path && { topId, path: path.slice(skipped) }, [place]);

  async function move(input: MoveCategoryInput): Promise<void> {
    await client
      .mutate({ mutation: MoveCategoryDocument, variables: { input } })
      .catch((error: unknown) => setTask({ kind: 'refusal', error }));
  }

  const sidebar = (
    <>
      <div className="sidebar-tools">
        <SearchBox label="Search categories" onSearch={setText} onKeyDown={enterResults} />
        <ActionButton icon="plus" label="New" onClick={() => setTask({ kind: 'add' })} />
      </div>
      {text && <SearchResults type="Category" text={text} selectedId={id} />}
      {top && (
        <p className="tree-scope">
          <span>
            Under <RecordLink record={top} />
          </span>
          <Link href="/categories">Whole tree</Link>
        </p>
      )}
      <CategoryTree
        key={topId}
        topId={topId}
        selectedId={id}
        reveal={reveal}
        searchText={text}
        onSelect={(selectedId) => navigate(recordPath('Category', selectedId))}
        onMove={move}
        onTask={setTask}
      />
    </>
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
