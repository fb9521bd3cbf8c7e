import type { ReactNode } from 'react';

export function Highlight({ text, part }: { text: string; part: string }): ReactNode {
  const match = part ? new RegExp(part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'iu').exec(text) : null;
  if (!match) return text;
  return (
    <>
      {text.slice(0, match.index)}
      <mark>{match[0]}</mark>
      {text.slice(match.index + match[0].length)}
    </>
  );
}
