import type { TypedDocumentNode } from '@apollo/client';
import {
  FamilyDocument,
  NetworkDocument,
  OrgDocument,
  type FamilyQuery,
  type FamilyQueryVariables,
  type NetworkQuery,
  type OrgQuery,
  type PersonSummaryFragment,
} from '../generated/operations';
import { personNote } from '../people/person-note';
import { formatConstant } from '../ui/format';
import type { Diagram, DiagramPerson } from './diagram';

/** One person with those who are one step away. */
export interface Surroundings extends Diagram {
  /** Who is also expanded from the start, when this person is the one in the middle. */
  opens: string[];
}

export interface DiagramView {
  title: string;
  empty: string;
  layout: 'layered' | 'network';
  /** How many children, reports or connections one expansion adds. */
  step: number;
  query: TypedDocumentNode<unknown, FamilyQueryVariables>;
  read: (data: unknown) => Surroundings;
}

function diagramPerson(person: PersonSummaryFragment, degree: number): DiagramPerson {
  return { id: person.id, name: person.name, note: personNote(person), degree };
}

function reading<Person>(
  query: TypedDocumentNode<{ person: Person | null }, FamilyQueryVariables>,
  read: (person: Person) => Surroundings,
): Pick<DiagramView, 'query' | 'read'> {
  return {
    query,
    read(data) {
      const { person } = data as { person: Person | null };
      return person ? read(person) : { people: [], links: [], opens: [] };
    },
  };
}

function readFamily(person: NonNullable<FamilyQuery['person']>): Surroundings {
  const children = [person, ...person.children.nodes];
  const relatives = children.flatMap((child) => [child, ...child.parents.edges.map(({ node }) => node)]);
  return {
    people: relatives.map((one) => diagramPerson(one, one.parentCount.totalCount + one.childCount.totalCount)),
    links: children.flatMap((child) =>
      child.parents.edges.map(({ kind, node }) => ({
        id: `${node.id} ${child.id}`,
        from: node.id,
        to: child.id,
        label: kind && kind !== 'BIRTH' ? formatConstant(kind) : undefined,
      })),
    ),
    opens: person.parents.edges.map(({ node }) => node.id),
  };
}

function readOrg(person: NonNullable<OrgQuery['person']>): Surroundings {
  const staff = [person, ...person.reports.nodes];
  const everyone = person.manager ? [person.manager, ...staff] : staff;
  return {
    people: everyone.map((one) => diagramPerson(one, one.reportCount.totalCount + (one.manager ? 1 : 0))),
    links: staff.flatMap(({ id, manager }) => (manager ? [{ id, from: manager.id, to: id }] : [])),
    opens: person.reports.nodes.length <= 4 ? person.reports.nodes.map(({ id }) => id) : [],
  };
}

function readNetwork(person: NonNullable<NetworkQuery['person']>): Surroundings {
  const { edges } = person.connections;
  return {
    people: [person, ...edges.map(({ node }) => node)].map((one) => diagramPerson(one, one.connectionCount.totalCount)),
    links: edges.map(({ relationship: { id, from, to, type } }) => ({
      id,
      from: from.id,
      to: to.id,
      label: formatConstant(type.name),
      hasArrow: !type.symmetric,
    })),
    opens: [],
  };
}

export const diagramViews = {
  family: {
    title: 'Family tree',
    empty: 'No parents or children are on record.',
    layout: 'layered',
    step: 20,
    ...reading(FamilyDocument, readFamily),
  },
  org: {
    title: 'Org chart',
    empty: 'No manager or reports are on record.',
    layout: 'layered',
    step: 20,
    ...reading(OrgDocument, readOrg),
  },
  connections: {
    title: 'Connections',
    empty: 'No connections are on record.',
    layout: 'network',
    step: 12,
    ...reading(NetworkDocument, readNetwork),
  },
} satisfies Record<string, DiagramView>;

export type DiagramViewName = keyof typeof diagramViews;
