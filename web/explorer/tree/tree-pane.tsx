import { useMemo, useState, type ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { enterResults, SearchResults } from '../records/search-results';
import type { Finder } from '../records/use-search';
import { SearchBox } from '../ui/search-box';
import { RecordTree, type RecordTreeProps } from './record-tree';
import type { TreeRecord } from './tree-source';

/** Deeper than this, rows would be indented out of sight, so the tree starts from an ancestor. */
const levelsShown = 12;

interface Props extends Pick<RecordTreeProps, 'source' | 'selectedId' | 'onMove' | 'onKey'> {
  /** The page of the whole tree. */
  href: string;
  pathOf: (id: string) => string;
  /** Left out where the records cannot be searched. */
  finder?: Finder;
  /** From a root down to the selected record. */
  path: TreeRecord[] | undefined;
  tools?: ReactNode;
}

/** A search box above a tree, which reveals the selected record. */
export function TreePane({ href, pathOf, finder, path, tools, ...treeProps }: Props): ReactNode {
  const [, navigate] = useLocation();
  const [text, setText] = useState('');

  // In steps, so that walking down a deep tree does not rebuild it at each click.
  const skipped = path && path.length > levelsShown ? Math.floor((path.length - 7) / 6) * 6 : 0;
  const top = path?.[skipped - 1] ?? null;
  // Only another place is revealed anew: a rename or a refetch must not scroll the tree.
  const place = JSON.stringify(path?.map((step) => step.id));
  const reveal = useMemo(() => path && { topId: top?.id ?? null, path: path.slice(skipped) }, [place]);

  return (
    <>
      <div className="sidebar-tools">
        {finder && <SearchBox label={`Search ${finder.nouns[1]}`} onSearch={setText} onKeyDown={enterResults} />}
        {tools}
      </div>
      {finder && text && <SearchResults type={finder} text={text} selectedId={treeProps.selectedId} />}
      {top && (
        <p className="tree-scope">
          <span>
            Under <Link href={pathOf(top.id)}>{top.name}</Link>
          </span>
          <Link href={href}>Whole tree</Link>
        </p>
      )}
      <RecordTree
        {...treeProps}
        key={top?.id}
        top={top}
        reveal={reveal}
        searchText={text}
        onSelect={(id) => navigate(pathOf(id))}
      />
    </>
  );
}
