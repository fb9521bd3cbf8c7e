import { coupleEvents, EARLIER_MARRIAGES } from '../../gedcom-tags';
import type { Attributes } from '../../record-source';

export interface CoupleEvent {
  tag: keyof typeof coupleEvents;
  /** Empty where the file gives none. */
  date: string;
  place: string;
}

type Marriage = Partial<Record<CoupleEvent['tag'], CoupleEvent>>;

const yearOf = (event: CoupleEvent | undefined): number => Number(/\b\d{3,4}\b/.exec(event?.date ?? '')?.[0]);

/** Pairs a couple's weddings with their divorces. The events may come from one family or from several. */
export function marriageAttributes(events: CoupleEvent[]): Attributes {
  const marriages: Marriage[] = [];
  for (const event of inOrder(events)) {
    const last = marriages.at(-1);
    const isRepeat = marriages.some((marriage) => event.date !== '' && isSame(marriage[event.tag], event));
    if (isRepeat) continue;
    const earlier = last?.[event.tag];
    if (last && earlier && agree(earlier, event) && (event.tag === 'DIV' || !last.DIV)) {
      // Merged files often give one event twice, each time with a part of what is known.
      last[event.tag] = { tag: event.tag, date: earlier.date || event.date, place: earlier.place || event.place };
    } else if (last && !earlier && (event.tag === 'DIV' || marriages.length === 1) && !follows(event, last.DIV)) {
      last[event.tag] = event;
    } else {
      marriages.push({ [event.tag]: event });
    }
  }
  const described = marriages.map(describe);
  const latest = described.pop() ?? {};
  return described.length > 0 ? { ...latest, [EARLIER_MARRIAGES]: described } : latest;
}

/** Some programs write all weddings before all divorces, so the years decide where every event has one. */
function inOrder(events: CoupleEvent[]): CoupleEvent[] {
  return events.every(yearOf) ? events.toSorted((a, b) => yearOf(a) - yearOf(b)) : events;
}

function follows(wedding: CoupleEvent, divorce: CoupleEvent | undefined): boolean {
  return yearOf(wedding) > yearOf(divorce);
}

function isSame(one: CoupleEvent | undefined, other: CoupleEvent): boolean {
  return one?.date === other.date && one.place === other.place;
}

function agree(one: CoupleEvent, other: CoupleEvent): boolean {
  return (['date', 'place'] as const).every((part) => !one[part] || !other[part] || one[part] === other[part]);
}

function describe(marriage: Marriage): Attributes {
  const attributes: Attributes = {};
  for (const { tag, date, place } of Object.values(marriage)) {
    if (date !== '') attributes[`${coupleEvents[tag]}Date`] = date;
    if (place !== '') attributes[`${coupleEvents[tag]}Place`] = place;
  }
  return attributes;
}
