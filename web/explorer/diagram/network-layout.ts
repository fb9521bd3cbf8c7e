import { forceCollide, forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { lineBetween, type Drawing, type Line, type PersonCard, type Point } from './drawing';

export interface NetworkLink {
  from: string;
  to: string;
  hasArrow: boolean;
  label?: { text: string; path: string };
}

/** The forces treat cards as circles. Cards are wide, so the result is stretched sideways. */
const stretch = 1.8;
const boxRadius = 48;
const linkLength = 110;

/** Whether a curve passes under the card, where it would seem to end. */
function crosses({ points: [start, control, end] }: Line, { x, y, width, height }: PersonCard): boolean {
  for (let t = 0.05; t < 1; t += 0.05) {
    const along = (axis: 'x' | 'y'): number =>
      (1 - t) ** 2 * start[axis] + 2 * t * (1 - t) * control[axis] + t ** 2 * end[axis];
    if (Math.abs(along('x') - x - width / 2) < width / 2 + 6 && Math.abs(along('y') - y - height / 2) < height / 2 + 6)
      return true;
  }
  return false;
}

/** Links between the same two people bow apart, and any link bows around the cards in its way if it can. */
function drawLinks(links: NetworkLink[], cards: PersonCard[]): Line[] {
  const byId = new Map(cards.map((card) => [card.id, card]));
  const pairs = new Map<string, NetworkLink[]>();
  for (const link of links) {
    const pair = [link.from, link.to].sort().join(' ');
    const group = pairs.get(pair) ?? [];
    // Repeats of one type, such as sales, share a line.
    const isRepeat = group.some(({ from, label }) => from === link.from && label?.text === link.label?.text);
    if (!isRepeat) pairs.set(pair, [...group, link]);
  }
  return [...pairs.values()].flatMap((group) =>
    group.map(({ from, to, label, hasArrow }, index) => {
      const bow = (index - (group.length - 1) / 2) * 45 * (from < to ? 1 : -1);
      const detours = group.length > 1 ? [0] : [0, 20, -20, 40, -40, 65, -65];
      const tries = detours.map((detour) => lineBetween(byId.get(from)!, byId.get(to)!, bow + detour));
      const line =
        tries.find((one) => !cards.some((card) => card.id !== from && card.id !== to && crosses(one, card))) ??
        tries[0];
      return { ...line, hasArrow, label: label && { ...label, ...line.middle } };
    }),
  );
}

/** Rings around the first person, each branch in a wedge of its own. From elsewhere the forces can end in a tangle. */
function startingPlaces(people: PersonCard[], links: NetworkLink[]): (Point & { id: string })[] {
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

export function networkLayout(people: PersonCard[], links: NetworkLink[]): Drawing {
  const nodes = startingPlaces(people, links);
  // A hub's links are long enough for its neighbours to stand in one ring, so that no line runs under a box.
  const degree = (id: string): number => links.filter(({ from, to }) => from === id || to === id).length;
  const lengths = links.map(({ from, to }) =>
    Math.max(linkLength, (Math.max(degree(from), degree(to)) * boxRadius) / 3.2),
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

  const places = new Map(nodes.map((node) => [node.id, node]));
  const cards = people.map((card) => {
    const { x, y } = places.get(card.id)!;
    return { ...card, x: x * stretch - card.width / 2, y: y - card.height / 2 };
  });
  return { cards, lines: drawLinks(links, cards) };
}
