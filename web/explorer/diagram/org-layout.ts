import { boundsOf, joinDrawings, lineThrough, screenFit, shifted, type Drawing, type PersonCard } from './drawing';
import {
  cardBlock,
  drawingBlock,
  emptyBlock,
  stackBlock,
  stackIndent,
  treeLayout,
  type Block,
  type Gaps,
} from './tree-layout';

export interface Team {
  card: PersonCard;
  reports: Team[];
}

const gaps: Gaps = { beside: 10, below: 18, drop: 9 };
const stackGap = 3;
/** Trees that no line joins stand further apart. */
const treeGap = 40;

/** Those without reports stand in stacks. A long list becomes several, which keeps it about as wide as it is high. */
function stacksOf(cards: PersonCard[]): Block[] {
  const count = Math.ceil(cards.length / Math.max(10, Math.sqrt(3 * cards.length)));
  const size = Math.ceil(cards.length / count);
  return Array.from({ length: count }, (_, index) => cards.slice(index * size, (index + 1) * size))
    .filter((part) => part.length > 0)
    .map((part) =>
      stackBlock(
        part.map((card) => cardBlock(card)),
        stackGap,
      ),
    );
}

function spanOf({ width, children }: Block): number {
  return Math.max(
    width,
    children.reduce((sum, child) => sum + spanOf(child) + gaps.beside, -gaps.beside),
  );
}

/** Breaks a row of blocks into rows no wider than `maxWidth`, as text is broken into lines. */
function breakRow(blocks: Block[], maxWidth: number): Block[][] {
  const rows: Block[][] = [];
  let room = -1;
  for (const block of blocks) {
    const span = spanOf(block);
    if (span > room) {
      rows.push([]);
      room = maxWidth;
    }
    rows.at(-1)!.push(block);
    room -= span + gaps.beside;
  }
  return rows;
}

/** Rows one under another. With a `head`, a line down their left side joins them all to it. */
function drawRows(rows: Block[][], head?: PersonCard): Drawing {
  const beside = head ? gaps.beside : treeGap;
  let top = head ? head.height + gaps.below : 0;
  const bars: { y: number; end: number }[] = [];
  const parts = rows.map((row) => {
    const children = head ? row : row.map((block) => ({ ...block, inlet: undefined }));
    // The row's own line starts level with its bar, so it leaves no stub above it.
    const drawing = treeLayout(
      { ...emptyBlock(children), outlet: { x: 0, y: gaps.below - gaps.drop } },
      { ...gaps, beside },
    );
    const { x, y, height } = boundsOf(drawing);
    const rowTop = top - gaps.drop;
    bars.push({ y: rowTop, end: -x });
    top += height + beside;
    return shifted(drawing, -x, rowTop - y);
  });
  const body = joinDrawings(parts);
  if (!head) return body;
  const [middle, trunk] = [boundsOf(body).width / 2, -gaps.beside];
  const lines = [
    lineThrough([middle, head.height], [middle, bars[0].y], [trunk, bars[0].y], [trunk, bars.at(-1)!.y]),
    ...bars.map(({ y, end }) => lineThrough([trunk, y], [end, y])),
  ];
  return joinDrawings([{ cards: [{ ...head, x: middle - head.width / 2 }], lines }, body]);
}

function teamBlock({ card, reports }: Team, maxWidth: number): Block {
  const managers = reports.filter((report) => report.reports.length > 0).map((team) => teamBlock(team, maxWidth));
  const others = reports.filter((report) => report.reports.length === 0).map((report) => report.card);
  const stacks = others.length === 1 && managers.length > 0 ? [cardBlock(others[0])] : stacksOf(others);
  if (managers.length === 0 && stacks.length === 1) {
    const spine = stackIndent / 2;
    const head = { ...card, width: card.width + stackIndent };
    const stack = shifted(stacks[0], spine, card.height + stackGap);
    const stem = lineThrough([spine, card.height], [spine, card.height + stackGap]);
    return drawingBlock(joinDrawings([{ cards: [head], lines: [stem] }, stack]), head.width / 2);
  }
  const rows = breakRow([...managers, ...stacks], maxWidth);
  if (rows.length <= 1) return cardBlock(card, rows[0]);
  const drawing = drawRows(rows, card);
  return drawingBlock(drawing, drawing.cards[0].x + card.width / 2);
}

/** Tries ever narrower rows, and takes the drawing that can be shown largest. Of equals, the plainest wins. */
export function orgLayout(tops: Team[]): Drawing {
  const blocksAt = (maxWidth: number): Block[] => tops.map((team) => teamBlock(team, maxWidth));
  const draw = (maxWidth: number): Drawing => drawRows(breakRow(blocksAt(maxWidth), maxWidth));
  let best = draw(Number.MAX_SAFE_INTEGER);
  for (let maxWidth = boundsOf(best).width * 0.93; maxWidth > 900; maxWidth *= 0.93) {
    const drawing = draw(maxWidth);
    if (screenFit(drawing) > screenFit(best)) best = drawing;
    const { width, height } = boundsOf(drawing);
    if (height > width) break;
  }
  return best;
}
