import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useCanWrite } from '../app/access';
import { useHasFiles } from '../app/contents';
import { EmptyState } from '../ui/states';
import { useSearch, type Searchable } from './use-search';

const texts = {
  Category: {
    choose: 'Choose a category',
    hint: 'Open the tree or search it to see a category’s items, attributes and history.',
    empty: {
      title: 'No categories yet',
      sources: 'a list of paths such as “Books > Fiction”, or a CSV or JSON file',
      command: 'stemma import categories FILE',
    },
  },
  Person: {
    choose: 'Choose a person',
    hint: 'See anyone’s family tree, org chart and connections, or the path between two people.',
    empty: {
      title: 'No people yet',
      sources: 'a GEDCOM family tree or a CSV file of staff',
      command: 'stemma import people FILE',
    },
  },
  Item: {
    choose: 'Choose an item',
    hint: 'Items are what gets categorised: products, books, documents.',
    empty: {
      title: 'No items yet',
      sources: 'a CSV file of products, books or documents',
      command: 'stemma import items FILE',
    },
  },
};

/** What stands in place of a record until one is chosen. */
export function SectionStart({ type }: { type: Searchable }): ReactNode {
  const { hits, fallback } = useSearch(type, '', 1);
  const [canWrite, hasFiles] = [useCanWrite(), useHasFiles()];
  const { choose, hint, empty } = texts[type];
  if (!hits) return fallback;
  if (hits.length === 0) {
    return (
      <div className="import-help">
        <EmptyState title={empty.title}>
          <p>Import {empty.sources}. This page fills in as soon as the import is done.</p>
          {canWrite && hasFiles && (
            <Link href="/files" className="button primary">
              Drop a file here, or choose one
            </Link>
          )}
          <pre className="command">{empty.command}</pre>
        </EmptyState>
      </div>
    );
  }
  return (
    <EmptyState title={choose}>
      <p>{hint}</p>
    </EmptyState>
  );
}
