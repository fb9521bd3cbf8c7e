import { Graph as DagreGraph, layout } from '@dagrejs/dagre';
import { box, margin, type Drawing, type Diagram, type DiagramLink, type Line, type Point } from './diagram';

export type Direction = 'down' | 'right';

/** Birth parents meet in a joint, and their children hang from it: one line a child, however many parents. */
function throughJoints(links: DiagramLink[]): { joints: string[]; edges: (DiagramLink & { span: number })[] } {
  const parentsOf = new Map<string, string[]>();
  for (const { from, to, label } of links) {
    if (!label) parentsOf.set(to, [...(parentsOf.get(to) ?? []), from]);
  }
  const joints = new Set<string>();
  const edges = links.flatMap((link) => {
    const parents = parentsOf.get(link.to) ?? [];
    if (link.label || parents.length < 2) return [{ ...link, span: 2 }];
    const joint = parents.toSorted().join(' ');
    joints.add(joint);
    return [
      { id: `${link.from}>${joint}`, from: link.from, to: joint, span: 1 },
      { id: `${joint}>${link.to}`, from: joint, to: link.to, span: 1 },
    ];
  });
  return { joints: [...joints], edges: [...new Map(edges.map((edge) => [edge.id, edge])).values()] };
}

function curve(start: Point, end: Point, direction: Direction): string {
  const middle = { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 };
  const controls =
    direction === 'down'
      ? `${start.x},${middle.y} ${end.x},${middle.y}`
      : `${middle.x},${start.y} ${middle.x},${end.y}`;
  return `M${start.x},${start.y} C${controls} ${end.x},${end.y}`;
}

/** Generations, or levels of management, in rows or columns. */
export function layeredLayout({ people, links }: Diagram, direction: Direction): Drawing {
  const { joints, edges } = throughJoints(links);
  const isDown = direction === 'down';
  const diagram = new DagreGraph();
  diagram.setGraph({
    rankdir: isDown ? 'TB' : 'LR',
    nodesep: isDown ? 20 : 10,
    edgesep: 4,
    ranksep: isDown ? 34 : 44,
    marginx: margin,
    marginy: margin,
  });
  for (const { id } of people) diagram.setNode(id, { ...box });
  for (const id of joints) diagram.setNode(id, { width: 0, height: 0 });
  for (const { from, to, span } of edges) diagram.setEdge(from, to, { minlen: span });
  layout(diagram);

  // dagre keeps siblings in order, but as often as not from right to left.
  const { width = 0, height = 0 } = diagram.graph();
  const axis = isDown ? 'x' : 'y';
  const across = (id: string): number => (diagram.node(id) as Point)[axis];
  const steps = edges.flatMap(({ from, to }, index) => {
    const elder = edges.findLast((edge, other) => other < index && edge.from === from);
    return elder ? Math.sign(across(to) - across(elder.to)) : [];
  });
  if (steps.reduce((sum, step) => sum + step, 0) < 0) {
    for (const id of diagram.nodes()) diagram.node(id)[axis] = (isDown ? width : height) - across(id);
  }

  const place = (id: string): Point => diagram.node(id) as Point;
  function side(id: string, sign: 1 | -1): Point {
    const { x, y, width, height } = diagram.node(id) as Point & typeof box;
    return isDown ? { x, y: y + (sign * height) / 2 } : { x: x + (sign * width) / 2, y };
  }
  const lines = edges.map(({ id, from, to, label }): Line => {
    const [start, end] = [side(from, 1), side(to, -1)];
    const middle = { x: (start.x + end.x) / 2, y: (start.y + end.y) / 2 };
    return {
      id,
      path: curve(start, end, direction),
      isDashed: !!label,
      label: label ? { text: label, ...middle } : undefined,
    };
  });

  return { width, height, places: new Map(people.map(({ id }) => [id, place(id)])), lines, joints: joints.map(place) };
}
