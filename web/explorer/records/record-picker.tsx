import { useId, useState, type ReactNode } from 'react';
import { formatNumber } from '../ui/format';
import { Highlight } from '../ui/highlight';
import { SearchBox } from '../ui/search-box';
import { finderOf, type Finder, type Hit, type Searchable } from './use-search';

interface Props {
  type: Searchable | Finder;
  label: string;
  excludeId?: string;
  /** Offered above the matches, whatever the search. */
  fixedChoice?: Hit;
  value: Hit | undefined;
  onChange: (hit: Hit) => void;
}

/** Chooses one record by searching for it. Radio buttons give it the keyboard behaviour that people know. */
export function RecordPicker({ type, label, excludeId, fixedChoice, value, onChange }: Props): ReactNode {
  const [text, setText] = useState('');
  const { hits, total, fallback } = finderOf(type).useSearch(text, 20);
  const group = useId();
  const choices = [...(fixedChoice ? [fixedChoice] : []), ...(hits ?? []).filter((hit) => hit.id !== excludeId)];
  // What will be submitted stays in sight after the search has moved on.
  if (value && !choices.some((choice) => choice.id === value.id)) choices.unshift(value);

  return (
    <fieldset className="picker">
      <legend>{label}</legend>
      <SearchBox label="Search by name" onSearch={setText} />
      <div className="choices">
        {choices.map((choice) => (
          <label key={choice.id}>
            <input type="radio" name={group} checked={choice.id === value?.id} onChange={() => onChange(choice)} />
            <span className="name">
              <Highlight text={choice.name} part={text} />
            </span>
            <span className="note">{choice.note}</span>
          </label>
        ))}
        {!hits && fallback}
        {hits?.length === 0 && <p className="muted">Nothing matches.</p>}
        {hits && total > hits.length && (
          <p className="muted">Type to search {formatNumber(total - hits.length)} more.</p>
        )}
      </div>
    </fieldset>
  );
}
