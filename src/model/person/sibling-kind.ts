import { registerEnumType } from 'type-graphql';

export enum SiblingKind {
  FULL = 'FULL',
  HALF = 'HALF',
  ADOPTIVE = 'ADOPTIVE',
  STEP = 'STEP',
  FOSTER = 'FOSTER',
  OTHER = 'OTHER',
}
registerEnumType(SiblingKind, {
  name: 'SiblingKind',
  description: 'How two people are siblings. Where several hold, it is the first of these.',
  valuesConfig: {
    FULL: { description: 'They have the same birth parents, as far as those are recorded.' },
    HALF: { description: 'They share one birth parent, and at least one of them has another.' },
    ADOPTIVE: { description: 'A parent adopted both, or adopted one and is a birth parent of the other.' },
    STEP: { description: 'A parent whom they share is a step-parent of at least one.' },
    FOSTER: { description: 'A parent whom they share is a foster parent of at least one.' },
    OTHER: { description: 'They share a parent in any other way.' },
  },
});

/** A person's parents by their primary keys, each with the `kind` of its link. */
type Parents = Map<string, Record<string, string | null>>;

/** The kinds of parent, closest first. Each but BIRTH gives its name to a kind of sibling. */
const CLOSENESS = ['BIRTH', 'ADOPTIVE', 'STEP', 'FOSTER', 'OTHER'] as const;

/** A shared parent joins two people as closely as the looser of the two links does, and the closest such parent counts. */
export function siblingKind(own: Parents, sibling: Parents): SiblingKind {
  const looseness = (parents: Parents, id: string): number =>
    CLOSENESS.findIndex((kind) => kind === parents.get(id)!.kind);
  const shared = [...own.keys()].filter((id) => sibling.has(id));
  const closest = CLOSENESS[Math.min(...shared.map((id) => Math.max(looseness(own, id), looseness(sibling, id))))];
  if (closest !== 'BIRTH') return SiblingKind[closest];
  const byBirth = (parents: Parents): string =>
    String([...parents.keys()].filter((id) => looseness(parents, id) === 0).sort());
  return byBirth(own) === byBirth(sibling) ? SiblingKind.FULL : SiblingKind.HALF;
}
