import type { ReactNode } from 'react';
import {
  DescentsDocument,
  RelationDocument,
  type BirthChildFragment,
  type DescentsQuery,
  type RelationQuery,
  type Via,
} from '../generated/operations';
import { recordPath } from '../records/record-link';
import { formatConstant, plural } from '../ui/format';
import { useLiveQuery } from '../ui/use-live-query';
import { chainLayout, descentLayout, type ChainStep } from './chain-layout';
import type { Drawing } from './drawing';
import { genderedName, kinshipSentence, pathSentence } from './relation-names';
import { useLinksAmong } from './use-links-among';

interface Relation {
  headline?: string;
  fact?: string;
  drawing?: Drawing;
  fallback?: ReactNode;
}

const isChildOf = ({ birthParents }: BirthChildFragment, id: string): boolean =>
  birthParents.nodes.some((parent) => parent.id === id);

/** Those who lead from an ancestor, `distance` generations up, down to and including the person. */
function descentOf(
  person: DescentsQuery['people']['nodes'][number],
  ancestorId: string,
  distance: number,
): BirthChildFragment[] | undefined {
  const candidates = [{ distance: 0, node: person }, ...person.ancestors.edges];
  const line: BirthChildFragment[] = [];
  for (let left = distance - 1; left >= 0; left--) {
    const next = candidates.find((one) => one.distance === left && isChildOf(one.node, line.at(-1)?.id ?? ancestorId));
    if (!next) return undefined;
    line.push(next.node);
  }
  return line;
}

/** `undefined` while `people` is still the result for another question. */
function drawKinship(
  { ancestors, up, down }: NonNullable<RelationQuery['kinship']>,
  { people }: DescentsQuery,
  endIds: string[],
): Drawing | undefined {
  const descents = [down, up].map((distance, index) => {
    const person = people.nodes.find(({ id }) => id === endIds[index]);
    return person && descentOf(person, ancestors[0].id, distance);
  });
  if (!descents.every((line) => line !== undefined)) return undefined;
  // Double cousins have further common ancestors, who are not parents of the two lines that are drawn.
  const tops = ancestors.filter(({ id }) => descents.every((line) => line.length === 0 || isChildOf(line[0], id)));
  return descentLayout(tops, descents, endIds);
}

/** What one person is to another, in words and as a drawing. A blood relation comes first if `prefersBlood`. */
export function useRelation(
  fromId: string,
  toId: string | undefined,
  via: Via[] | undefined,
  prefersBlood: boolean,
): Relation | undefined {
  const relation = useLiveQuery(RelationDocument, toId ? { from: fromId, to: toId, via } : undefined);
  const { from, to, personPath: path } = relation.data ?? {};
  const kinship = prefersBlood ? relation.data?.kinship : undefined;
  const endIds = from && to ? [from.id, to.id] : [];
  const descents = useLiveQuery(
    DescentsDocument,
    kinship
      ? { ends: endIds, ancestors: kinship.ancestors.map(({ id }) => id), depth: Math.max(kinship.up, kinship.down) }
      : undefined,
  );
  const { links } = useLinksAmong(kinship ? [] : (path?.map(({ person }) => person.id) ?? []));

  if (!toId) return undefined;
  if (!from || !to) return { fallback: relation.fallback };
  if (kinship) {
    const isSpouse = path?.length === 2 && path[1].label === 'SPOUSE';
    const isDirect = kinship.up === 0 || kinship.down === 0;
    return {
      headline: kinshipSentence(from, to, kinship.name) + (isSpouse ? `, and also ${genderedName(to, 'spouse')}` : ''),
      fact: isDirect
        ? plural(kinship.up + kinship.down, 'generation')
        : `both descend from ${kinship.ancestors.map(({ name }) => name).join(' and ')}`,
      drawing: descents.data && drawKinship(kinship, descents.data, endIds),
      fallback: descents.fallback,
    };
  }
  if (!path) return { headline: `No chain of up to 20 links joins ${from.name} and ${to.name}` };
  const steps = path.map(({ person, via: kind, label }, index): ChainStep => {
    if (!label) return { person, rise: 0 };
    if (kind !== 'CONNECTIONS') {
      const rise = label === 'PARENT' || label === 'MANAGER' ? -1 : 1;
      return { person, rise, arrow: 'forwards', label: { text: formatConstant(label) } };
    }
    const ends = [path[index - 1].person.id, person.id];
    const link = links?.find(
      (one) =>
        ends.includes(one.from.id) && ends.includes(one.to.id) && [one.type.name, one.type.inverseName].includes(label),
    );
    if (!link) return { person, rise: 0 };
    const arrow = link.type.symmetric ? undefined : link.to.id === person.id ? 'forwards' : 'backwards';
    return {
      person,
      rise: 0,
      arrow,
      label: { text: formatConstant(link.type.name), path: recordPath('Relationship', link.id) },
    };
  });
  return {
    headline: pathSentence(
      from,
      to,
      path.flatMap(({ label }) => label ?? []),
    ),
    fact: `${prefersBlood ? 'no common ancestor by birth is on record · ' : ''}a shortest chain has ${plural(path.length - 1, 'link')}`,
    drawing: chainLayout(steps),
  };
}
