import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { box, margin, type Drawing, type Graph, type GraphLink, type Line, type Point } from './graph';

/** The forces treat boxes as circles. Boxes are wide, so the result is stretched sideways. */
const stretch = 2.3;

/** Where the line from the middle of a box towards a point leaves the box. */
function edgeOfBox(middle: Point, towards: Point): Point {
  const [dx, dy] = [towards.x - middle.x, towards.y - middle.y];
  const share = Math.min((box.width / 2 + 3) / Math.abs(dx), (box.height / 2 + 3) / Math.abs(dy), 1);
  return { x: middle.x + dx * share, y: middle.y + dy * share };
}

/** Links between the same two people bow apart. */
function drawLinks(links: GraphLink[], places: Map<string, Point>): Line[] {
  const pairs = new Map<string, GraphLink[]>();
  for (const link of links) {
    const pair = [link.from, link.to].sort().join(' ');
    const group = pairs.get(pair) ?? [];
    // Repeats of one type, such as sales, share a line.
    if (!group.some(({ from, label }) => from === link.from && label === link.label)) pairs.set(pair, [...group, link]);
  }
  return [...pairs.values()].flatMap((group) =>
    group.map(({ id, from, to, label = '', hasArrow }, index) => {
      const [a, b] = [places.get(from)!, places.get(to)!];
      const bow = ((index - (group.length - 1) / 2) * 90 * (from < to ? 1 : -1)) / Math.hypot(b.x - a.x, b.y - a.y);
      const control = { x: (a.x + b.x) / 2 + (a.y - b.y) * bow, y: (a.y + b.y) / 2 + (b.x - a.x) * bow };
      const [start, end] = [edgeOfBox(a, control), edgeOfBox(b, control)];
      const middle = { x: (start.x + 2 * control.x + end.x) / 4, y: (start.y + 2 * control.y + end.y) / 4 };
      return {
        id,
        hasArrow,
        path: `M${start.x},${start.y} Q${control.x},${control.y} ${end.x},${end.y}`,
        label: { text: label, ...middle },
      };
    }),
  );
}

export function networkLayout({ people, links }: Graph): Drawing {
  const nodes: { id: string; x?: number; y?: number }[] = people.map(({ id }) => ({ id }));
  const springs = forceLink<(typeof nodes)[number], { source: string; target: string }>(
    links.map(({ from, to }) => ({ source: from, target: to })),
  );
  forceSimulation(nodes)
    .force('links', springs.id(({ id }) => id).distance(125))
    .force('spread', forceManyBody().strength(-450))
    .force('collide', forceCollide(48).iterations(2))
    .force('x', forceX().strength(0.04))
    .force('y', forceY().strength(0.04))
    .stop()
    .tick(300);

  const points = nodes.map(({ id, x = 0, y = 0 }) => ({ id, x: x * stretch, y }));
  const left = Math.min(...points.map(({ x }) => x)) - box.width / 2 - margin;
  const top = Math.min(...points.map(({ y }) => y)) - box.height / 2 - margin;
  const places = new Map(points.map(({ id, x, y }) => [id, { x: x - left, y: y - top }]));
  return {
    width: Math.max(...points.map(({ x }) => x)) - left + box.width / 2 + margin,
    height: Math.max(...points.map(({ y }) => y)) - top + box.height / 2 + margin,
    places,
    lines: drawLinks(links, places),
    joints: [],
  };
}
