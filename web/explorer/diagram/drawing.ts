export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** One box in a drawing. Its point is its top left corner. A person who is in a drawing twice has two. */
export interface PersonCard extends Point, Size {
  /** Unique in a drawing, which the person's `id` need not be. */
  key: string;
  id: string;
  name: string;
  /** The whole text, of which `nameRows` and `noteRows` hold as much as fits. */
  tooltip: string;
  nameRows: string[];
  noteRows: string[];
  /** `chosen` is for the person whom the drawing is about. */
  tone?: 'chosen' | 'manager' | 'partner';
  /** How many of the person's links are not drawn yet. */
  hiddenCount?: number;
}

export interface Line {
  /** Corners, or for a curve its start, control point and end. */
  points: Point[];
  isCurve?: boolean;
  isDashed?: boolean;
  isCouple?: boolean;
  hasArrow?: boolean;
  label?: Point & { text: string; path?: string };
}

export interface Drawing {
  cards: PersonCard[];
  lines: Line[];
}

export function middleOf({ x, y, width, height }: Point & Size): Point {
  return { x: x + width / 2, y: y + height / 2 };
}

export function joinDrawings(drawings: Drawing[]): Drawing {
  return { cards: drawings.flatMap(({ cards }) => cards), lines: drawings.flatMap(({ lines }) => lines) };
}

export function boundsOf({ cards, lines }: Drawing, margin = 0): Point & Size {
  const points = [
    ...cards.flatMap((card) => [card, { x: card.x + card.width, y: card.y + card.height }]),
    ...lines.flatMap((line) => line.points),
  ];
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y } of points) {
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  }
  return { x: left - margin, y: top - margin, width: right - left + 2 * margin, height: bottom - top + 2 * margin };
}

/** Shifts, mirrors or turns a drawing. A card takes the place between its two moved corners. */
export function moved({ cards, lines }: Drawing, move: (point: Point) => Point): Drawing {
  return {
    cards: cards.map((card) => {
      const [a, b] = [move(card), move({ x: card.x + card.width, y: card.y + card.height })];
      const size = { width: Math.abs(a.x - b.x), height: Math.abs(a.y - b.y) };
      return { ...card, ...size, x: Math.min(a.x, b.x), y: Math.min(a.y, b.y) };
    }),
    lines: lines.map((line) => ({
      ...line,
      points: line.points.map(move),
      label: line.label && { ...line.label, ...move(line.label) },
    })),
  };
}

export function shifted(drawing: Drawing, dx: number, dy: number): Drawing {
  return moved(drawing, ({ x, y }) => ({ x: x + dx, y: y + dy }));
}

export function lineThrough(...corners: [number, number][]): Line {
  return { points: corners.map(([x, y]) => ({ x, y })) };
}

/** A line between the edges of two cards, with a place for a label. `bow` bends it to one side by so many pixels. */
export function lineBetween(from: PersonCard, to: PersonCard, bow = 0): Line & { middle: Point } {
  const [a, b] = [middleOf(from), middleOf(to)];
  const bend = (2 * bow) / Math.hypot(b.x - a.x, b.y - a.y);
  const control = { x: (a.x + b.x) / 2 + (a.y - b.y) * bend, y: (a.y + b.y) / 2 + (b.x - a.x) * bend };
  const [start, end] = [from, to].map((card) => {
    const { x, y } = middleOf(card);
    const [dx, dy] = [control.x - x, control.y - y];
    const share = Math.min((card.width / 2 + 2) / Math.abs(dx), (card.height / 2 + 2) / Math.abs(dy), 1);
    return { x: x + dx * share, y: y + dy * share };
  });
  const middle = { x: (start.x + 2 * control.x + end.x) / 4, y: (start.y + 2 * control.y + end.y) / 4 };
  return { points: [start, control, end], isCurve: true, middle };
}

/** The zoom at which a drawing just fills a screen of the usual proportions. Only its comparison with another counts. */
export function screenFit(drawing: Drawing): number {
  const { width, height } = boundsOf(drawing);
  return Math.min(1360 / width, 720 / height, 1);
}
