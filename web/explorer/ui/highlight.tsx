import type { ReactNode } from 'react';

/** Marks each word of a search where it stands in the text. */
export function Highlight({ text, part }: { text: string; part: string }): ReactNode {
  const words = part.split(/\s+/).filter(Boolean);
  if (words.length === 0) return text;
  const anyWord = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|');
  const pieces = text.split(new RegExp(`((?:${anyWord})(?:\\s+(?:${anyWord}))*)`, 'iu'));
  return pieces.map((piece, index) => (index % 2 === 1 ? <mark key={index}>{piece}</mark> : piece));
}
