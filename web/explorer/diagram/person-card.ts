import type { PersonCard } from './drawing';

/** A saved drawing has no style sheet, so the type is set here, where it is also measured. */
export const fontFamily = 'system-ui, "Segoe UI", Roboto, Helvetica, Arial, sans-serif';
export const nameType = { size: 12, weight: 500, rowHeight: 14 };
export const noteType = { size: 11, weight: 400, rowHeight: 13 };
export const cardPadding = 7;

const ruler = document.createElement('canvas').getContext('2d')!;

export function textWidth(text: string, { size, weight }: typeof nameType): number {
  const font = `${weight} ${size}px ${fontFamily}`;
  if (ruler.font !== font) ruler.font = font;
  return ruler.measureText(text.trimEnd()).width;
}

/** SVG neither wraps nor shortens text. Parts share a row while they fit, and a row that is too long ends in "…". */
function rowsOf(parts: string[], glue: string, type: typeof nameType, width: number, maxRows: number): string[] {
  const rows: string[] = [];
  for (const part of parts) {
    const joined = `${rows.at(-1)}${glue}${part}`;
    if (rows.length === maxRows || (rows.length > 0 && textWidth(joined, type) <= width))
      rows[rows.length - 1] = joined;
    else rows.push(part);
  }
  return rows.map((row) => {
    if (textWidth(row, type) <= width) return row;
    const letters = [...row].slice(0, 80);
    while (letters.length > 1 && textWidth(`${letters.join('')}…`, type) > width) letters.pop();
    return `${letters.join('').trimEnd()}…`;
  });
}

export function textHeight({ nameRows, noteRows }: Pick<PersonCard, 'nameRows' | 'noteRows'>): number {
  return nameRows.length * nameType.rowHeight + noteRows.length * noteType.rowHeight;
}

/** A card that is as high as its text. Each list in `notes` starts a row, and its parts share rows where they fit. */
export function personCard({ id, name }: { id: string; name: string }, notes: string[][], width: number): PersonCard {
  const room = width - 2 * cardPadding;
  const groups = notes.map((parts) => parts.filter(Boolean)).filter((parts) => parts.length > 0);
  // A word that is wider than the card may break anywhere.
  const pieces = name.split(/(?<=[\s_-])/).flatMap((word) => (textWidth(word, nameType) > room ? [...word] : word));
  const rows = {
    nameRows: rowsOf(pieces, '', nameType, room, 3),
    noteRows: groups.flatMap((parts) => rowsOf(parts, ' · ', noteType, room, Infinity)),
  };
  const tooltip = [name, ...groups.map((parts) => parts.join(' · '))].join(', ');
  return { key: id, id, name, tooltip, ...rows, x: 0, y: 0, width, height: textHeight(rows) + 6 };
}

/** A width in which nearly all cards need no more rows. One long name should not widen a hundred cards. */
export function commonWidth(texts: { name: string; notes: string[] }[], least: number, most: number): number {
  const needs = texts.map(({ name, notes }) =>
    Math.max(textWidth(name, nameType), ...notes.map((note) => textWidth(note, noteType))),
  );
  const need = needs.sort((a, b) => a - b)[Math.floor(needs.length * 0.98)];
  return Math.min(Math.max(Math.ceil(need) + 2 * cardPadding, least), most);
}

/** Gives cards one height, so that each generation stands in a row. */
export function commonHeight(cards: PersonCard[]): number {
  return cards.reduce((most, card) => Math.max(most, card.height), 30) + 6;
}
