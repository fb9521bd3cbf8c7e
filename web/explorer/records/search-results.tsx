import type { KeyboardEvent, ReactNode } from 'react';
import { Link } from 'wouter';
import { plural } from '../ui/format';
import { Highlight } from '../ui/highlight';
import { MoreButton } from '../ui/more-button';
import { finderOf, type Finder, type Searchable } from './use-search';

interface Props {
  type: Searchable | Finder;
  text: string;
  selectedId: string | undefined;
  /** Added to each link, so that the same view stays open for the next record. */
  pathSuffix?: string;
}

/** For the search box above: Down goes to the first result, and Enter opens it. */
export function enterResults(event: KeyboardEvent<HTMLElement>): void {
  const first = event.currentTarget.closest('aside')?.querySelector<HTMLElement>('.results a');
  if (!first || !['ArrowDown', 'Enter'].includes(event.key)) return;
  event.preventDefault();
  first.focus();
  if (event.key === 'Enter') first.click();
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  if (!['ArrowDown', 'ArrowUp'].includes(event.key)) return;
  event.preventDefault();
  const row = (event.target as HTMLElement).closest('li');
  const next = event.key === 'ArrowDown' ? row?.nextElementSibling : row?.previousElementSibling;
  if (next) next.querySelector('a')?.focus();
  else if (event.key === 'ArrowUp') event.currentTarget.closest('aside')?.querySelector('input')?.focus();
}

export function SearchResults({ type, text, selectedId, pathSuffix = '' }: Props): ReactNode {
  const { nouns, pathOf, useSearch } = finderOf(type);
  const { hits, total, fallback, loadMore } = useSearch(text, 50);
  if (!hits) return <div className="results">{fallback}</div>;
  // The list is one stop for the Tab key; the arrow keys move within it.
  const tabStop = hits.find((hit) => hit.id === selectedId) ?? hits[0];
  return (
    <div className="results">
      <p className="results-count" role="status">
        {text ? plural(total, 'match', 'matches') : plural(total, ...nouns)}
      </p>
      <ul aria-label={text ? 'Matches' : `All ${nouns[1]}`} onKeyDown={moveFocus}>
        {hits.map((hit) => (
          <li key={hit.id}>
            <Link
              href={pathOf(hit.id) + pathSuffix}
              tabIndex={hit === tabStop ? 0 : -1}
              aria-current={hit.id === selectedId || undefined}
            >
              <span className="name">
                <Highlight text={hit.name} part={text} />
              </span>
              <span className="note">{hit.note}</span>
            </Link>
          </li>
        ))}
      </ul>
      {loadMore && <MoreButton load={loadMore} />}
    </div>
  );
}
