import { flextree, type FlextreeNode } from 'd3-flextree';
import {
  boundsOf,
  joinDrawings,
  lineThrough,
  shifted,
  type Drawing,
  type Line,
  type PersonCard,
  type Point,
  type Size,
} from './drawing';

/** A small drawing, such as a card, a couple or a stack, that the tree layout moves as one. Its corner is at 0, 0. */
export interface Block extends Drawing, Size {
  children: Block[];
  /** Where along its top the line from above arrives. Someone who married into a family has no such line. */
  inlet?: number;
  isInletDashed?: boolean;
  /** Where the line to its children starts. */
  outlet: Point;
}

export interface Gaps {
  /** Between two blocks side by side. */
  beside: number;
  /** Between a block and its children. */
  below: number;
  /** Between children and the line that joins them. */
  drop: number;
}

export const stackIndent = 12;

export function cardBlock(card: PersonCard, children: Block[] = []): Block {
  const { width, height } = card;
  return { cards: [card], lines: [], width, height, children, inlet: width / 2, outlet: { x: width / 2, y: height } };
}

/** Holds blocks side by side, for a line that comes from somewhere else. */
export function emptyBlock(children: Block[]): Block {
  return { cards: [], lines: [], width: 0, height: 0, children, inlet: 0, outlet: { x: 0, y: 0 } };
}

/** Turns a finished drawing into a block. `inlet` is given as the drawing has it. */
export function drawingBlock(drawing: Drawing, inlet: number): Block {
  const { x, y, width, height } = boundsOf(drawing);
  const outlet = { x: width / 2, y: height };
  return { ...shifted(drawing, -x, -y), width, height, children: [], inlet: inlet - x, outlet };
}

/** Childless blocks one under another along a line at their left, which takes far less width than a row. */
export function stackBlock(blocks: Block[], gap: number): Block {
  const spine = stackIndent / 2;
  let [top, middle] = [0, 0];
  const parts = blocks.map((block): Drawing => {
    middle = top + block.cards[0].height / 2;
    const { cards, lines } = shifted(block, stackIndent, top);
    top += block.height + gap;
    const tick = { ...lineThrough([spine, middle], [stackIndent, middle]), isDashed: block.isInletDashed };
    return { cards, lines: [...lines, tick] };
  });

  return drawingBlock(
    joinDrawings([...parts, { cards: [], lines: [lineThrough([spine, 0], [spine, middle])] }]),
    spine,
  );
}

const leftOf = (node: FlextreeNode<Block>): number => node.x - node.data.width / 2;

function linesToChildren(node: FlextreeNode<Block>, gaps: Gaps): Line[] {
  const children = (node.children ?? []).filter(({ data }) => data.inlet !== undefined);
  if (children.length === 0) return [];
  const start = { x: leftOf(node) + node.data.outlet.x, y: node.y + node.data.outlet.y };
  const bar = children[0].y - gaps.drop;
  const ends = children.map((child) => leftOf(child) + child.data.inlet!);
  return [
    lineThrough([start.x, start.y], [start.x, bar]),
    lineThrough([Math.min(start.x, ends[0]), bar], [Math.max(start.x, ends.at(-1)!), bar]),
    ...children.map(({ y, data }, index) => ({
      ...lineThrough([ends[index], bar], [ends[index], y]),
      isDashed: data.isInletDashed,
    })),
  ];
}

/** Draws a tree downwards, as tightly as its blocks allow and in their order. The middle of the root's top is 0, 0. */
export function treeLayout(root: Block, gaps: Gaps): Drawing {
  const layout = flextree<Block>({
    nodeSize: ({ data }) => [data.width, data.height + gaps.below],
    spacing: gaps.beside,
  });
  const parts: Drawing[] = [];
  // Depth first, so that the Tab key and a screen reader go through one branch at a time.
  layout(layout.hierarchy(root)).eachBefore((node) => {
    parts.push(shifted(node.data, leftOf(node), node.y), { cards: [], lines: linesToChildren(node, gaps) });
  });
  return joinDrawings(parts);
}
