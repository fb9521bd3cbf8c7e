import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { box, margin, type Drawing, type Diagram, type DiagramLink, type Line, type Point } from './diagram';

/** The forces treat boxes as circles. Boxes are wide, so the result is stretched sideways. */
const stretch = 2.2;
const boxRadius = 46;
const linkLength = 125;

/** Where the line from the middle of a box towards a point leaves the box. */
function edgeOfBox(middle: Point, towards: Point): Point {
  const [dx, dy] = [towards.x - middle.x, towards.y - middle.y];
  const share = Math.min((box.width / 2 + 3) / Math.abs(dx), (box.height / 2 + 3) / Math.abs(dy), 1);
  return { x: middle.x + dx * share, y: middle.y + dy * share };
}

/** Links between the same two people bow apart. */
function drawLinks(links: DiagramLink[], places: Map<string, Point>): Line[] {
  const pairs = new Map<string, DiagramLink[]>();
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

/** Rings around the first person, each branch in a wedge of its own. From elsewhere the forces can end in a tangle. */
function startingPlaces({ people, links }: Diagram): (Point & { id: string })[] {
  const places = [{ id: people[0].id, x: 0, y: 0, ring: 0, angle: 0, wedge: 2 * Math.PI }];
  const placed = new Set([people[0].id]);
  for (const { id, ring, angle, wedge } of places) {
    const ends = links.flatMap(({ from, to }) => (from === id ? [to] : to === id ? [from] : []));
    const next = [...new Set(ends)].filter((other) => !placed.has(other));
    for (const [index, other] of next.entries()) {
      const share = wedge / next.length;
      const turn = angle - wedge / 2 + share * (index + 0.5);
      const radius = (ring + 1) * linkLength;
      placed.add(other);
      places.push({
        id: other,
        x: radius * Math.cos(turn),
        y: radius * Math.sin(turn),
        ring: ring + 1,
        angle: turn,
        wedge: share,
      });
    }
  }
  // Someone who was expanded may since have lost the link that led to them.
  return [...places, ...people.filter(({ id }) => !placed.has(id)).map(({ id }) => ({ id, x: NaN, y: NaN }))];
}

export function networkLayout({ people, links }: Diagram): Drawing {
  const nodes = startingPlaces({ people, links });
  // A hub's links are long enough for its neighbours to stand in one ring, so that no line runs under a box.
  const degree = (id: string): number => links.filter(({ from, to }) => from === id || to === id).length;
  const lengths = links.map(({ from, to }) =>
    Math.max(linkLength, (Math.max(degree(from), degree(to)) * boxRadius) / 3),
  );
  const springs = forceLink<(typeof nodes)[number], { source: string; target: string }>(
    links.map(({ from, to }) => ({ source: from, target: to })),
  );
  forceSimulation(nodes)
    .force(
      'links',
      springs.id(({ id }) => id).distance((_link, index) => lengths[index]),
    )
    .force('spread', forceManyBody().strength(-600))
    .force('collide', forceCollide(boxRadius).iterations(2))
    .force('x', forceX().strength(0.04))
    .force('y', forceY().strength(0.04))
    .stop()
    .tick(300);

  const points = nodes.map(({ id, x, y }) => ({ id, x: x * stretch, y }));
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
