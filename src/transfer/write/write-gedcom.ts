import { isDeepStrictEqual } from 'node:util';
import type { Client } from 'pg';
import { stringifyExactJson } from '../exact-json';
import { coupleEvents, EARLIER_MARRIAGES, EXTRAS_TAG, personEvents, personFacts } from '../gedcom-tags';
import { readName } from '../read/people/read-gedcom';
import type { GedcomNode } from '../read/people/gedcom-records';
import { marriageAttributes, type CoupleEvent } from '../read/people/marriage-attributes';
import { isObject } from '../read/table/file-table';
import type { Attributes, Extras, ParentKind } from '../record-source';
import { groupFamilies, type ExportedFamily } from './group-families';
import { childOrderExtra, type ExportedPeople, type ExportedPerson } from './exported-people';
import { FileIds, withAttributes } from './stored-records';
import { isTidy, unlessEmpty } from './export-table';

const HEADER =
  '0 HEAD\n1 SOUR STEMMA\n1 SUBM @#@\n1 GEDC\n2 VERS 5.5.1\n2 FORM LINEAGE-LINKED\n1 CHAR UTF-8\n0 @#@ SUBM\n1 NAME Unknown\n';
const PEDIGREES: Partial<Record<ParentKind, string>> = { ADOPTIVE: 'adopted', FOSTER: 'foster' };
const RELATIONS: Record<ParentKind, string> = {
  BIRTH: 'Natural',
  ADOPTIVE: 'Adopted',
  STEP: 'Step',
  FOSTER: 'Foster',
  OTHER: 'Related',
};

/** GEDCOM 5.5.1 in UTF-8, which every genealogy program reads. */
export async function* writeGedcom(client: Client, people: ExportedPeople): AsyncGenerator<string> {
  const ids = new FileIds(people.values(), 'X', (key) => /^[A-Za-z0-9][\w-]{0,19}$/.test(key) && key !== 'VOID');
  const familyIds = new FileIds(people.values(), 'F');
  const families = (await groupFamilies(client, people)).map((family) => ({ ...family, id: familyIds.unused() }));
  const pointers = new Map<ExportedPerson, string>();
  const point = (person: ExportedPerson, lines: string): unknown =>
    pointers.set(person, (pointers.get(person) ?? '') + lines);
  const childrenInFile = new Map<ExportedPerson, ExportedPerson[]>();
  for (const { id, partners, children } of families) {
    for (const partner of partners) {
      if (!childrenInFile.has(partner)) childrenInFile.set(partner, []);
      for (const { person } of children) childrenInFile.get(partner)!.push(person);
    }
    for (const partner of partners) point(partner, `1 FAMS @${id}@\n`);
    for (const { person, kinds } of children) {
      const pedigree = kinds.every((kind) => kind === kinds[0]) && PEDIGREES[kinds[0]];
      point(person, `1 FAMC @${id}@\n${pedigree ? `2 PEDI ${pedigree}\n` : ''}`);
    }
  }

  yield HEADER.replaceAll('#', new FileIds(people.values(), 'U').unused());
  const sexes = new Map<ExportedPerson, unknown>();
  for await (const [person, attributes] of withAttributes(client, 'stemma_person', people.values(), ({ id }) => id)) {
    sexes.set(person, attributes.sex);
    const manager = people.get(person.managerId ?? '');
    const name = nameLines(person);
    const facts = factLines(attributes) + eventLines(attributes, personEvents);
    const extras = {
      ...ids.extras(person),
      exact: name.exact,
      manager: manager && ids.of(manager),
      children: childOrderExtra(person, childrenInFile.get(person), ids),
      cut: (person.managerId !== null && !manager) || undefined,
      attributes: unlessEmpty(attributes),
    };
    yield `0 @${ids.of(person)}@ INDI\n${name.lines}${facts}${pointers.get(person) ?? ''}${extrasLine(extras)}`;
  }
  for (const family of families) yield `0 @${family.id}@ FAM\n${familyLines(family, sexes, ids)}`;
  yield '0 TRLR\n';
}

function familyLines(
  { partners, marriage, children }: ExportedFamily,
  sexes: Map<ExportedPerson, unknown>,
  ids: FileIds,
): string {
  const [first, second] = partners.map((partner) => sexes.get(partner));
  const swapped = first !== second && (first === 'F' || second === 'M');
  const [tags, relationTags] = swapped
    ? [
        ['WIFE', 'HUSB'],
        ['_MREL', '_FREL'],
      ]
    : [
        ['HUSB', 'WIFE'],
        ['_FREL', '_MREL'],
      ];
  const lines = partners.map((partner, at) => `1 ${tags[at]} @${ids.of(partner)}@\n`).sort();
  for (const { person, kinds } of children) {
    lines.push(`1 CHIL @${ids.of(person)}@\n`);
    if (kinds.some((kind) => kind !== 'BIRTH'))
      lines.push(...kinds.map((kind, at) => `2 ${relationTags[at]} ${RELATIONS[kind]}\n`));
  }
  if (marriage) lines.push(marriageLines(marriage), extrasLine({ attributes: unlessEmpty(marriage) }));
  else if (partners.length > 1) lines.push(extrasLine({ couple: false }));
  return lines.join('');
}

/** A wedding and a divorce for each marriage, if reading those gives the same list. Otherwise the list travels as JSON. */
function marriageLines(attributes: Attributes): string {
  const earlier = attributes[EARLIER_MARRIAGES];
  if (!Array.isArray(earlier) || !earlier.every(isObject)) return eventLines(attributes, coupleEvents);
  const marriages = [...earlier, attributes];
  const events = marriages.flatMap((marriage) =>
    (['MARR', 'DIV'] as const).flatMap((tag): CoupleEvent[] => {
      const [date, place] = ['Date', 'Place']
        .map((part) => marriage[coupleEvents[tag] + part])
        .map((value) => (fitsLine(value) ? value : ''));
      return tag === 'MARR' || date || place ? [{ tag, date, place }] : [];
    }),
  );
  const read = marriageAttributes(events);
  const isFaithful =
    EARLIER_MARRIAGES in read && Object.keys(read).every((name) => isDeepStrictEqual(read[name], attributes[name]));
  if (!isFaithful) return eventLines(attributes, coupleEvents);
  for (const name of Object.keys(read)) delete attributes[name];
  return events
    .map(
      ({ tag, date, place }) =>
        `1 ${tag}${date || place ? '' : ' Y'}\n${line(2, 'DATE', date)}${line(2, 'PLAC', place)}`,
    )
    .join('');
}

function nameLines(person: ExportedPerson): { lines: string; exact: Extras['exact'] } {
  const plain = (text: string | null): string => (text ?? '').replace(/[\s/\p{Cc}]+/gu, ' ').trim();
  const [name, given, surname] = [person.name, person.firstName, person.lastName].map(plain);
  const at = surname === '' ? -1 : ` ${name} `.lastIndexOf(` ${surname} `);
  const value = at < 0 ? name || 'Unknown' : `${name.slice(0, at)}/${surname}/${name.slice(at + surname.length)}`;
  const parts = Object.entries({ GIVN: given, SURN: surname }).filter(([, text]) => text !== '');

  const node = (tag: string, text: string, children: GedcomNode[] = []): GedcomNode => ({
    line: 0,
    tag,
    value: text.replaceAll('@', '@@'),
    children,
  });
  const read = readName(
    node(
      'NAME',
      value,
      parts.map(([tag, text]) => node(tag, text)),
    ),
  );
  const differing = (['name', 'firstName', 'lastName'] as const).filter((field) => read[field] !== person[field]);
  return {
    lines: line(1, 'NAME', value) + parts.map(([tag, text]) => line(2, tag, text)).join(''),
    exact: unlessEmpty(Object.fromEntries(differing.map((field) => [field, person[field]]))),
  };
}

/** Takes an attribute out of `attributes` if a line can hold it. What is left travels as JSON. */
function take(attributes: Attributes, name: string, level: number, tag: string): string {
  const value = attributes[name];
  if (!fitsLine(value) || (tag === 'SEX' && !/^[MFUX]$/.test(value))) return '';
  delete attributes[name];
  return line(level, tag, value);
}

function fitsLine(value: unknown): value is string {
  return typeof value === 'string' && isTidy(value) && !/\p{Cc}/u.test(value);
}

function factLines(attributes: Attributes): string {
  const { otherNames } = attributes;
  const fit =
    Array.isArray(otherNames) &&
    otherNames.length > 0 &&
    otherNames.every((name) => typeof name === 'string' && /^[^\s/\p{Cc}]+( [^\s/\p{Cc}]+)*$/u.test(name));
  if (fit) delete attributes.otherNames;
  const names = fit ? otherNames.map((name: string) => line(1, 'NAME', name)) : [];
  return [...names, ...Object.entries(personFacts).map(([tag, name]) => take(attributes, name, 1, tag))].join('');
}

function eventLines(attributes: Attributes, events: Record<string, string>): string {
  return Object.entries(events)
    .map(([tag, event]) => {
      const details = take(attributes, `${event}Date`, 2, 'DATE') + take(attributes, `${event}Place`, 2, 'PLAC');
      return details && `1 ${tag}\n${details}`;
    })
    .join('');
}

function extrasLine(extras: Extras): string {
  return unlessEmpty(extras) ? line(1, EXTRAS_TAG, stringifyExactJson(extras)) : '';
}

/** GEDCOM allows 255 characters a line. A longer one is cut inside a word, since some programs trim each part. */
function line(level: number, tag: string, value: string): string {
  // A calendar escape such as @#DJULIAN@ keeps its single @ signs.
  const escaped = tag === 'DATE' && /^[^@]*(@#D[A-Z ]+@[^@]+)+$/.test(value) ? value : value.replaceAll('@', '@@');
  const parts = escaped.match(/.{1,200}$|.{1,199}\S(?=\S)|.{1,200}/gsu) ?? [];
  return parts.map((part, at) => (at === 0 ? `${level} ${tag} ${part}\n` : `${level + 1} CONC ${part}\n`)).join('');
}
