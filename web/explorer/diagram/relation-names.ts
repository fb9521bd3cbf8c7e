import type { PersonSummaryFragment } from '../generated/operations';
import { formatConstant, plural } from '../ui/format';

/** The server's names have no gender. Each is given here with its male and its female form. */
const genderedWords: [RegExp, string, string][] = [
  [/^(.*)aunt or .*uncle$/, '$1uncle', '$1aunt'],
  [/^(.*)niece or .*nephew$/, '$1nephew', '$1niece'],
  [/parent(-in-law)?$/, 'father$1', 'mother$1'],
  [/child(-in-law)?$/, 'son$1', 'daughter$1'],
  [/sibling(-in-law)?$/, 'brother$1', 'sister$1'],
  [/spouse$/, 'husband', 'wife'],
];

const inLaws: Record<string, string> = {
  'SPOUSE PARENT': 'parent-in-law',
  'CHILD SPOUSE': 'child-in-law',
  'SPOUSE PARENT CHILD': 'sibling-in-law',
  'PARENT CHILD SPOUSE': 'sibling-in-law',
};

/** Labels that are nouns, and so can be strung together. FOLLOWED_BY cannot. */
const nouns = ['PARENT', 'CHILD', 'MANAGER', 'REPORT', 'SPOUSE', 'FRIEND'];

export function genderedName({ attributes }: PersonSummaryFragment, name: string): string {
  const sex = String(attributes.sex ?? attributes.gender);
  const form = /^(m|male)$/i.test(sex) ? 1 : /^(f|female)$/i.test(sex) ? 2 : undefined;
  const words = genderedWords.find(([pattern]) => pattern.test(name));
  return form && words ? name.replace(words[0], words[form]) : name;
}

export function kinshipSentence(from: PersonSummaryFragment, to: PersonSummaryFragment, name: string): string {
  const counted = genderedName(to, name).replace(
    /(great-){4,}/,
    (greats) => `${greats.length / 'great-'.length}× great-`,
  );
  return `${to.name} is ${from.name}’s ${counted}`;
}

/** Each label says what a person on the path is to the one before. */
export function pathSentence(from: PersonSummaryFragment, to: PersonSummaryFragment, labels: string[]): string {
  if (labels.length > 4 || !labels.every((label) => nouns.includes(label))) {
    return `${to.name} is ${plural(labels.length, 'link')} away from ${from.name}`;
  }
  return kinshipSentence(from, to, inLaws[labels.join(' ')] ?? labels.map(formatConstant).join('’s '));
}
