import { Graph as DagreGraph, layout } from '@dagrejs/dagre';
import { box, margin, type Drawing, type Graph, type GraphLink, type Line, type Point } from './graph';

export type Direction = 'down' | 'right';

/** Birth parents meet in a joint, and their children hang from it: one line a child, however many parents. */
function throughJoints(links: GraphLink[]): { joints: string[]; edges: (GraphLink & { span: number })[] } {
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
export function layeredLayout({ people, links }: Graph, direction: Direction): Drawing {
  const { joints, edges } = throughJoints(links);
  const isDown = direction === 'down';
  const graph = new DagreGraph();
  graph.setGraph({
    rankdir: isDown ? 'TB' : 'LR',
    nodesep: isDown ? 20 : 10,
    edgesep: 4,
    ranksep: isDown ? 34 : 44,
    marginx: margin,
    marginy: margin,
  });
  for (const { id } of people) graph.setNode(id, { ...box });
  for (const id of joints) graph.setNode(id, { width: 0, height: 0 });
  for (const { from, to, span } of edges) graph.setEdge(from, to, { minlen: span });
  layout(graph);

  // dagre keeps siblings in order, but as often as not from right to left.
  const { width = 0, height = 0 } = graph.graph();
  const axis = isDown ? 'x' : 'y';
  const across = (id: string): number => (graph.node(id) as Point)[axis];
  const steps = edges.flatMap(({ from, to }, index) => {
    const elder = edges.findLast((edge, other) => other < index && edge.from === from);
    return elder ? Math.sign(across(to) - across(elder.to)) : [];
  });
  if (steps.reduce((sum, step) => sum + step, 0) < 0) {
    for (const id of graph.nodes()) graph.node(id)[axis] = (isDown ? width : height) - across(id);
  }

  const place = (id: string): Point => graph.node(id) as Point;
  function side(id: string, sign: 1 | -1): Point {
    const { x, y, width, height } = graph.node(id) as Point & typeof box;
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
