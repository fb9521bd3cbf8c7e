import type { FamilyQuery, HouseholdFragment, KinFragment, PersonSummaryFragment } from '../generated/operations';
import { yearOf } from '../people/person-note';
import { formatConstant } from '../ui/format';

/** One appearance of a person in a family tree. */
export interface Member {
  person: PersonSummaryFragment;
  /** What the lines alone do not say, such as "adoptive" or "married 1509". */
  remark?: string;
  /** The link is not by birth, or for a partner, no marriage is on record. */
  isDashed?: boolean;
  hiddenCount?: number;
}

export interface Ancestor extends Member {
  parents: Ancestor[];
}

export interface Descendant extends Member {
  partners: (Member & { children: Descendant[] })[];
  /** The children who have no other parent on record. */
  children: Descendant[];
}

export interface Family {
  ancestors: Ancestor[];
  /** The person among their siblings, in order. */
  generation: Descendant[];
  self: Descendant;
}

export interface Reach {
  up: number;
  down: number;
  /** Those who are followed one generation further. */
  opened: string[];
}

type Person = NonNullable<FamilyQuery['person']>;
type ParentLink = KinFragment['parents']['edges'][number];

const repeated = 'also drawn elsewhere';

function linkStyle({ kind }: ParentLink, role: 'parent' | 'child'): Pick<Member, 'remark' | 'isDashed'> {
  if (!kind || kind === 'BIRTH') return {};
  return { remark: kind === 'OTHER' ? 'not by birth' : `${formatConstant(kind)} ${role}`, isDashed: true };
}

/** Generation by generation, so that someone who is reached twice is followed further where they are nearest. */
function ancestorsOf(self: Person, known: Map<string, KinFragment>, { up, opened }: Reach): Ancestor[] {
  const root: Ancestor = { person: self, parents: [] };
  const queue = [{ member: root, depth: 0 }];
  const seen = new Set<string>();
  for (const { member, depth } of queue) {
    const { id } = member.person;
    const links = known.get(id)!.parents.edges;
    if (seen.has(id)) member.remark = repeated;
    else if ((depth < up || opened.includes(id)) && links.every(({ node }) => known.has(node.id))) {
      member.parents = links.map((link) => ({ person: link.node, ...linkStyle(link, 'parent'), parents: [] }));
      queue.push(...member.parents.map((parent) => ({ member: parent, depth: depth + 1 })));
    } else member.hiddenCount = links.length;
    seen.add(id);
  }
  return root.parents;
}

/** Marriages with a year come in its order. The others keep their places, as files list marriages in order too. */
function spousesOf({ connections }: HouseholdFragment): Descendant['partners'] {
  const all = (connections?.edges ?? []).map(({ node, relationship: { attributes } }) => ({
    person: node,
    year: yearOf(attributes.marriageDate ?? attributes.since),
  }));
  const dated = all.filter(({ year }) => year).sort((a, b) => Number(a.year) - Number(b.year));
  const ordered = all.map((spouse) => (spouse.year ? dated.shift()! : spouse));
  return [...new Map(ordered.map((spouse) => [spouse.person.id, spouse])).values()].map(({ person, year }) => ({
    person,
    remark: year ? `married ${year}` : 'spouse',
    children: [],
  }));
}

/** Puts each child with the partner who is its other parent, and gives the children. */
function addHousehold(member: Descendant, household: HouseholdFragment): Descendant[] {
  member.partners = spousesOf(household);
  return household.children.nodes.map((person) => {
    const own = person.parents.edges.find(({ node }) => node.id === household.id);
    const others = person.parents.edges.filter((link) => link !== own);
    const partnerOf = ({ node }: ParentLink): Descendant['partners'][number] | undefined =>
      member.partners.find((partner) => partner.person.id === node.id);
    // A stepchild belongs with the spouse who brought it, but a step-parent is not drawn as a parent by birth.
    const other =
      others.find(({ kind }) => kind === own?.kind) ?? (own?.kind === 'BIRTH' ? undefined : others.find(partnerOf));
    if (other && !partnerOf(other)) {
      member.partners.push({ person: other.node, remark: 'other parent', isDashed: true, children: [] });
    }
    const child: Descendant = { person, ...(own && linkStyle(own, 'child')), partners: [], children: [] };
    (other ? partnerOf(other)! : member).children.push(child);
    return child;
  });
}

function descendantsOf(
  self: Person,
  known: Map<string, KinFragment>,
  households: Map<string, HouseholdFragment>,
): Descendant {
  const root: Descendant = { person: self, partners: [], children: [] };
  const queue = [root];
  const seen = new Set<string>();
  for (const member of queue) {
    const { id } = member.person;
    const household = households.get(id);
    if (seen.has(id)) member.remark = repeated;
    else if (household) queue.push(...addHousehold(member, household));
    else member.hiddenCount = known.get(id)!.childCount.totalCount;
    seen.add(id);
  }
  return root;
}

/** Joins the parents' lists of children so that each keeps its order. */
function inSiblingOrder(lists: KinFragment[][]): KinFragment[] {
  const joined: KinFragment[] = [];
  for (const list of lists.toSorted((a, b) => b.length - a.length)) {
    let next = joined.length;
    for (const child of list.toReversed()) {
      const index = joined.findIndex(({ id }) => id === child.id);
      if (index >= 0) next = index;
      else joined.splice(next, 0, child);
    }
  }
  return joined;
}

function generationOf(person: Person, self: Descendant): Descendant[] {
  const kinds = new Map(person.siblings?.edges.map(({ node, siblingKind }) => [node.id, siblingKind]));
  const lists = person.parentsWithChildren?.nodes.map(({ children }) => children.nodes) ?? [];
  const members = inSiblingOrder(lists).map((sibling): Descendant => {
    if (sibling.id === person.id) return self;
    const kind = kinds.get(sibling.id) ?? 'FULL';
    const remark = {
      FULL: undefined,
      HALF: 'half-sibling',
      STEP: 'step-sibling',
      ADOPTIVE: 'adoptive sibling',
      FOSTER: 'foster sibling',
      OTHER: 'not by birth',
    }[kind];
    return { person: sibling, remark, isDashed: kind !== 'FULL', partners: [], children: [] };
  });
  return members.includes(self) ? members : [...members, self];
}

export function familyOf(person: Person, openedPeople: FamilyQuery['opened']['nodes'], reach: Reach): Family {
  const households = [...person.descendants.nodes, ...openedPeople, person];
  const kin = [
    person,
    ...person.ancestors.nodes,
    ...openedPeople.flatMap(({ parents }) => parents.edges.map(({ node }) => node)),
    ...households.flatMap(({ children }) => children.nodes),
  ];
  const known = new Map(kin.map((one) => [one.id, one]));
  const self: Descendant =
    reach.down > 0
      ? descendantsOf(person, known, new Map(households.map((one) => [one.id, one])))
      : { person, partners: [], children: [] };
  return {
    ancestors: reach.up > 0 ? ancestorsOf(person, known, reach) : [],
    generation: generationOf(person, self),
    self,
  };
}
