export interface GraphPerson {
  id: string;
  name: string;
  note: string;
  /** How many links the person has in this view, drawn or not. */
  degree: number;
}

export interface GraphLink {
  id: string;
  from: string;
  to: string;
  label?: string;
  hasArrow?: boolean;
}

export interface Graph {
  people: GraphPerson[];
  links: GraphLink[];
}

export interface Point {
  x: number;
  y: number;
}

export interface Line {
  id: string;
  path: string;
  label?: Point & { text: string };
  isDashed?: boolean;
  hasArrow?: boolean;
}

export interface Drawing {
  width: number;
  height: number;
  /** The middle of each person's box. */
  places: Map<string, Point>;
  lines: Line[];
  /** Where the lines of a couple meet. */
  joints: Point[];
}

export const box = { width: 176, height: 56 };
export const margin = 24;

export function joinGraphs(graphs: Graph[]): Graph {
  const unique = <T extends { id: string }>(all: T[]): T[] => [...new Map(all.map((one) => [one.id, one])).values()];
  return {
    people: unique(graphs.flatMap(({ people }) => people)),
    links: unique(graphs.flatMap(({ links }) => links)),
  };
}
