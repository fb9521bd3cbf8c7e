/** GEDCOM events, and the attributes they become: BIRT gives `birthDate` and `birthPlace`. */
export const personEvents = {
  BIRT: 'birth',
  CHR: 'christening',
  BAPM: 'baptism',
  DEAT: 'death',
  BURI: 'burial',
  CREM: 'cremation',
};
export const coupleEvents = { MARR: 'marriage', DIV: 'divorce' };

/** A couple's own attributes describe their latest marriage. This one lists those before it, oldest first. */
export const EARLIER_MARRIAGES = 'earlierMarriages';

/** Tags whose value is an attribute as it stands. */
export const personFacts = { SEX: 'sex', TITL: 'title', OCCU: 'occupation' };

export const EXTRAS_TAG = '_STEMMA';

export function eventAttributes(events: Record<string, string>): string[] {
  return Object.values(events).flatMap((event) => [`${event}Date`, `${event}Place`]);
}
