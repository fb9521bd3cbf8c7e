export interface DiagramPerson {
  id: string;
  name: string;
  note: string;
  /** How many links the person has in this view, drawn or not. */
  degree: number;
}

export interface DiagramLink {
  id: string;
  from: string;
  to: string;
  label?: string;
  hasArrow?: boolean;
}

export interface Diagram {
  people: DiagramPerson[];
  links: DiagramLink[];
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

export function joinDiagrams(diagrams: Diagram[]): Diagram {
  const unique = <T extends { id: string }>(all: T[]): T[] => [...new Map(all.map((one) => [one.id, one])).values()];
  return {
    people: unique(diagrams.flatMap(({ people }) => people)),
    links: unique(diagrams.flatMap(({ links }) => links)),
  };
}
