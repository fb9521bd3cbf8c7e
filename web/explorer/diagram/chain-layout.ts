import type { PersonSummaryFragment } from '../generated/operations';
import { lifeYears, titleOf } from '../people/person-note';
import { lineBetween, lineThrough, type Drawing, type PersonCard } from './drawing';
import { commonHeight, personCard } from './person-card';
import { cardBlock, drawingBlock, treeLayout, type Block } from './tree-layout';

const width = 170;

/** Cards of one size by person, of which those of `endIds` stand out. */
function cardsOf(people: PersonSummaryFragment[], endIds: string[]): Map<string, PersonCard> {
  const cards = people.map((person) => personCard(person, [[lifeYears(person)], [titleOf(person)]], width));
  const height = commonHeight(cards);
  return new Map(
    cards.map((card) => [card.id, { ...card, height, tone: endIds.includes(card.id) ? 'chosen' : undefined }]),
  );
}

/** The common ancestors side by side, and below them each line of descent, eldest first. */
export function descentLayout(
  ancestors: PersonSummaryFragment[],
  descents: PersonSummaryFragment[][],
  endIds: string[],
): Drawing {
  const cards = cardsOf([...ancestors, ...descents.flat()], endIds);
  const chain = ([person, ...rest]: PersonSummaryFragment[]): Block[] =>
    person ? [cardBlock(cards.get(person.id)!, chain(rest))] : [];
  const row = ancestors.map(({ id }, index) => ({ ...cards.get(id)!, x: index * (width + 20) }));
  const middle = row[0].height / 2;
  const links = row.slice(1).map(({ x }) => lineThrough([x - 20, middle], [x, middle]));
  const top = drawingBlock({ cards: row, lines: links }, 0);
  const root = { ...top, outlet: { x: top.width / 2, y: middle }, children: descents.flatMap(chain) };
  return treeLayout(root, { beside: 60, below: 22, drop: 11 });
}

export interface ChainStep {
  person: PersonSummaryFragment;
  /** -1 for a step up to a parent or manager, 1 for one down, and 0 for a connection. */
  rise: number;
  label?: { text: string; path?: string };
  /** Which way the link points, if it has a direction. */
  arrow?: 'forwards' | 'backwards';
}

/** From left to right, with each person a level above, below or beside the one before. */
export function chainLayout(steps: ChainStep[]): Drawing {
  const people = steps.map(({ person }) => person);
  const byId = cardsOf(people, [people[0].id, people.at(-1)!.id]);
  let [x, y] = [0, 0];
  const cards = steps.map(({ person, rise }) => {
    const card = byId.get(person.id)!;
    x += rise === 0 ? width + 110 : width / 2 + 12;
    y += rise * (card.height + 46);
    return { ...card, x, y };
  });
  const lines = steps.slice(1).map(({ label, arrow }, index) => {
    const [before, next] = [cards[index], cards[index + 1]];
    const line = arrow === 'backwards' ? lineBetween(next, before) : lineBetween(before, next);
    return { ...line, hasArrow: !!arrow, label: label && { ...label, ...line.middle } };
  });
  return { cards, lines };
}
