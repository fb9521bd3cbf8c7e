import type { ReactNode } from 'react';

interface Props {
  label: string;
  /** `undefined` stands for all. */
  value: number | undefined;
  onChange: (value: string) => void;
}

const counts = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 20];

/** How many levels or generations to draw. It reports "all" or a number. */
export function CountSelect({ label, value, onChange }: Props): ReactNode {
  const choices = [...new Set([...counts, value ?? 1])].sort((a, b) => a - b);
  return (
    <label>
      {label}
      <select value={value ?? 'all'} onChange={(event) => onChange(event.target.value)}>
        {choices.map((count) => (
          <option key={count}>{count}</option>
        ))}
        <option value="all">All</option>
      </select>
    </label>
  );
}
