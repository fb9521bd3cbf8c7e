import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { Icon } from './icon';

interface Props {
  label: string;
  /** Called with the trimmed text once typing pauses. It must keep its identity between renders. */
  onSearch: (text: string) => void;
  onKeyDown?: (event: KeyboardEvent<HTMLInputElement>) => void;
}

export function SearchBox({ label, onSearch, onKeyDown }: Props): ReactNode {
  const [text, setText] = useState('');
  useEffect(() => {
    const timer = setTimeout(() => onSearch(text.trim()), text ? 200 : 0);
    return () => clearTimeout(timer);
  }, [text, onSearch]);
  return (
    <div className="search-box">
      <Icon name="search" />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        autoComplete="off"
        value={text}
        onChange={(event) => setText(event.target.value)}
        onKeyDown={onKeyDown}
      />
    </div>
  );
}
